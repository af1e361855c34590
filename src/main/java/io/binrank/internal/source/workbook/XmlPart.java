package io.binrank.internal.source.workbook;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One XML part of a workbook, as a series of start tags. Namespaces are ignored, so Strict OOXML reads like the usual kind. */
final class XmlPart implements Closeable {
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    private static final int MOST_DEPTH = 100;

    private final InputStream stream;
    private final XMLStreamReader xml;
    private int depth;

    XmlPart(InputStream stream) throws IOException {
        this.stream = stream;
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            xml = factory.createXMLStreamReader(stream);
        } catch (XMLStreamException e) {
            throw damaged(e);
        }
    }

    /** Moves to the next start tag inside the element at this depth, and tells whether there is one. Depth 0 is the document. */
    boolean nextWithin(int outer) throws IOException {
        try {
            while (depth >= outer && xml.hasNext()) {
                int event = xml.next();
                depth += event == XMLStreamConstants.START_ELEMENT
                        ? 1
                        : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
                if (depth > MOST_DEPTH) {
                    throw new XMLStreamException("too deep");
                }
                if (event == XMLStreamConstants.START_ELEMENT) {
                    return true;
                }
            }
            return false;
        } catch (XMLStreamException e) {
            throw damaged(e);
        }
    }

    /** Moves to the next start tag of this name. */
    boolean next(String name) throws IOException {
        while (nextWithin(0)) {
            if (is(name)) {
                return true;
            }
        }
        return false;
    }

    int depth() {
        return depth;
    }

    boolean is(String name) {
        return xml.getLocalName().equals(name);
    }

    /** An attribute of this tag, or an empty text. */
    String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }

    boolean isSet(String name) {
        return attribute(name).equals("1") || attribute(name).equals("true");
    }

    /** Reads this element's text, and moves past its end. */
    String text() throws IOException {
        try {
            depth--;
            return xml.getElementText();
        } catch (XMLStreamException e) {
            throw damaged(e);
        }
    }

    /** The runs of this string joined, without any phonetic reading of them. */
    String richText() throws IOException {
        StringBuilder text = new StringBuilder();
        boolean phonetic = false;
        for (int outer = depth; nextWithin(outer); ) {
            phonetic = depth == outer + 1 ? is("rPh") : phonetic;
            if (is("t") && !phonetic) {
                text.append(text());
            }
        }
        return unescaped(text.toString());
    }

    /** Text in which each escape such as {@code _x000D_} has become its character. */
    static String unescaped(String text) {
        return text.contains("_x")
                ? ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
                : text;
    }

    private static IOException damaged(XMLStreamException cause) {
        return new IOException("its XML is damaged", cause);
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
