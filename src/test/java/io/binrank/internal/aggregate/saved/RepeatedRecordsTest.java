package io.binrank.internal.aggregate.saved;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import io.binrank.internal.source.listing.FileListing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts without clusters give the result of their records, or are refused. */
class RepeatedRecordsTest extends InFolder {
    private static final String DESIGN = "--survey-weight w --survey-strata s";

    /** A file of some of the columns of the people with these numbers. */
    private Path people(String name, String columns, int from, int to) throws IOException {
        StringBuilder text = new StringBuilder("id," + columns);
        for (int id = from; id < to; id++) {
            Map<String, Integer> cells = Map.of("g", id % 2, "v", id * id % 11, "w", 1 + id % 7, "s", id % 3);
            text.append("|" + id);
            Stream.of(columns.split(",", -1)).forEach(column -> text.append("," + cells.get(column)));
        }
        return file(name + ".csv", text + "|");
    }

    private Path saved(String name, Object... arguments) {
        Run.of("count --group g --value v --output", folder.resolve(name), Run.words(arguments))
                .succeeded();
        return folder.resolve(name);
    }

    /** The folder as release 0.2.0 wrote it. */
    private static Path old(Path saved) throws IOException {
        Path manifest = saved.resolve(FileListing.MANIFEST);
        Files.writeString(
                manifest, Files.readString(manifest).replace("versions", "x").replace("contents", "y"));
        return saved;
    }

    private static void assertSame(Run saved, Run records) {
        assertThat(saved.text("tests")).isEqualTo(records.text("tests"));
    }

    @ParameterizedTest
    @ValueSource(strings = {DESIGN, "--survey-weight w"})
    void partsJoinedToOneFileNeedClusters(String design) throws IOException {
        Path people = people("people", "g,w,s", 0, 60);
        Path first = people("labs/1", "v", 0, 30);
        Path second = people("labs/2", "v", 30, 50);
        Path a = saved("a", people, first, "--join id", design);
        Path b = saved("b", people, second, "--join id", design);
        compare(a, b).refused("joined to the same file", "--cluster");
        compare(a, saved("c", people("copy", "g,w,s", 0, 60), second, "--join id", design))
                .refused("--cluster");
        compare(old(a), old(b)).refused("--cluster");
        String named = design + " --join id --cluster id";
        assertSame(
                compare(saved("d", people, first, named), saved("e", people, second, named)),
                compare(people, folder.resolve("labs"), named));
    }

    @Test
    void aSharedFileThatIsInNoDesignIsHarmless() throws IOException {
        Path groups = people("groups", "g", 0, 90);
        Path a = saved("a", groups, people("labs/1", "v,w,s", 0, 30), "--join id", DESIGN);
        Path b = saved("b", groups, people("labs/2", "v,w,s", 30, 60), "--join id", DESIGN);
        Run records = compare(groups, folder.resolve("labs"), "--join id", DESIGN);
        assertSame(compare(a, b), records);
        assertSame(compare(old(a), old(b)), records);
    }

    @Test
    void daysThatWereWrittenToOneNameAddUp() throws IOException {
        Path a = saved("a", people("today", "g,v,w,s", 0, 30), DESIGN);
        Path b = saved("b", people("today", "g,v,w,s", 30, 60), DESIGN);
        assertSame(compare(a, b), compare(people("all", "g,v,w,s", 0, 60), DESIGN));
        Path c = saved("c", people("people", "g,w,s", 0, 30), people("lab", "v", 0, 20), "--join id", DESIGN);
        Path d = saved("d", people("people", "g,w,s", 30, 60), people("lab", "v", 30, 50), "--join id", DESIGN);
        assertThat(compare(c, d).succeeded().out()).contains("a file of the same name");
        assertSame(compare(c, d), compare(old(c), old(d)));
    }

    @Test
    void overlappingInputsAndFilteredCopiesAreRefused() throws IOException {
        Path middle = people("2", "g,v,w,s", 30, 60);
        compare(
                        saved("a", people("1", "g,v,w,s", 0, 30), middle, DESIGN),
                        saved("b", middle, people("3", "g,v,w,s", 60, 90), DESIGN))
                .refused("the same file", "--cluster");
        compare(
                        saved("c", middle, DESIGN, "--where id<45"),
                        saved("d", people("copy", "g,v,w,s", 30, 60), DESIGN, "--where id>44"))
                .refused("parts of one input");
    }
}
