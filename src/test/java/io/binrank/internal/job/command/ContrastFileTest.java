package io.binrank.internal.job.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.binrank.InFolder;
import io.binrank.InputException;
import io.binrank.internal.JavaVocabulary;
import io.binrank.internal.inference.model.Contrast;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.permutation.work.Progress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each file spells, by hand, the matrix that is expected of it. */
class ContrastFileTest extends InFolder {
    private static final double[][] MATRIX = {{1, -1}, {0.5, 0}};

    private final List<String> notes = new ArrayList<>();

    private Contrast read(Path path) {
        try (var context = new ExecutionContext(null, Map.of(), Progress.SILENT, JavaVocabulary.INSTANCE, notes::add)) {
            return ContrastFile.read(path.toString(), context);
        }
    }

    private Contrast read(String text) throws IOException {
        return read(file("c.csv", text.getBytes(UTF_8)));
    }

    private static void assertMatrix(Contrast contrast, String... names) {
        assertThat(contrast.names()).containsExactly(names);
        assertThat(contrast.rows()).isDeepEqualTo(MATRIX);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,b\n1,-1\n0.5,0",
                "a;b\r\n1;-1\r\n0,5;0\r\n",
                "a\tb\r1\t-1\r0,5\t0\r",
                "a|b\n1|-1\n0,5|0\n",
                "\"a\" \"b\"\n  1   -1\n0.5 0 \n",
                "\na,b,\n1,-1,\n,,\n0.5,0,\n",
                "\ufeffsep=;\na;b\n1;-1\n0,5;0\n",
                "sep= \na b\n1 -1\n0,5 0\n"
            })
    void everyDialectGivesTheSameMatrix(String text) throws IOException {
        assertMatrix(read(text), "a", "b");
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,-1\n0.5,0", "1 -1\n.5 0\n", "1;-1;\n0,5;0;\n", "sep=,\n1,-1\n0.5,0"})
    void theHeaderIsOptional(String text) throws IOException {
        assertMatrix(read(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dose", "sep=2", "a|b"})
    void oneColumnIsEnoughWhateverItsName(String name) throws IOException {
        Contrast contrast = read(name + "\n2\n");
        assertThat(contrast.names()).containsExactly(name);
        assertThat(contrast.rows()).isDeepEqualTo(new double[][] {{2}});
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252"})
    void encodingsAreDetectedInsideGzipToo(String encoding) throws IOException {
        byte[] bytes = "Größe,b\n1,-1\n0.5,0\n".getBytes(Charset.forName(encoding));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (var gzip = new GZIPOutputStream(packed)) {
            gzip.write(bytes);
        }
        assertMatrix(read(file("c.csv", bytes)), "Größe", "b");
        assertMatrix(read(file("c.csv.gz", packed.toByteArray())), "Größe", "b");
    }

    @Test
    void aTitleAboveAHeaderIsSkippedWithANote() throws IOException {
        assertMatrix(read("Planned contrasts\n\na,b\n1,-1\n0.5,0\n"), "a", "b");
        assertThat(notes).singleElement().asString().contains("c.csv: skipped 1 row above the header");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "a,b|1,-1||Note: planned # 'Note: planned'. Give 2 numbers",
                "a,b|1,-1|0.5 # '0.5'. Give 2 numbers",
                "Title|1,-1 # '1', '-1'. Give 1 numbers",
                "1,0|a,b|0,1 # 'a', 'b'. Give 2 numbers",
                "v,w|a,b|0,1 # 'a', 'b'. Give 2 numbers",
                "a|b|1 # 'b'. Give 1 numbers",
                "a;b|1,234;0 # '1,234', '0'. Give 2 numbers",
                "a,b|\"1\"5,0 # text follows a closing quote on line 2",
                "a,b # has no rows"
            })
    void noRowIsDroppedOrGuessedAt(String text, String message) throws IOException {
        Path path = file("c.csv", text);
        assertThatThrownBy(() -> read(path)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    @Test
    void aLongFileIsReadToItsEndOrRefused() throws IOException {
        assertThat(read("1,-1\n".repeat(40_000)).rows()).hasNumberOfRows(40_000);
        assertThatThrownBy(() -> read("1,-1\n".repeat(300_000))).hasMessageContaining("limit of 1 MB");
    }

    @Test
    void aWorkbookMustHaveOneFilledSheet() throws IOException {
        assertMatrix(read(workbook(1)), "a", "b");
        assertThatThrownBy(() -> read(workbook(2))).hasMessageContaining("2 filled sheets");
    }

    private Path workbook(int filledSheets) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var book = new Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("Empty");
            for (int s = 0; s < filledSheets; s++) {
                Worksheet sheet = book.newWorksheet("Sheet" + s);
                sheet.value(0, 0, "Planned contrasts");
                sheet.style(3, 4).bold().set();
                for (int c = 0; c < 2; c++) {
                    sheet.value(2, c, c == 0 ? "a" : "b");
                    sheet.value(3, c, MATRIX[0][c]);
                    sheet.value(4, c, MATRIX[1][c]);
                }
            }
        }
        return file("c.xlsx", bytes.toByteArray());
    }
}
