package io.binrank.internal.aggregate.saved;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SavedCountsTest extends InFolder {
    private static final Path FIXTURE = Path.of("src/test/resources/saved");
    private static final String COLUMNS = "--group g --value v";

    private Path day(int seed) throws IOException {
        Random random = new Random(seed);
        return file(
                "day" + seed + ".csv",
                "site,g,v"
                        + IntStream.range(0, 80)
                                .mapToObj(i -> "|s" + random.nextInt(2) + ",g" + random.nextInt(3) + ","
                                        + (i % 9 == 0 ? "" : random.nextInt(20)))
                                .collect(Collectors.joining()));
    }

    private Path saved(String name, Object... arguments) {
        Run.of("count --output", folder.resolve(name), Run.words(arguments)).succeeded();
        return folder.resolve(name);
    }

    private static Run test(Object... arguments) {
        return Run.of("compare --json --resamples 1000", Run.words(arguments));
    }

    /** The fixture was written by the first release, and must never be written again. */
    @Test
    void version1OpensWhole() {
        assertThat(test(FIXTURE.resolve("version-1")).succeeded().out())
                .isEqualTo(test(
                                FIXTURE.resolve("records.csv"),
                                "--group arm --value dose,pain --by site --strata sex --cuts 5,10")
                        .out());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "--cuts 5,10,15", "--cuts 5,10 --closed right --by site", "--strata site", "--groups g2,g0"})
    void savedDaysAddUpToTheirRecords(String flags) throws IOException {
        Path first = saved("days/1", day(1), COLUMNS, flags);
        Path second = saved("days/2", day(2), COLUMNS, flags);
        String expected = test(day(1), day(2), COLUMNS, flags).succeeded().out();
        assertThat(test(first, second).out()).isEqualTo(expected);
        assertThat(test(folder.resolve("days"), COLUMNS, flags).out()).isEqualTo(expected);
        assertThat(test(saved("both", first, second)).out()).isEqualTo(expected);
    }

    @Test
    void cutsCanBeCoarsenedAndColumnsAddedUpOrGivenOtherRoles() throws IOException {
        Path fine = saved("fine", day(1), COLUMNS, "--cuts 5,10,15 --closed right --by site");
        Path other = saved("other", day(2), COLUMNS, "--cuts 2,10 --closed right --by site");
        Run pooled = test(fine, other, COLUMNS, "--cuts 10");
        assertThat(pooled.out())
                .isEqualTo(test(day(1), day(2), COLUMNS, "--cuts 10 --closed right")
                        .succeeded()
                        .out());
        assertThat(pooled.err()).contains("added up over 'site'");
        assertThat(test(fine, "--strata site --groups g0,g1").text("tests"))
                .isEqualTo(test(day(1), COLUMNS, "--cuts 5,10,15 --closed right --strata site --groups g0,g1")
                        .text("tests"));
        assertThat(Run.of("hazards --json --value v --factor g,site", fine).text("coefficients"))
                .isEqualTo(Run.of("hazards --json --value v --factor g,site --cuts 5,10,15 --closed right", day(1))
                        .text("coefficients"));
        test(fine, other).refused("do not add up", "5,10,15", "2,10");
        test(fine, "--cuts 7").refused("cannot be split");
        test(fine, "--cuts 10 --closed left").refused("closed right");
    }

    @Test
    void labelsLevelsAndOrderSurvive() throws IOException {
        Path wide = file("w.csv", "g;<2,5;2,5-4,9;5+|z;1;2;3|-1+1;0;0;0|'=a;4;5;6");
        assertThat(test(saved("wide", wide, "--wide")).out())
                .isEqualTo(test(wide, "--wide").succeeded().out());
        Path words = file("l.csv", "g,v|a,high|b,low|b,high");
        assertThat(test(saved("words", words, COLUMNS, "--levels low,mid,high")).text("levels"))
                .isEqualTo("['low','mid','high']");
        Path quantiles = saved("quantiles", day(1), COLUMNS, "--cuts quantiles:4");
        assertThat(test(quantiles).text("counts"))
                .isEqualTo(test(day(1), COLUMNS, "--cuts quantiles:4").text("counts"));
    }

    @Test
    void plainSparkReadsThem() throws IOException {
        Dataset<Row> cells = LocalSpark.session()
                .read()
                .option("header", true)
                .csv(saved("s", day(1), COLUMNS).toString());
        assertThat(cells.selectExpr("sum(cast(count AS LONG))").first().getLong(0))
                .isEqualTo(71);
    }

    @Test
    void theSameRecordsAreNeverAddedTwice() throws IOException {
        Path first = saved("a", day(1), COLUMNS);
        test(first, first).refused("twice");
        test(first, saved("again", day(1), COLUMNS)).refused("same counts");
        test(first, saved("year", first, saved("b", day(2), COLUMNS))).refused("same counts");
    }

    @Test
    void whatDoesNotAddUpIsRefused() throws IOException {
        Path first = saved("a", day(1), COLUMNS);
        test(first, day(2), COLUMNS).refused("not a folder of saved counts");
        test(first, saved("b", day(2), COLUMNS, "--by site")).refused("do not add up");
        test(first, "--where v>3").refused("--where");
        test(first, "--value w").refused("'w'", "'v'");
        Run.of("paired --value v,w", first).refused("apart");
        Run.of("count", day(1), COLUMNS).refused("--output");
    }

    @Test
    void aFolderThatIsNotWholeIsRefused() throws IOException {
        Path saved = saved("days/a", day(1), COLUMNS);
        List<String> lines = Files.readAllLines(saved.resolve("counts.csv"));
        Files.write(saved.resolve("counts.csv"), lines.subList(0, lines.size() - 1));
        test(saved).refused("does not hold the counts");
        Path manifest = saved.resolve("_binrank.json");
        Files.writeString(manifest, "{\"format_version\": 4}");
        test(saved).refused("format version 4", "newer");
        Files.writeString(manifest, "{\"format_version\": 1}");
        test(saved).refused("damaged");
        Files.delete(saved.resolve("_SUCCESS"));
        Files.delete(saved.resolve("counts.csv"));
        test(saved.getParent()).refused("unfinished");
    }
}
