package io.binrank.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.apache.commons.io.function.IORunnable;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that changes during a run gives the result of one of its versions, as a quiet run reads it, or an error. */
class ChangingFilesTest extends InFolder {
    private static final String FAULTY = FaultyFileSystem.FLAGS + "never";
    private static final String CHANGED = "changed while it was being read";
    private static final String OLD = "g,v,n|a,1,1|a,2,1|b,3,1|b,4,1|";

    @AfterEach
    void forgetEvents() {
        FaultyFileSystem.BEFORE_OPENING.clear();
    }

    private static void beforeOpening(int number, IORunnable event) {
        FaultyFileSystem.BEFORE_OPENING.put(FaultyFileSystem.OPENINGS.get() + number, event);
    }

    private static void append(Path file, String text) throws IOException {
        Files.writeString(file, text.replace('|', '\n'), StandardOpenOption.APPEND);
    }

    private Path aged(String name, String text) throws IOException {
        return Files.setLastModifiedTime(file(name, text), FileTime.fromMillis(1_000_000));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "v,g,n|1,b,1|2,b,1|3,a,1|4,a,1|",
                "g,v,n|a,1,1|a,2,1|b,3,1|",
                "g,v,n|a,1,1|a,2",
                "g,v,n|a,1.5,1|a,2.5,1|b,3.5,1|b,4.5,1"
            })
    void aRewrittenFileIsRefusedInAnyPass(String next) throws IOException {
        for (int opening = 2; opening <= 3; opening++) {
            Path file = aged("a.csv", OLD);
            beforeOpening(opening, () -> file("a.csv", next));
            compare("faulty:" + file, FAULTY, "--count n").refused("a.csv " + CHANGED);
        }
    }

    @Test
    void oneOfManyFilesOrOfAJoinIsFound() throws IOException {
        for (int day = 0; day < 6; day++) {
            aged("days/" + day + ".csv", OLD);
        }
        beforeOpening(7, () -> file("days/4.csv", OLD));
        compare("faulty:" + folder.resolve("days"), FAULTY).refused("4.csv " + CHANGED);
        Path people = aged("people.csv", "id,g|1,a|2,b|");
        Path lab = aged("lab.csv", "id,v|1,1|2,2|");
        beforeOpening(3, () -> Files.delete(lab));
        compare("faulty:" + people, "faulty:" + lab, "--join id", FAULTY).refused("lab.csv " + CHANGED);
    }

    /** The remote file is only the cue for changing the local one. */
    @ParameterizedTest
    @ValueSource(strings = {"rewrite", "rename"})
    void aLocalFileCannotHideBehindItsLengthAndTime(String how) throws IOException {
        Path local = aged("a.csv", OLD);
        beforeOpening(
                2,
                () -> Files.move(
                        aged(how.equals("rename") ? "new" : "a.csv", OLD.replace('a', 'c')),
                        local,
                        StandardCopyOption.REPLACE_EXISTING));
        compare(local, "faulty:" + aged("cue.csv", OLD), FAULTY).refused("a.csv " + CHANGED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--master local[2]"})
    void aGrowingLogIsReadToAWholeLine(String where) throws IOException {
        LocalSpark.session();
        String lines = OLD + "a,7,1|b,12,1|".repeat(100_000);
        Path log = aged("log.csv", lines);
        beforeOpening(2, () -> append(log, "a,5,1|b,1"));
        for (int opening = 3; opening < 100; opening++) {
            beforeOpening(opening, () -> append(log, "1"));
        }
        Run run = compare("faulty:" + log, FAULTY, where).succeeded();
        Run whole = compare(file("whole.csv", lines + "a,5,1|"));
        assertThat(List.of(run.at("/rows"), run.at("/analyses")))
                .containsExactly(whole.at("/rows"), whole.at("/analyses"));
        assertThat(run.text("/notices")).contains("input-file-grew");
        assertThat(run.err()).contains("grew");
    }

    @Test
    void aLogThatIsRewrittenDuringItsSecondReadingIsRefused() throws IOException {
        Path log = aged("a.csv", OLD);
        beforeOpening(2, () -> append(log, "a,5,1|b,"));
        int before = FaultyFileSystem.OPENINGS.get();
        assertThat(compare("faulty:" + log, FAULTY).text("counts")).isEqualTo("[[1,1,0,0,1],[0,0,1,1,0]]");
        int last = FaultyFileSystem.OPENINGS.get() - before;
        aged("a.csv", OLD);
        beforeOpening(2, () -> append(log, "a,5,1|b,"));
        beforeOpening(last, () -> file("a.csv", OLD + "a,6,1|b,7,1|"));
        compare("faulty:" + log, FAULTY).refused(CHANGED);
    }

    @Test
    void savedCountsThatAreOverwrittenAreRefused() throws IOException {
        Path saved = folder.resolve("saved");
        Path other = folder.resolve("other");
        Run.of("count --group g --value v", file("a.csv", OLD), "--output", saved)
                .succeeded();
        Run.of("count --group g --value v", file("b.csv", OLD.replace("a,1", "a,9")), "--output", other)
                .succeeded();
        Files.setLastModifiedTime(saved.resolve("counts.csv"), FileTime.fromMillis(1_000_000));
        beforeOpening(
                2,
                () -> Files.copy(
                        other.resolve("counts.csv"), saved.resolve("counts.csv"), StandardCopyOption.REPLACE_EXISTING));
        compare("faulty:" + saved, FAULTY).refused("counts.csv " + CHANGED);
    }

    /** The condition itself rewrites the file, on an executor. */
    @ParameterizedTest
    @ValueSource(strings = {"FILE", "FILE --input-format org.apache.spark.sql.json", "--sql"})
    void filesThatSparkReadsAreWatchedToo(String input) throws IOException {
        String records = "{'g':'a','v':1}|{'g':'b','v':2}|".replace('\'', '"');
        String file = file("a b/a.json", records).toString();
        LocalSpark.session()
                .udf()
                .register(
                        "rewrites",
                        functions.udf(
                                (UDF1<String, Boolean>) group -> {
                                    Files.writeString(Path.of(file), records.replace('|', '\n'));
                                    return true;
                                },
                                DataTypes.BooleanType));
        List<String> source = input.equals("--sql")
                ? List.of(input, "SELECT * FROM json.`" + file + "`")
                : Run.words(input).stream()
                        .map(word -> word.replace("FILE", file))
                        .toList();
        compare(source, "--where rewrites(g)").refused("a.json " + CHANGED);
    }
}
