package io.binrank.internal.source.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.binrank.internal.Message;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.batch.CellColumn;
import io.binrank.internal.source.batch.RowBatch;
import io.binrank.internal.source.batch.Words;
import io.binrank.internal.source.cell.TotalWords;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.layout.TableBody;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/**
 * The rows of delimited text below its header, parsed speculatively. A line end inside quotes looks like any other, so a split can only
 * guess where its first row starts. It reports the guess in its extent, and the guess counts only if the split before it ended exactly there.
 *
 * @param linesAbove the number of lines before the first row
 */
record TextRows(InputFile file, Encoding encoding, byte delimiter, boolean splittable, long linesAbove)
        implements RangeSplit.Rows {
    static final Message FALLBACK_NOTE =
            Message.notice("layout-encoding-guessed", "encoding windows-1252 (set {encoding} if names look wrong)");
    static final String TOO_LARGE = "the row is past the limit of 1 MB a field, 16 MB a row or 250,000 columns. "
            + "Check for a quote that is never closed, and that the file is delimited text";

    private static final int MOST_GUESSES = 32;
    private static final int ROWS_TO_CONFIRM = 8;

    /** Rows of means and the like are looked for only this near the end of a file. */
    private static final int SUMMARY_BYTES = 1 << 14;

    @Override
    public InputSplit.Reader open(
            RangeSplit range, Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
        long start = range.start() == RangeSplit.Start.ARBITRARY
                ? guessStart(range, hadoop, projection.width())
                : range.from();
        InputStream stream = splittable ? file.open(hadoop, start) : encoding.open(file, hadoop);
        if (!splittable) {
            stream.skipNBytes(start);
        }
        return new SplitReader(stream, start, range, index, projection, sink);
    }

    /** Guesses where a split's first row starts: at the first line followed by several rows of the right width, or else at the first line. */
    private long guessStart(RangeSplit range, Configuration hadoop, int width) throws IOException {
        try (InputStream stream = file.open(hadoop, range.from() - 1)) {
            Tokenizer lines = new Tokenizer(stream, range.from() - 1, delimiter);
            lines.skipLine();
            long firstLine = lines.offset();
            for (int guess = 0; guess < MOST_GUESSES; guess++) {
                if (startsRows(hadoop, lines.offset(), width)) {
                    return lines.offset();
                }
                lines.skipLine();
            }
            return firstLine;
        }
    }

    private boolean startsRows(Configuration hadoop, long offset, int width) throws IOException {
        try (InputStream stream = file.open(hadoop, offset)) {
            Tokenizer tokens = new Tokenizer(stream, offset, delimiter);
            for (int row = 0; row < ROWS_TO_CONFIRM; row++) {
                Tokenizer.Status status = tokens.next();
                if (status != Tokenizer.Status.ROW) {
                    return status == Tokenizer.Status.END;
                }
                boolean empty = tokens.fieldCount == 1 && tokens.starts[0] == tokens.ends[0];
                if ((tokens.fieldCount != width && !empty) || endsInBareQuote(tokens)) {
                    return false;
                }
            }
            return true;
        }
    }

    /** Whether a field ends in a quote that it did not open, which shows that reading started inside quotes. */
    private static boolean endsInBareQuote(Tokenizer tokens) {
        for (int f = 0; f < tokens.fieldCount && !tokens.quoted; f++) {
            if (tokens.ends[f] > tokens.starts[f] && tokens.bytes[tokens.ends[f] - 1] == '"') {
                return true;
            }
        }
        return false;
    }

    private final class SplitReader implements InputSplit.Reader {
        private final InputStream stream;
        private final long start;
        private final long end;
        private final long headerLines;
        private final long firstLocation;
        private final Projection projection;
        private final RowSink sink;
        private final Tokenizer tokens;
        private final Decoder decoder = encoding.decoder();
        private final TableBody table;
        private final RowBatch batch;
        private final int[] fields;
        private final long summariesFrom =
                splittable || file.length() < SUMMARY_BYTES ? file.length() - SUMMARY_BYTES : Long.MAX_VALUE;

        SplitReader(InputStream stream, long start, RangeSplit range, int index, Projection projection, RowSink sink) {
            this.stream = stream;
            this.start = start;
            this.projection = projection;
            this.sink = sink;
            end = range.to();
            headerLines = range.start() == RangeSplit.Start.FIRST_ROW ? linesAbove : 0;
            firstLocation = RowLocations.of(index, 1 + headerLines);
            tokens = new Tokenizer(stream, start, delimiter);
            table = new TableBody(
                    projection, sink, end == Long.MAX_VALUE ? TableBody.Kind.FINAL_TEXT : TableBody.Kind.INNER_TEXT);
            batch = new RowBatch(projection, decoder, sink);
            fields = projection.storedColumns();
        }

        @Override
        public boolean readSome() throws IOException {
            try {
                boolean more = true;
                while (more && !batch.isFull()) {
                    more = readRows() && !sink.hasFailed();
                }
                if (!more) {
                    table.finish();
                }
                batch.flush();
                return more;
            } catch (CharacterCodingException e) {
                throw encoding.decodingError(file);
            }
        }

        private boolean readRows() throws IOException {
            for (int row = 0; row < RowBatch.CAPACITY; row++) {
                long location = firstLocation + tokens.lines();
                Tokenizer.Status status = tokens.offset() < end ? tokens.next() : Tokenizer.Status.END;
                if (status != Tokenizer.Status.ROW) {
                    return reportFault(status, location);
                }
                if (isPlainData()) {
                    CellColumn[] columns = batch.columns();
                    for (int c = 0; c < fields.length; c++) {
                        columns[c].setText(
                                batch.nextRow(), tokens.bytes, tokens.starts[fields[c]], tokens.ends[fields[c]]);
                    }
                    batch.endRow(location);
                    table.bypassed();
                } else {
                    table.accept(decoder.row(tokens), location);
                    if (sink.hasFailed()) {
                        return false;
                    }
                }
            }
            return true;
        }

        /** Whether the row is plainly data: it has the right width, is not empty, and does not start like a footnote. */
        private boolean isPlainData() {
            if (tokens.fieldCount != projection.width()
                    || projection.request().inOrder()
                    || !table.mayBeBypassed()
                    || mayBeCaption(tokens)
                    || (tokens.offset() > summariesFrom && mayBeSummary(tokens))) {
                return false;
            }
            for (int f = tokens.fieldCount - 1; f > 0; f--) {
                if (tokens.ends[f] > tokens.starts[f] && tokens.bytes[tokens.ends[f] - 1] != ' ') {
                    return true;
                }
            }
            return false;
        }

        /** Reports why there is no row, unless the split has simply ended, and returns whether reading can go on. */
        private boolean reportFault(Tokenizer.Status status, long location) {
            switch (status) {
                case STRAY_QUOTE ->
                    sink.malformed("text follows a closing quote. Write a quote inside a quoted field twice", location);
                case OPEN_QUOTE -> sink.fatal("a quote is never closed. The file may be truncated", location);
                case TOO_LARGE -> sink.fatal(TOO_LARGE, location);
                default -> {}
            }
            return status == Tokenizer.Status.STRAY_QUOTE;
        }

        @Override
        public InputSplit.Extent extent() {
            List<Message> detected = new ArrayList<>(table.detected());
            if (decoder.usedFallback()) {
                detected.add(FALLBACK_NOTE);
            }

            return new InputSplit.Extent(
                    start, tokens.offset(), headerLines + tokens.lines(), sink.hasFailed(), null, detected);
        }

        @Override
        public void close() throws IOException {
            stream.close();
        }
    }

    /** A quick test for a footnote's caption: the first field starts note, sour, data, foot or abbr, and has a colon. */
    private static boolean mayBeCaption(Tokenizer tokens) {
        int opening = (int) Words.at(tokens.bytes, tokens.starts[0]) | 0x20202020;
        return (opening == 0x65746f6e
                        || opening == 0x72756f73
                        || opening == 0x61746164
                        || opening == 0x746f6f66
                        || opening == 0x72626261)
                && hasColon(tokens);
    }

    /** Whether the first filled field is the word of a summary, or any is that of a mean. */
    private static boolean mayBeSummary(Tokenizer tokens) {
        boolean first = true;
        for (int f = 0; f < tokens.fieldCount; f++) {
            int length = tokens.ends[f] - tokens.starts[f];
            int initial = length == 0 ? 0 : tokens.bytes[tokens.starts[f]] | 0x20;
            if (initial >= 'a' && (first || (length > 3 && "agms".indexOf(initial) >= 0))) {
                String text = new String(tokens.bytes, tokens.starts[f], length, ISO_8859_1).strip();
                if (first ? TotalWords.mayMeanStatistic(text) : TotalWords.saysMean(text)) {
                    return true;
                }
            }
            first &= length == 0;
        }
        return false;
    }

    private static boolean hasColon(Tokenizer tokens) {
        for (int at = tokens.starts[0]; at < tokens.ends[0]; at++) {
            if (tokens.bytes[at] == ':') {
                return true;
            }
        }
        return false;
    }
}
