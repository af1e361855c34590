package io.binrank.internal.source.text;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.binrank.internal.Limits;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.batch.CellColumn;
import io.binrank.internal.source.batch.RowBatch;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.file.InputFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The records of a JSON file. A split reads the top-level values that start in its range, and guesses that the next line starts one, as
 * with {@link TextRows}. A number is the text that it is written as, and a key that a record lacks is an empty cell.
 *
 * @param namesakes keys that stand in one record with another spelling of their name, and so are columns of their own
 */
record JsonRows(InputFile file, Encoding encoding, List<String> names, Set<String> namesakes)
        implements RangeSplit.Rows {

    @Override
    public InputSplit.Reader open(
            RangeSplit range, Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
        long start = range.start() == RangeSplit.Start.ARBITRARY ? guessStart(range, hadoop) : range.from();
        InputStream stream = range.start() == RangeSplit.Start.FIRST_ROW
                ? encoding.openAsUtf8(file, hadoop)
                : file.open(hadoop, encoding.bomLength() + start);
        return new SplitReader(new JsonRecords(stream, range.to() - start), start, index, projection, sink);
    }

    /** The first byte that is not white space, after the next line end. */
    private long guessStart(RangeSplit range, Configuration hadoop) throws IOException {
        long offset = range.from() - 1;
        try (InputStream stream =
                new BufferedInputStream(file.open(hadoop, Math.min(file.length(), encoding.bomLength() + offset)))) {
            boolean newLine = false;
            for (int next = stream.read(); next >= 0 && !(newLine && next > ' '); next = stream.read()) {
                newLine |= next == '\n' || next == '\r';
                offset++;
            }
        }
        return Math.min(offset, file.length() - encoding.bomLength());
    }

    private final class SplitReader implements InputSplit.Reader {
        private final JsonRecords records;
        private final long start;
        private final int index;
        private final RowSink sink;
        private final RowBatch batch;
        private final boolean decimalComma;
        private final List<String> wanted;
        private final Map<String, int[]> columnsOfKey = new HashMap<>();

        /** For each column, the key that has set it in this record. */
        private final @Nullable String[] setBy;

        SplitReader(JsonRecords records, long start, int index, Projection projection, RowSink sink) {
            this.records = records;
            this.start = start;
            this.index = index;
            this.sink = sink;
            batch = new RowBatch(projection, new Decoder(StandardCharsets.UTF_8, false), sink);
            decimalComma = projection.style() == NumberStyle.COMMA;
            wanted = Arrays.stream(projection.storedColumns())
                    .mapToObj(names::get)
                    .toList();
            setBy = new String[wanted.size()];
        }

        @Override
        public boolean readSome() throws IOException {
            boolean more = true;
            try {
                while (more && !batch.isFull()) {
                    more = !sink.hasFailed() && records.next();
                    if (more) {
                        readRecord(RowLocations.of(index, records.line()));
                    }
                }
            } catch (JsonProcessingException e) {
                sink.fatal(JsonRecords.describe(e), RowLocations.of(index, records.lineOf(e)));
                more = false;
            }
            batch.flush();
            return more;
        }

        private void readRecord(long location) throws IOException {
            JsonParser parser = records.parser;
            if (parser.currentToken() != JsonToken.START_OBJECT) {
                sink.malformed(
                        Labels.quote(records.text())
                                + " is no record. Write each as an object, with a key for each column",
                        location);
                return;
            }
            Arrays.fill(setBy, null);
            for (CellColumn column : batch.columns()) {
                column.setNull(batch.nextRow());
            }
            String repeated = null;
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                int[] columns = columnsOf(key);
                String text = parser.nextToken() == JsonToken.VALUE_NULL || columns.length == 0 ? null : records.text();
                parser.skipChildren();
                for (int c : columns) {
                    boolean exact = key.equals(wanted.get(c));
                    if (setBy[c] != null && exact == wanted.get(c).equals(setBy[c])) {
                        repeated = wanted.get(c);
                    } else if (setBy[c] == null || exact) {
                        setBy[c] = key;
                        set(batch.columns()[c], text);
                    }
                }
            }
            if (repeated == null) {
                batch.endRow(location);
            } else {
                sink.malformed("the record has the key " + Labels.quote(repeated) + " twice. Keep one", location);
            }
        }

        private void set(CellColumn column, @Nullable String text) throws IOException {
            boolean number = records.parser.currentToken().isNumeric();
            if (text == null) {
                column.setNull(batch.nextRow());
            } else if (number && !Character.isDigit(text.charAt(text.length() - 1))) {
                column.setNumber(batch.nextRow(), records.parser.getDoubleValue());
            } else if (number && decimalComma) {
                column.setDecimal(batch.nextRow(), new BigDecimal(text));
            } else {
                byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
                column.setText(batch.nextRow(), bytes, 0, bytes.length);
            }
        }

        /** The columns that have this name, or another spelling of it. */
        private int[] columnsOf(String key) {
            if (columnsOfKey.size() > Limits.COLUMNS) {
                columnsOfKey.clear();
            }
            return columnsOfKey.computeIfAbsent(
                    key,
                    unused -> IntStream.range(0, wanted.size())
                            .filter(c -> key.equals(wanted.get(c))
                                    || (!namesakes.contains(key)
                                            && Header.looseForm(key).equals(Header.looseForm(wanted.get(c)))))
                            .toArray());
        }

        @Override
        public InputSplit.Extent extent() {
            return new InputSplit.Extent(
                    start, start + records.offset(), records.line() - 1, sink.hasFailed(), null, List.of());
        }

        @Override
        public void close() throws IOException {
            records.close();
        }
    }
}
