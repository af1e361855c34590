package io.binrank.internal.source.text;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.HeaderDetector;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Finds the dialect and the header of delimited text from its first rows. Later rows must keep to them. */
@Internal
public final class TextFile {
    /** On a tie the earlier wins: a comma is the likeliest of them to stand inside a field. */
    private static final String DELIMITERS = "\t;|,";

    private static final int SAMPLE_ROWS = 1_000;
    private static final int SAMPLE_BYTES = 1 << 17;

    /** The first rows, as one delimiter divides them, with the offset and the number of lines after each. */
    private record Trial(char delimiter, List<String[]> rows, List<long[]> after, OptionalInt found, boolean fellBack) {
        int header() {
            return found.orElseGet(() -> HeaderDetector.likeliestHeader(rows));
        }

        /** Having the wanted header counts most, and next the share of later rows that are as wide as it. */
        double merit() {
            if (rows.isEmpty() || rows.get(header()).length < 2) {
                return found.isPresent() ? 1 : 0;
            }
            int width = rows.get(header()).length;
            double alike = rows.stream()
                    .skip(header())
                    .filter(row -> row.length == width)
                    .count();
            return (found.isPresent() ? 2 : 0) + alike / rows.size();
        }
    }

    private TextFile() {}

    /** The table in the file, or nothing if the file has no text at all. */
    public static Optional<SourceTable> open(
            InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector sought) throws IOException {
        Encoding encoding = Encoding.detect(file, hadoop, options.encoding());
        Trial best;
        try {
            best = bestTrial(file, hadoop, encoding, options, sought);
        } catch (CharacterCodingException e) {
            throw encoding.mismatch(file);
        }
        if (best.rows.stream().flatMap(Arrays::stream).allMatch(String::isBlank)) {
            return Optional.empty();
        }
        int at = best.header();
        List<String[]> sample = best.rows.subList(at + 1, best.rows.size());
        List<String> names = withTrailingColumn(List.of(best.rows.get(at)), sample);
        NumberStyle style = options.decimal() != null
                ? options.decimal()
                : sought.style(new Header(file.name(), names), sample, best.delimiter);
        boolean divisible = encoding.isReadAsStored() && !file.isCompressed(hadoop);
        TextSplit.Body body = new TextSplit.Body(
                file,
                encoding,
                (byte) best.delimiter,
                style,
                divisible,
                best.after.get(at)[0] + (divisible ? encoding.markBytes() : 0),
                best.after.get(at)[1]);
        return Optional.of(new SourceTable(
                file, names, style, sample, detected(best, encoding, style, options), bytes -> pieces(body, bytes)));
    }

    private static Trial bestTrial(
            InputFile file, Configuration hadoop, Encoding encoding, ReadOptions options, HeaderDetector sought)
            throws IOException {
        String candidates = options.delimiter() != null ? options.delimiter().toString() : DELIMITERS;
        try (InputStream stream = encoding.bytes(file, hadoop)) {
            byte[] head = stream.readNBytes(SAMPLE_BYTES);
            String text = new String(head, StandardCharsets.ISO_8859_1);
            if (options.delimiter() == null && text.matches("(?s)\"?sep=[\\t -~]\"?[\r\n].*")) {
                candidates = String.valueOf(text.charAt(text.indexOf('=') + 1));
            }
            String present = candidates
                    .chars()
                    .filter(c -> text.indexOf(c) >= 0)
                    .mapToObj(Character::toString)
                    .reduce("", String::concat);
            candidates = present.isEmpty() ? candidates.substring(candidates.length() - 1) : present;
        }
        List<Trial> trials = new ArrayList<>();
        for (int i = 0; i < candidates.length(); i++) {
            try (InputStream stream = encoding.bytes(file, hadoop)) {
                trials.add(trial(
                        new Tokenizer(stream, 0, (byte) candidates.charAt(i)),
                        candidates.charAt(i),
                        encoding,
                        file,
                        sought));
            }
        }
        Trial best =
                trials.stream().max(Comparator.comparingDouble(Trial::merit)).orElseThrow();
        if (best.rows.isEmpty() && !best.after.isEmpty()) {
            throw InputException.of("%s, line 1: %s.", file.name(), TextSplit.TOO_LARGE);
        }
        return best;
    }

    private static Trial trial(
            Tokenizer tokens, char delimiter, Encoding encoding, InputFile file, HeaderDetector sought)
            throws IOException {
        Decoder decoder = encoding.decoder();
        List<String[]> rows = new ArrayList<>();
        List<long[]> after = new ArrayList<>();
        while (rows.size() < SAMPLE_ROWS && (tokens.offset() < SAMPLE_BYTES || rows.size() < 3)) {
            Tokenizer.Found found = tokens.next();
            if (found == Tokenizer.Found.END) {
                break;
            }
            after.add(new long[] {tokens.offset(), tokens.lines()});
            if (found == Tokenizer.Found.TOO_LARGE) {
                break;
            }
            rows.add(decoder.row(tokens));
        }
        return new Trial(delimiter, rows, after, sought.header(rows, file), decoder.fellBack());
    }

    /** Some programs end every row but the header with a delimiter. */
    private static List<String> withTrailingColumn(List<String> names, List<String[]> sample) {
        List<String[]> rows = sample.stream().filter(row -> row.length > 1).toList();
        if (rows.size() < 2
                || !rows.stream().allMatch(row -> row.length == names.size() + 1 && row[names.size()].isBlank())) {
            return names;
        }
        List<String> longer = new ArrayList<>(names);
        longer.add("");
        return longer;
    }

    private static List<Message> detected(Trial trial, Encoding encoding, NumberStyle style, ReadOptions options) {
        List<Message> detected = new ArrayList<>();
        if (trial.fellBack) {
            detected.add(TextSplit.FELL_BACK);
        } else if (options.encoding() == null && !encoding.name().equals("UTF-8")) {
            detected.add(Message.of("encoding %s", encoding.name()));
        }
        if (options.delimiter() == null && trial.delimiter != ',') {
            detected.add(Message.of("separator %s", trial.delimiter == '\t' ? "tab" : "'" + trial.delimiter + "'"));
        }
        if (options.decimal() == null && style == NumberStyle.COMMA) {
            detected.add(Message.of("decimal comma"));
        }
        if (trial.header() > 0) {
            detected.add(HeaderDetector.skipped(trial.header()));
        }
        return detected;
    }

    private static List<InputSplit> pieces(TextSplit.Body body, long bytes) {
        long size = body.file().length() - body.start();
        int count = body.divisible() ? (int) Math.max(1, Math.ceil((double) size / (double) bytes)) : 1;
        long each = size / count;
        return IntStream.range(0, count)
                .<InputSplit>mapToObj(i -> new TextSplit(
                        body,
                        body.start() + i * each,
                        i == count - 1 ? Long.MAX_VALUE : body.start() + (i + 1) * each,
                        i == 0,
                        i == 0))
                .toList();
    }
}
