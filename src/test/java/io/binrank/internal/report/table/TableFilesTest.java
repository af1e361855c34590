package io.binrank.internal.report.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The table that is handed on. */
class TableFilesTest extends InFolder {
    private Path described(String name) throws IOException {
        Path input = file(
                "in.csv",
                "county,v,n|01001,<1,40|01001,2.5,9|=1+1,<1,30|=1+1,3,2|_x0041_ & <b>,1.5,30|_x0041_ & <b>,4,8");
        Run.of(
                        "describe",
                        input,
                        "--group county --value v --count n --threshold 2 --suppress-below 5 --output",
                        folder.resolve(name))
                .succeeded();
        return folder.resolve(name);
    }

    @Test
    void labelsStayTextAndBoundsAreWrittenAsPeopleDo() throws IOException {
        Path out = described("out");
        // R: prop.test(9, 49, correct = FALSE) gives 9.98% to 31.36%.
        assertThat(Files.readString(out.resolve("table.csv")))
                .contains("\n01001,49,9,18.4,10.0,31.4,", ",<1,", "\n'=1+1,32,[c],[c],");
        try (FileSystem book = FileSystems.newFileSystem(out.resolve("table.xlsx"))) {
            assertThat(Files.readString(book.getPath("xl/sharedStrings.xml")))
                    .contains(">01001<", ">=1+1<", ">_x005F_x0041_ &amp; &lt;b&gt;<", ">&lt;1<", "[c] Withheld.");
            assertThat(Files.readString(book.getPath("xl/worksheets/sheet1.xml")))
                    .contains("<v>18.4</v>")
                    .doesNotContain("<f>");
        }
    }

    @Test
    void theSameTableHasTheSameBytes() throws IOException {
        assertThat(described("first").resolve("table.xlsx"))
                .hasSameBinaryContentAs(described("second").resolve("table.xlsx"));
    }
}
