package io.binrank.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinaryFilesTest extends InFolder {
    private static final Path SAS = Path.of("src/test/resources/sas");

    @ParameterizedTest
    @ValueSource(strings = {"v5.xpt", "v8.xpt", "lead.sas7bdat"})
    void sasFilesGiveTheRowsThatHavenWrote(String name) throws IOException {
        String flags = "compare --group arm --value lead --cuts 0.1,2.5,10 --json";
        Run run = Run.of(flags, SAS.resolve(name));
        assertThat(run.text("counts")).isEqualTo("[[0,1,1,0],[0,0,2,1]]");
        assertThat(run.text("/rows.excluded")).isEqualTo("{'missing value':1}");
        byte[] bytes = Files.readAllBytes(SAS.resolve(name));
        int kept = name.endsWith("xpt") ? bytes.length - 50 : bytes.length - 4000;
        Run.of(flags, file(name, Arrays.copyOf(bytes, kept))).refused(name);
    }

    private Path workbook(Consumer<Workbook> content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var workbook = new Workbook(bytes, "test", "1.0")) {
            content.accept(workbook);
        }
        return file("t.xlsx", bytes.toByteArray());
    }

    private static void fill(Worksheet sheet, String rows) {
        String[] lines = rows.split("\\|");
        for (int r = 0; r < lines.length; r++) {
            String[] cells = lines[r].split(",");
            for (int c = 0; c < cells.length && !lines[r].isEmpty(); c++) {
                if (cells[c].matches("[\\d.]+")) {
                    sheet.value(r, c, Double.valueOf(cells[c]));
                } else {
                    sheet.value(r, c, cells[c]);
                }
            }
        }
    }

    @Test
    void theTableIsFoundAmongSheetsTitlesAndNotes() throws IOException {
        Path path = workbook(book -> {
            fill(book.newWorksheet("About"), "A survey of lead");
            fill(book.newWorksheet("Data"), "Table 1||g,v|a,0.29999999999999993|a,<0.1|b,7||Source: the county");
        });
        Run run = compare(path, "--cuts 0.3");
        assertThat(run.text("counts")).isEqualTo("[[1,1],[0,1]]");
        assertThat(run.err()).contains("sheet 'Data'");
    }

    @Test
    void twoFittingSheetsNeedTheFlag() throws IOException {
        Path path = workbook(book -> {
            fill(book.newWorksheet("2020"), "g,<5,5+|a,1,2|b,3,4");
            fill(book.newWorksheet("2021"), "g,<5,5+|a,5,6|b,7,8");
        });
        Run.of("compare --wide", path).refused("--sheet");
        assertThat(Run.of("compare --wide --json --sheet 2021", path).text("counts"))
                .isEqualTo("[[5,6],[7,8]]");
    }

    @Test
    void aLabelThatExcelTurnedIntoADateIsNoNumber() throws IOException {
        Path path = workbook(book -> {
            var sheet = book.newWorksheet("Data");
            fill(sheet, "g,v|a,1|b,45421");
            sheet.style(2, 1).format("d-mmm").set();
        });
        compare(path).refused("2024-05-09");
    }

    @Test
    void aWorkbookThatUnpacksEnormouslyIsRefused() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            byte[] block = "<si><t>a</t></si>".repeat(1 << 16).getBytes(StandardCharsets.UTF_8);
            for (int i = 0; i < 70; i++) {
                zip.write(block);
            }
        }
        compare(file("t.xlsx", bytes.toByteArray())).refused("unpacks past the limit");
    }
}
