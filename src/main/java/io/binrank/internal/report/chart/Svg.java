package io.binrank.internal.report.chart;

import io.binrank.Internal;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TextTable;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** A drawing that scales to its column. The XML writer escapes every text and attribute. */
@Internal
public final class Svg {
    /** Narrow, so that the text is still legible when the drawing is as wide as a phone. */
    static final int WIDTH = 440;

    /** The mean width of a character of the page's font, in the drawing's units. */
    static final double CHARACTER_WIDTH = 6.2;

    private static final double LEGEND_ROW = 15;

    /** Which part of a text lies at its position. */
    enum Anchor {
        START,
        MIDDLE,
        END
    }

    /** An element, whose tooltip shows under the pointer. Its attributes keep their order. */
    record Element(String name, String text, String tooltip, Map<String, String> attributes) {
        Element with(String attribute, String value) {
            attributes.put(attribute, value);
            return this;
        }

        Element with(String attribute, double value) {
            return with(attribute, number(value));
        }
    }

    private final double height;
    private final List<Element> elements = new ArrayList<>();

    Svg(double height) {
        this.height = height;
    }

    private Element add(String name, String text, String tooltip) {
        Element element = new Element(name, text, tooltip, new LinkedHashMap<>());
        elements.add(element);
        return element;
    }

    void line(double x1, double y1, double x2, double y2, String cssClass) {
        Element line = add("line", "", "");
        line.with("x1", x1).with("y1", y1).with("x2", x2).with("y2", y2).with("class", cssClass);
    }

    /** A line in a colour of its own. */
    void segment(double x1, double y1, double x2, double y2, String colour) {
        polyline(number(x1) + "," + number(y1) + " " + number(x2) + "," + number(y2), colour, "solid", "");
    }

    void polyline(String points, String colour, String cssClass, String tooltip) {
        add("polyline", "", tooltip)
                .with("points", points)
                .with("stroke", colour)
                .with("class", cssClass);
    }

    Element rectangle(double x, double y, double width, double height, String tooltip) {
        return add("rect", "", tooltip)
                .with("x", x)
                .with("y", y)
                .with("width", width)
                .with("height", height);
    }

    void circle(double x, double y, double radius, String colour, String tooltip) {
        add("circle", "", tooltip).with("cx", x).with("cy", y).with("r", radius).with("fill", colour);
    }

    void text(String text, double x, double y, Anchor anchor) {
        add("text", text, "").with("x", x).with("y", y).with("text-anchor", Phrases.key(anchor));
    }

    /** Adds text that reads upwards, centred on a point. */
    void verticalText(String text, double x, double y) {
        String transform = "translate(" + number(x) + " " + number(y) + ") rotate(-90)";
        add("text", text, "").with("transform", transform).with("text-anchor", "middle");
    }

    /** A label cut to about so many units of width. */
    public static String fitted(String label, double width) {
        int length = (int) (width / CHARACTER_WIDTH);
        String text = TextTable.shortened(label, length);
        while (TextTable.width(text) * CHARACTER_WIDTH > width && length > 6) {
            text = TextTable.shortened(label, --length);
        }
        return text;
    }

    static String number(double value) {
        return Numbers.fixed(value, 1);
    }

    /** A file of its own, with the legend below the drawing and the style inside it. */
    public String file(String description, List<Block.LegendEntry> legend, String style) {
        Svg whole = new Svg(height + LEGEND_ROW * legend.size() + 4);
        whole.add("style", style, "");
        whole.rectangle(0, 0, WIDTH, whole.height, "").with("fill", "#fff");
        whole.elements.addAll(elements);
        for (int i = 0; i < legend.size(); i++) {
            whole.rectangle(18, height + LEGEND_ROW * i + 2, 9, 9, "")
                    .with("fill", legend.get(i).colour());
            whole.text(fitted(legend.get(i).label(), WIDTH - 50), 32, height + LEGEND_ROW * i + 10.5, Anchor.START);
        }
        return whole.markup(description, true) + "\n";
    }

    /** The markup, with a description for those who cannot see the drawing. */
    public String markup(String description) {
        return markup(description, false);
    }

    private String markup(String description, boolean standalone) {
        StringWriter text = new StringWriter();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartElement("svg");
            xml.writeAttribute("viewBox", "0 0 " + WIDTH + " " + number(height));
            if (standalone) {
                xml.writeDefaultNamespace("http://www.w3.org/2000/svg");
            }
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
        for (Map.Entry<String, String> attribute : element.attributes.entrySet()) {
            xml.writeAttribute(attribute.getKey(), attribute.getValue());
        }
        xml.writeCharacters(element.text);
        if (!element.tooltip.isEmpty()) {
            xml.writeStartElement("title");
            xml.writeCharacters(element.tooltip);
            xml.writeEndElement();
        }
        xml.writeEndElement();
    }
}
