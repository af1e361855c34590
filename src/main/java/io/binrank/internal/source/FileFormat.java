package io.binrank.internal.source;

import io.binrank.InputException;
import io.binrank.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** The formats of files. Spark reads some, and binrank's own strict readers the others. */
@Internal
public enum FileFormat {
    /** Apache Parquet. */
    PARQUET("PAR1[\\x15\\x00]", "parquet"),
    /** Apache ORC. */
    ORC("ORC[\\x00-\\x08\\x0b\\x0e-\\x1f\\x80-\\xff]", "orc"),
    /** An object on each line, or an array of objects. */
    JSON("(?:\\xef\\xbb\\xbf)?\\s*(?:\\[\\s*)?\\{\\s*\"", "json", "jsonl", "ndjson"),
    /** An Excel workbook. */
    EXCEL("PK\\x03\\x04", "xlsx", "xlsm", "excel"),
    /** A SAS data set. */
    SAS("\\x00{12}\\xc2\\xea\\x81\\x60", "sas7bdat", "sas"),
    /** A SAS transport file. */
    XPORT("HEADER RECORD\\*{7}LIB", "xpt", "xport"),
    /** Delimited text, which is whatever is nothing else. */
    TEXT("", "csv", "tsv");

    private final String start;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> names;

    FileFormat(String start, String... names) {
        this.start = start;
        this.names = List.of(names);
    }

    /** The format that has this name or extension. */
    public static Optional<FileFormat> named(String name) {
        return Arrays.stream(values())
                .filter(format -> format.names.contains(name.toLowerCase(Locale.ROOT)))
                .findFirst();
    }

    /** The format of a file. Spark's formats go by extension, which saves opening many files; the rest by content. */
    public static FileFormat of(InputFile file, Configuration hadoop) {
        Optional<FileFormat> byName = named(file.name().substring(file.name().lastIndexOf('.') + 1));
        if (byName.isPresent() && byName.get().isReadBySpark()) {
            return byName.get();
        }
        try (InputStream stream = file.content(hadoop)) {
            String head = new String(stream.readNBytes(256), StandardCharsets.ISO_8859_1);
            if (head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
                throw InputException.of(
                        "%s is an old .xls workbook, or one with a password. Save it as .xlsx without one.",
                        file.name());
            }
            return Arrays.stream(values())
                    .filter(format ->
                            Pattern.compile(format.start).matcher(head).lookingAt())
                    .findFirst()
                    .orElseThrow();
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** Whether Spark's own reader is used. */
    public boolean isReadBySpark() {
        return this == PARQUET || this == ORC || this == JSON;
    }
}
