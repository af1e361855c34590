package io.binrank.internal.source.text;

import io.binrank.internal.Message;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowLocations;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.TableBody;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/**
 * The rows of a text file that start from one offset up to another. A line end inside quotes looks like any other, so a
 * piece can only guess where its first row starts. It reports the guess, and the guess counts only if the piece before
 * it ended exactly there.
 *
 * @param first whether it is the file's first piece
 * @param pinned whether a row is known to start at {@code from}
 */
record TextSplit(Body body, long from, long to, boolean first, boolean pinned) implements InputSplit {
    static final Message FELL_BACK = Message.of("encoding windows-1252 (set {encoding} if names look wrong)");
    static final String TOO_LARGE = "the row is past the limit of 1 MB a field, 16 MB a row or 250,000 columns. "
            + "Check for a quote that is never closed, and that the file is delimited text";

    private static final int GUESSES = 32;
    private static final int ROWS_TO_CONVINCE = 8;
    private static final int ROWS_AT_A_TIME = 1 << 14;

    /** The rows below the header, which start at this offset and after so many lines. */
    record Body(
            InputFile file,
            Encoding encoding,
            byte delimiter,
            NumberStyle style,
            boolean divisible,
            long start,
            long lines)
            implements Serializable {}

    @Override
    public InputSplit startingAt(long offset) {
        return new TextSplit(body, offset, to, first, true);
    }

    @Override
    public Optional<InputSplit> undivided() {
        return first ? Optional.of(new TextSplit(body, from, Long.MAX_VALUE, true, true)) : Optional.empty();
    }

    @Override
    public Reader open(Configuration hadoop, int index, Projection projection, RowSink sink) throws IOException {
        long start = pinned ? from : guess(hadoop, projection.width());
        InputStream stream = body.divisible ? body.file.open(hadoop, start) : body.encoding.bytes(body.file, hadoop);
        if (!body.divisible) {
            stream.skipNBytes(start);
        }
        return new Rows(stream, start, index, projection, sink);
    }

    /** The first line start after which several rows have the right width, or else the very first. */
    private long guess(Configuration hadoop, int width) throws IOException {
        try (InputStream stream = body.file.open(hadoop, from - 1)) {
            Tokenizer lines = new Tokenizer(stream, from - 1, body.delimiter);
            lines.skipLine();
            long firstLine = lines.offset();
            for (int guess = 0; guess < GUESSES; guess++) {
                if (startsRows(hadoop, lines.offset(), width)) {
                    return lines.offset();
                }
                lines.skipLine();
            }
            return firstLine;
        }
    }

    private boolean startsRows(Configuration hadoop, long offset, int width) throws IOException {
        try (InputStream stream = body.file.open(hadoop, offset)) {
            Tokenizer tokens = new Tokenizer(stream, offset, body.delimiter);
            for (int row = 0; row < ROWS_TO_CONVINCE; row++) {
                Tokenizer.Found found = tokens.next();
                if (found != Tokenizer.Found.ROW) {
                    return found == Tokenizer.Found.END;
                }
                boolean empty = tokens.fields == 1 && tokens.starts[0] == tokens.ends[0];
                if ((tokens.fields != width && !empty) || endsInBareQuote(tokens)) {
                    return false;
                }
            }
            return true;
        }
    }

    /** The sign of having started inside quotes: the field that closes them was not seen to open them. */
    private static boolean endsInBareQuote(Tokenizer tokens) {
        for (int f = 0; f < tokens.fields && !tokens.quoted; f++) {
            if (tokens.ends[f] > tokens.starts[f] && tokens.bytes[tokens.ends[f] - 1] == '"') {
                return true;
            }
        }
        return false;
    }

    private final class Rows implements Reader {
        private final InputStream stream;
        private final long start;
        private final long firstPlace;
        private final Projection projection;
        private final RowSink sink;
        private final Tokenizer tokens;
        private final Decoder decoder = body.encoding.decoder();
        private final TableBody table;
        private final RowPreAggregator repeats;

        Rows(InputStream stream, long start, int index, Projection projection, RowSink sink) {
            this.stream = stream;
            this.start = start;
            this.projection = projection;
            this.sink = sink;
            firstPlace = RowLocations.of(index, 1 + (first ? body.lines : 0));
            tokens = new Tokenizer(stream, start, body.delimiter);
            table = new TableBody(projection, sink, to == Long.MAX_VALUE, false);
            repeats = new RowPreAggregator(projection, body.style);
        }

        @Override
        public boolean readSome() throws IOException {
            try {
                boolean more = true;
                for (int batch = 0; more && !repeats.isFull() && batch < 1024; batch++) {
                    more = readBatch() && !sink.hasFailed();
                }
                repeats.flush(decoder, sink);
                return more;
            } catch (CharacterCodingException e) {
                throw body.encoding.mismatch(body.file);
            }
        }

        private boolean readBatch() throws IOException {
            for (int row = 0; row < ROWS_AT_A_TIME && !repeats.isFull(); row++) {
                long place = firstPlace + tokens.lines();
                Tokenizer.Found found = tokens.offset() < to ? tokens.next() : Tokenizer.Found.END;
                if (found != Tokenizer.Found.ROW) {
                    return recover(found, place);
                }
                if (isOrdinary()) {
                    repeats.add(tokens, place);
                } else {
                    table.accept(decoder.row(tokens), place);
                    if (sink.hasFailed()) {
                        return false;
                    }
                }
            }
            return true;
        }

        /** Whether the row is plainly data: it has the right width, is not empty, and does not start like a note. */
        private boolean isOrdinary() {
            if (tokens.fields != projection.width() || projection.inOrder() || !table.isIdle()) {
                return false;
            }
            int opening = (int) Tokenizer.word(tokens.bytes, tokens.starts[0]) | 0x20202020;
            if (Caption.mayStart(opening) && Caption.hasColon(tokens)) {
                return false;
            }
            for (int f = tokens.fields - 1; f > 0; f--) {
                if (tokens.ends[f] > tokens.starts[f] && tokens.bytes[tokens.ends[f] - 1] != ' ') {
                    return true;
                }
            }
            return false;
        }

        private boolean recover(Tokenizer.Found found, long place) {
            switch (found) {
                case STRAY_QUOTE ->
                    sink.malformed("text follows a closing quote. Write a quote inside a quoted field twice", place);
                case OPEN_QUOTE -> sink.fatal("a quote is never closed. The file may be truncated", place);
                case TOO_LARGE -> sink.fatal(TOO_LARGE, place);
                default -> {}
            }
            return found == Tokenizer.Found.STRAY_QUOTE;
        }

        @Override
        public Extent extent() {
            List<Message> detected = new ArrayList<>(table.detected());
            if (decoder.fellBack()) {
                detected.add(FELL_BACK);
            }
            long lines = tokens.lines() + (first ? body.lines : 0);
            return new Extent(start, tokens.offset(), lines, sink.hasFailed(), null, detected);
        }

        @Override
        public void close() throws IOException {
            stream.close();
        }
    }

    /** A quick test for what {@link TableBody} takes as the caption of a note. */
    private static final class Caption {
        /** Whether four bytes, in lower case, are note, sour, data, foot or abbr. */
        static boolean mayStart(int opening) {
            return opening == 0x65746f6e
                    || opening == 0x72756f73
                    || opening == 0x61746164
                    || opening == 0x746f6f66
                    || opening == 0x72626261;
        }

        static boolean hasColon(Tokenizer tokens) {
            for (int at = tokens.starts[0]; at < tokens.ends[0]; at++) {
                if (tokens.bytes[at] == ':') {
                    return true;
                }
            }
            return false;
        }
    }
}
