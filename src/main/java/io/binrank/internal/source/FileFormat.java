package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.source.columnar.OrcStripes;
import io.binrank.internal.source.columnar.ParquetGroups;
import io.binrank.internal.source.dataset.DataSetFormat;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.frame.FrameFile;
import io.binrank.internal.source.layout.HeaderDetector;
import io.binrank.internal.source.text.JsonFile;
import io.binrank.internal.source.text.TextFile;
import io.binrank.internal.source.workbook.Workbook;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/**
 * The registry of file formats. Each has a reader, names that are also its extensions, and any regular expressions for
 * its magic bytes. To add one, implement {@link RowReader} and add a line such as
 * {@code MARKDOWN(SourceTables.readerOf(MarkdownRows::new), List.of("md"))}.
 */
@Internal
@SuppressWarnings("ImmutableEnumChecker") // The readers have no state, and the lists are unmodifiable.
public enum FileFormat {
    TEXT(TextFile::open, List.of("csv", "tsv")),
    EXCEL(Workbook::open, List.of("xlsx", "xlsm", "excel"), "PK\\x03\\x04"),
    SAS(DataSetFormat.SAS7BDAT, List.of("sas7bdat", "sas"), "\\x00{12}\\xc2\\xea\\x81\\x60"),
    XPORT(DataSetFormat.XPORT, List.of("xpt", "xport"), "HEADER RECORD\\*{7}LIB"),
    SPSS(
            DataSetFormat.SPSS,
            List.of("sav", "zsav", "spss"),
            "\\$FL[23]@\\(#\\)",
            "(?s)\\$FL[23].{60}[\\x00\\x02\\x03]\\x00\\x00"),
    STATA(DataSetFormat.STATA, List.of("dta", "stata"), "<stata_dta>", "[\\x66-\\x73][\\x00-\\x02]\\x01"),
    PARQUET(ParquetGroups::table, List.of("parquet"), "PAR1[\\x15\\x00]"),
    ORC(OrcStripes::table, List.of("orc"), "(?s)ORC.*?[\\x00-\\x08\\x0e-\\x19]"),
    JSON(JsonFile::open, List.of("json", "jsonl", "ndjson"), "(?:\\xef\\xbb\\xbf)?\\s*(?:\\[\\s*)?\\{\\s*\""),
    FRAME(FrameFile::open, List.of(), "binrank-frame\\x00");

    /** Finds the table in a file of one format. */
    @FunctionalInterface
    public interface Reader {
        /** The table's columns and splits, or nothing if the file is empty. */
        Optional<SourceTable> open(InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector detector)
                throws IOException;
    }

    final Reader reader;
    private final List<String> names;
    private final List<Pattern> magic;

    FileFormat(Reader reader, List<String> names, String... magic) {
        this.reader = reader;
        this.names = names;
        this.magic = Arrays.stream(magic).map(Pattern::compile).toList();
    }

    /** The first name of each format, for help texts. */
    public static List<String> primaryNames() {
        return Arrays.stream(values())
                .flatMap(format -> format.names.stream().limit(1))
                .toList();
    }

    /** The format that has this name or extension. */
    public static Optional<FileFormat> named(String name) {
        return Arrays.stream(values())
                .filter(format -> format.names.contains(name.toLowerCase(Locale.ROOT)))
                .findFirst();
    }

    /**
     * Detects a file's format. Those that Spark writes go by extension, which saves opening many files twice. Otherwise magic bytes
     * decide, then the extension of a format that has no magic bytes, and what is left is delimited text.
     */
    public static FileFormat of(InputFile file, Configuration hadoop) {
        Optional<FileFormat> ofSpark = byExtension(file.name()).filter(FileFormat::hasSparkSource);
        if (ofSpark.isPresent()) {
            return ofSpark.get();
        }
        try (InputStream stream = file.content(hadoop)) {
            String head = new String(stream.readNBytes(512), StandardCharsets.ISO_8859_1);
            ForeignFormats.refuse(file, head);
            return Arrays.stream(values())
                    .filter(format -> format.magic.stream()
                            .anyMatch(start -> start.matcher(head).lookingAt()))
                    .findFirst()
                    .or(() -> byExtension(file.uncompressedName()).filter(format -> format.magic.isEmpty()))
                    .orElse(TEXT);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** Whether Spark has a source of the constant's name, for options and filters that only Spark understands. */
    public boolean hasSparkSource() {
        return this == PARQUET || this == ORC || this == JSON;
    }

    /** Whether a file of this format is valid when cut at any line end, as a log is. */
    public boolean hasLines() {
        return this == TEXT || this == JSON;
    }

    private static Optional<FileFormat> byExtension(String name) {
        return named(name.substring(name.lastIndexOf('.') + 1));
    }
}
