package io.binrank.internal.source.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;

/** Steps through the records of JSON text. Each top-level value is a record or an array of records, on one line or on several. */
final class JsonRecords implements Closeable {
    /** As lenient as Spark's reader. Python writes a bare NaN. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .build();

    final JsonParser parser;

    private final long bytes;
    private boolean inArray;
    private long offset;
    private long line = 1;

    /** Reads the top-level values that start within so many bytes of UTF-8. */
    JsonRecords(InputStream stream, long bytes) throws IOException {
        this.bytes = bytes;
        parser = FACTORY.createParser(stream);
    }

    /** Moves to the first token of the next record, and tells whether there is one. */
    boolean next() throws IOException {
        while (true) {
            JsonToken token = parser.nextToken();
            var location = token == null ? parser.currentLocation() : parser.currentTokenLocation();
            offset = location.getByteOffset();
            line = location.getLineNr();
            if (token == null || (!inArray && offset >= bytes)) {
                return false;
            }
            if (token != (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
                return true;
            }
            inArray = !inArray;
        }
    }

    /** The offset of the record or, after the last, of what follows. */
    long offset() {
        return offset;
    }

    /** The line of that offset, from 1. */
    long line() {
        return line;
    }

    /** Whether the record is an element of an array. */
    boolean isInArray() {
        return inArray;
    }

    /** The value at the parser as text. That of an array or object is its JSON, and the parser moves to its end. */
    String text() throws IOException {
        if (parser.currentToken().isScalarValue()) {
            return parser.getText();
        }
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(text)) {
            out.copyCurrentStructure(parser);
        }
        return text.toString();
    }

    /** The line of a syntax error. */
    long lineOf(JsonProcessingException fault) {
        return fault.getLocation() == null ? line : fault.getLocation().getLineNr();
    }

    /** A sentence on a syntax error, without its full stop. */
    static String describe(JsonProcessingException fault) {
        String cause =
                String.valueOf(fault.getOriginalMessage()).replaceFirst("(?s)(: |\\s*\\(start marker|\\n).*", "");
        return "the text is not valid JSON (" + cause + "). Check that the file is whole, and in UTF-8";
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
