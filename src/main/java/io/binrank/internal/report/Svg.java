package io.binrank.internal.report;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A drawing that scales to its column. The XML writer escapes every text and attribute. */
final class Svg {
    /** Narrow, so that the text is still legible when the drawing is as wide as a phone. */
    static final int WIDTH = 440;

    private record Element(String name, String text, String tip, List<Object> attributes) {}

    private final double height;
    private final List<Element> elements = new ArrayList<>();

    Svg(double height) {
        this.height = height;
    }

    /** Adds a shape, whose attributes come as names and values in turn. The tip shows under the pointer. */
    void shape(String name, String tip, Object... attributes) {
        elements.add(new Element(name, "", tip, List.of(attributes)));
    }

    void line(double x1, double y1, double x2, double y2, String style) {
        shape("line", "", "x1", x1, "y1", y1, "x2", x2, "y2", y2, "class", style);
    }

    /** Adds text that starts, ends or has its middle at a point. */
    void text(String text, double x, double y, String anchor) {
        elements.add(new Element("text", text, "", List.of("x", x, "y", y, "text-anchor", anchor)));
    }

    /** Adds the title of a vertical axis. */
    void upright(String text, double x, double y) {
        elements.add(new Element(
                "text",
                text,
                "",
                List.of(
                        "transform",
                        "translate(" + number(x) + " " + number(y) + ") rotate(-90)",
                        "text-anchor",
                        "middle")));
    }

    /** A label cut to about so many units of width. */
    static String fitted(String label, double width) {
        int most = (int) (width / 6.2);
        String text = TextTable.shortened(label, most);
        while (TextTable.width(text) * 6.2 > width && most > 6) {
            text = TextTable.shortened(label, --most);
        }
        return text;
    }

    static String number(double value) {
        return Numbers.fixed(value, 1);
    }

    /** The markup, with a description for those who cannot see the drawing. */
    String markup(String description) {
        StringWriter text = new StringWriter();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartElement("svg");
            xml.writeAttribute("viewBox", "0 0 " + WIDTH + " " + number(height));
            xml.writeAttribute("role", "img");
            xml.writeAttribute("aria-label", description);
            for (Element element : elements) {
                write(xml, element);
            }
            xml.writeEndElement();
            xml.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return text.toString();
    }

    private static void write(XMLStreamWriter xml, Element element) throws XMLStreamException {
        xml.writeStartElement(element.name);
        for (int i = 0; i < element.attributes.size(); i += 2) {
            Object value = element.attributes.get(i + 1);
            xml.writeAttribute(
                    element.attributes.get(i).toString(),
                    value instanceof Double number ? number(number) : value.toString());
        }
        xml.writeCharacters(element.text);
        if (!element.tip.isEmpty()) {
            xml.writeStartElement("title");
            xml.writeCharacters(element.tip);
            xml.writeEndElement();
        }
        xml.writeEndElement();
    }
}
