package dev.bindex.internal.input.xlsx;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.bindex.internal.input.grid.FileLimits;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Steps through a part's elements. It goes by local names, since strict workbooks differ only in their namespaces. */
final class XmlCursor {
    private static final int DEEPEST = 100;
    /** A cell at the limit, with every character escaped, is shorter than this. */
    private static final int LONGEST_EVENT = 20 * FileLimits.CELL_CHARACTERS;

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final Metered bytes;
    private final XMLStreamReader xml;
    private int depth;

    XmlCursor(InputStream in) throws IOException {
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);

        bytes = new Metered(in);
        try {
            xml = factory.createXMLStreamReader(bytes);
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }

    /** How many elements are open, the current one included. */
    int depth() {
        return depth;
    }

    /** Moves to the next element inside the one at this depth, and returns false when that ends. 0 is the document. */
    boolean nextWithin(int parent) throws IOException {
        while (depth >= parent && xml.getEventType() != XMLStreamConstants.END_DOCUMENT) {
            if (advance() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    boolean is(String name) {
        return xml.getLocalName().equals(name);
    }

    /** Empty if the element lacks it. */
    String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }

    boolean flag(String name, boolean byDefault) {
        String value = attribute(name).strip();
        return value.isEmpty() ? byDefault : value.equals("1") || value.equalsIgnoreCase("true");
    }

    /** Reads the current element to its end, and returns its text with escapes such as {@code _x000D_} undone. */
    String text() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int own = depth; depth >= own; ) {
            int event = advance();
            if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                append(text, xml.getText());
            }
        }
        return text.indexOf("_x") < 0
                ? text.toString()
                : ESCAPE.matcher(text)
                        .replaceAll(found ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(found.group(1), 16))));
    }

    /** Reads a string item to its end: its runs of text, without the phonetic guides that Japanese text carries. */
    String richText() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int item = depth; nextWithin(item); ) {
            if (is("t")) {
                append(text, text());
            } else if (is("rPh")) {
                text();
            }
        }
        return text.toString();
    }

    /** Stops growing once past the limit for a cell, which the row then reports with its line. */
    private static void append(StringBuilder text, String more) {
        if (text.length() <= LONGEST_EVENT) {
            text.append(more);
        }
    }

    private int advance() throws IOException {
        int event;
        try {
            bytes.sinceEvent = 0;
            event = xml.next();
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
        depth += event == XMLStreamConstants.START_ELEMENT ? 1 : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
        if (depth > DEEPEST) {
            throw new IOException("Elements are nested too deeply");
        }
        return event;
    }

    /** The parser holds each tag or text whole, so one that never ends must be stopped. */
    private static final class Metered extends FilterInputStream {
        long sinceEvent;

        Metered(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = in.read(buffer, offset, length);
            sinceEvent += read;
            if (sinceEvent > LONGEST_EVENT) {
                throw new IOException("A tag or a text is too long");
            }
            return read;
        }
    }
}
