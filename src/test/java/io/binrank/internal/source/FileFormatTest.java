package io.binrank.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.filter.ColumnCensus;
import io.binrank.internal.source.filter.FilterCells;
import io.binrank.internal.source.layout.HeaderDetector;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.source.text.TextLines;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileFormatTest extends InFolder {
    private static final Configuration HADOOP = new Configuration();

    /** A model of a new format: columns that runs of spaces separate. */
    private static final class AlignedRows implements RowReader {
        private final TextLines lines;

        AlignedRows(InputFile file, Configuration hadoop, ReadOptions options) throws IOException {
            lines = new TextLines(file, hadoop, options);
        }

        @Override
        public Object @Nullable [] next() throws IOException {
            String line = lines.next();
            return line == null ? null : line.strip().split(" {2,}", -1);
        }

        @Override
        public void close() throws IOException {
            lines.close();
        }
    }

    private static InputFile listed(Path path) {
        return FileListing.of(List.of(path.toString()), HADOOP, note -> {})
                .files()
                .get(0);
    }

    private Optional<SourceTable> aligned(String text) throws IOException {
        var detector = new HeaderDetector(
                HeaderDetector.Layout.RECORDS, List.of("g", "v"), List.of("v"), List.of(), List.of());
        return SourceTables.readerOf(AlignedRows::new)
                .open(listed(file("t.txt", text)), HADOOP, ReadOptions.DETECT, detector);
    }

    @Test
    void aReaderOfRowsGetsItsHeaderAndDecimalMarkDetected() throws IOException {
        SourceTable table = aligned("Table 1||g    v|a b  1,5|c    2").orElseThrow();
        assertThat(table.names()).containsExactly("g", "v");
        assertThat(new ColumnCensus(
                                List.of("g", "v"),
                                new FilterCells(
                                        table.style(), ZoneOffset.UTC, new MissingCodes(List.of()), UserLabels.NONE),
                                List.of(table),
                                List.of())
                        .sample(List.of(table), new Configuration()).profiles().values().stream()
                                .map(profile -> profile.type().kind()))
                .containsExactly(ColumnType.Kind.TEXT, ColumnType.Kind.DECIMAL);
        assertThat(table.style()).isEqualTo(NumberStyle.COMMA);
        assertThat(table.detected()).singleElement().hasToString("skipped 2 rows above the header");
        assertThat(aligned("")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "t.PARQUET # g,v # PARQUET",
                "t.xlsx # g,v # TEXT",
                "t # g,v # TEXT",
                "t.csv # {\"g\": 1} # JSON",
                "t.dat # HEADER RECORD*******LIBRARY # XPORT"
            })
    void contentOutranksTheExtensionExceptForSparksFormats(String name, String content, FileFormat format)
            throws IOException {
        assertThat(FileFormat.of(listed(file(name, content.getBytes(UTF_8))), HADOOP))
                .isEqualTo(format);
    }

    @Test
    void eachPrimaryNameSelectsItsOwnFormat() {
        assertThat(FileFormat.primaryNames().stream()
                        .map(name -> FileFormat.named(name).orElseThrow()))
                .containsExactlyElementsOf(EnumSet.complementOf(EnumSet.of(FileFormat.FRAME)));
    }
}
