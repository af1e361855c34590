package io.binrank.internal.source.text;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.layout.HeaderDetector;
import io.binrank.internal.source.layout.Heading;
import java.io.ByteArrayInputStream;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** Finds the dialect and the header of delimited text from its first rows. Later rows must keep to them. */
@Internal
public final class TextFile {
    /** The first line by which Excel declares a delimiter, which is group 1. */
    public static final Pattern SEP_LINE = Pattern.compile("\"?sep=([\\t -~])\"?[\r\n]");

    /** The delimiters to try. On a tie the earlier wins, since a comma is the likeliest to stand inside a field. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

    /** The header that R's write.table writes by default. */
    private static final Pattern QUOTED_AND_SPACED = Pattern.compile("\"[^\"\r\n]*+\"(?: \"[^\"\r\n]*+\")++[\r\n]");

    private static final int SAMPLE_ROWS = 1_000;
    private static final int SAMPLE_BYTES = 1 << 17;
    private static final int MOST_COMMENT_BYTES = 1 << 20;

    private record RowEnd(long offset, long lines) {}

    /** The first rows, as one candidate delimiter divides them. */
    private record TrialParse(
            char delimiter, List<String[]> rows, List<RowEnd> ends, OptionalInt requestedHeader, boolean usedFallback) {
        int header() {
            return requestedHeader.orElseGet(() -> HeaderDetector.likeliestHeader(rows));
        }

        /** How well this delimiter fits. Finding the requested header counts most, and then the share of rows that are as wide as the header. */
        double score() {
            if (rows.isEmpty() || rows.get(header()).length < 2) {
                return requestedHeader.isPresent() ? 1 : 0;
            }
            int width = rows.get(header()).length;
            double sameWidth = rows.stream()
                    .skip(header())
                    .filter(row -> row.length == width)
                    .count();
            return (requestedHeader.isPresent() ? 2 : 0) + sameWidth / rows.size();
        }
    }

    private TextFile() {}

    /** The table in the file, or nothing if the file has no text at all. */
    public static Optional<SourceTable> open(
            InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector detector) throws IOException {
        Encoding encoding = Encoding.detect(file, hadoop, options.encoding());
        TrialParse best;
        try {
            best = bestTrial(file, hadoop, encoding, options, detector);
        } catch (CharacterCodingException e) {
            throw encoding.decodingError(file);
        }
        if (best.rows.stream().flatMap(Arrays::stream).allMatch(String::isBlank)) {
            return Optional.empty();
        }
        Heading heading = detector.heading(best.rows, file, best.delimiter);
        int header = heading.last();
        List<String[]> sample = heading.body(best.rows);
        List<String> names = withTrailingColumn(heading.names(), sample);
        NumberStyle style = options.decimal() != null
                ? options.decimal()
                : detector.numberStyle(new Header(file.name(), names), sample, best.delimiter);
        boolean splittable = encoding.isAsciiCompatible() && !file.isCompressed(hadoop);
        TextRows rows = new TextRows(file, encoding, (byte) best.delimiter, splittable, best.ends.get(header).lines);
        long start = best.ends.get(header).offset + (splittable ? encoding.bomLength() : 0);
        return Optional.of(new SourceTable(
                file,
                names,
                style,
                detected(best, heading, encoding, style, options),
                bytes -> RangeSplit.divide(rows, start, file.length(), splittable ? bytes : Long.MAX_VALUE)));
    }

    /** Divides a short text into all of its rows, with no search for a header. An open quote runs to the end. */
    public static List<String[]> tokenize(String text, char delimiter) throws IOException {
        Tokenizer tokens =
                new Tokenizer(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), 0, (byte) delimiter);
        Decoder decoder = new Decoder(StandardCharsets.UTF_8, false);
        List<String[]> rows = new ArrayList<>();
        for (Tokenizer.Status status = tokens.next(); status != Tokenizer.Status.END; status = tokens.next()) {
            if (status == Tokenizer.Status.STRAY_QUOTE || status == Tokenizer.Status.TOO_LARGE) {
                throw new IOException(
                        status == Tokenizer.Status.TOO_LARGE
                                ? TextRows.TOO_LARGE
                                : "text follows a closing quote on line " + tokens.lines());
            }
            rows.add(decoder.row(tokens));
        }
        return rows;
    }

    private static TrialParse bestTrial(
            InputFile file, Configuration hadoop, Encoding encoding, ReadOptions options, HeaderDetector detector)
            throws IOException {
        List<TrialParse> trials = new ArrayList<>();
        for (char delimiter : candidateDelimiters(file, hadoop, encoding, options)) {
            try (InputStream stream = encoding.open(file, hadoop)) {
                trials.add(trial(stream, delimiter, encoding.decoder(), file, detector));
            }
        }
        TrialParse best = trials.stream()
                .max(Comparator.comparingDouble(TrialParse::score))
                .orElseThrow();
        if (best.rows.isEmpty() && !best.ends.isEmpty()) {
            throw InputException.of("%s, line 1: %s.", file.name(), TextRows.TOO_LARGE);
        }
        return best;
    }

    /** The delimiter that is declared, or else those that occur near the start, or else the comma. */
    private static List<Character> candidateDelimiters(
            InputFile file, Configuration hadoop, Encoding encoding, ReadOptions options) throws IOException {
        try (InputStream stream = encoding.open(file, hadoop)) {
            String head = new String(stream.readNBytes(SAMPLE_BYTES), StandardCharsets.ISO_8859_1);
            Matcher declared = SEP_LINE.matcher(head);
            if (options.delimiter() != null || declared.lookingAt()) {
                return List.of(
                        options.delimiter() != null
                                ? options.delimiter()
                                : declared.group(1).charAt(0));
            }
            if (QUOTED_AND_SPACED.matcher(head).lookingAt()) {
                return List.of(' ');
            }
            List<Character> present =
                    DELIMITERS.stream().filter(c -> head.indexOf(c) >= 0).toList();
            // Comments may fill all that was read.
            return head.startsWith("#") && head.length() == SAMPLE_BYTES
                    ? DELIMITERS
                    : present.isEmpty() ? List.of(',') : present;
        }
    }

    private static TrialParse trial(
            InputStream stream, char delimiter, Decoder decoder, InputFile file, HeaderDetector detector)
            throws IOException {
        Tokenizer tokens = new Tokenizer(stream, 0, (byte) delimiter);
        List<String[]> rows = new ArrayList<>();
        List<RowEnd> ends = new ArrayList<>();
        int comments = 0;
        long start = 0;
        while (rows.size() - comments < SAMPLE_ROWS && (tokens.offset() - start < SAMPLE_BYTES || rows.size() < 3)) {
            Tokenizer.Status status = tokens.next();
            if (status == Tokenizer.Status.END) {
                break;
            }
            ends.add(new RowEnd(tokens.offset(), tokens.lines()));
            if (status == Tokenizer.Status.TOO_LARGE) {
                break;
            }
            rows.add(decoder.row(tokens));
            if (comments == rows.size() - 1
                    && start < MOST_COMMENT_BYTES
                    && HeaderDetector.isComment(rows.get(comments))) {
                comments++;
                start = tokens.offset();
            }
        }
        return new TrialParse(delimiter, rows, ends, detector.find(rows, file), decoder.usedFallback());
    }

    /** Adds an unnamed last column if every row but the header ends with a delimiter, as some programs write. */
    private static List<String> withTrailingColumn(List<String> names, List<String[]> sample) {
        List<String[]> rows = sample.stream().filter(row -> row.length > 1).toList();
        if (rows.size() < 2
                || !rows.stream().allMatch(row -> row.length == names.size() + 1 && row[names.size()].isBlank())) {
            return names;
        }
        return Lists.concat(names, List.of(""));
    }

    private static List<Message> detected(
            TrialParse trial, Heading heading, Encoding encoding, NumberStyle style, ReadOptions options) {
        List<Message> detected = new ArrayList<>();
        if (trial.usedFallback) {
            detected.add(TextRows.FALLBACK_NOTE);
        } else if (options.encoding() == null && !encoding.name().equals("UTF-8")) {
            detected.add(Message.notice("layout-encoding-detected", "encoding %s", encoding.name()));
        }
        if (options.delimiter() == null && trial.delimiter != ',') {
            detected.add(Message.notice(
                    "layout-delimiter-detected",
                    "separator %s",
                    trial.delimiter == '\t' ? "tab" : "'" + trial.delimiter + "'"));
        }
        if (options.decimal() == null && style == NumberStyle.COMMA) {
            detected.add(Message.notice("layout-decimal-comma-detected", "decimal comma"));
        }
        detected.addAll(heading.detected());
        return detected;
    }
}
