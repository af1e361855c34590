package io.binrank.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with several series of bands, RDB files, and rows that are no part of a header. */
class AgencyLayoutTest extends InFolder {
    private static final String TWO_SERIES =
            "g,v,n|F,0-17,20|F,18-44,90|F,45+,1210|M,0-17,35|M,18-44,180|M,45+,1330|F,0-44,110|M,0-44,215";

    @ParameterizedTest
    @ValueSource(strings = {"compare", "compare --cuts 45", "hazards --cuts 45"})
    void bandsThatAreSumsAreRefused(String command) throws IOException {
        Run.of(command, "--group g --value v --count n", file("t.csv", TWO_SERIES))
                .refused("'0-44'", "sums", "--where");
    }

    @Test
    void oneSeriesIsAnalysed() throws IOException {
        assertThat(compare(file("t.csv", TWO_SERIES), "--count n --where v<>'0-44'")
                        .number("n"))
                .isEqualTo(2865);
        Path wide = file("w.csv", "g,Y_LT5,Y5-9,Y_LT10,Y_GE10|a,200,310,510,90|b,150,420,570,75");
        Run.of("compare --wide", wide).refused("'Y_LT10'", "--levels");
        assertThat(Run.of("compare --wide --json --levels Y_LT5,Y5-9,Y_GE10", wide)
                        .number("n"))
                .isEqualTo(1245);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '"',
            value = {
                "0-17,18-29,30-49,50+,18-44 # # '18-44'",
                "0-17,18-29,30-49,50+,18-44 # --cuts 18,50 # '18-44'",
                "18-29,30-49,50+,15-64 # # '15-64'",
                "<1,1-4,5-14,0-17,18-64,65+ # # '5-14', '1-4', '<1'",
                "0,1-4,5-14,15+,10-19 # # '10-19'",
                "<5,5-9,10+,<3.5,3.5-9.9 # #",
                "0-17,18-64,65+,0-14,15-44,45+ # #",
                "<1,<3.3,1.2,2.5,4.1,7.5 # #",
                "<=0.25,=0.5,=1,>1 # #",
                "<=0.5,<=1,=2,>2 # #",
                "<1,<5,2,3,7,9 # #"
            })
    void bandsBesideASeriesWarn(String bands, String flags, String named) throws IOException {
        Random random = new Random(3);
        StringBuilder rows = new StringBuilder("g,v,n");
        for (String group : List.of("a", "b")) {
            Arrays.stream(bands.split(","))
                    .forEach(band -> rows.append("|" + group + "," + band + "," + (10 + random.nextInt(900))));
        }
        String said = compare(file("t.csv", rows.toString()), "--count n", flags == null ? "" : flags)
                .succeeded()
                .err();
        assertThat(said.contains(named == null ? "counted twice" : "has " + named + ". If those"))
                .as(said)
                .isEqualTo(named != null);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,18-44,700",
                "a,18-49,905",
                "a,0-14,200|a,15-44,610|a,45+,2350|b,0-14,100|b,15-44,420|b,45+,2060"
            })
    void bandsOfOneGroupAndSumsThatNearlyAgreeWarn(String more) throws IOException {
        String series =
                "g,v,n|a,0-17,250|a,18-29,300|a,30-49,600|a,50+,2000|b,0-17,120|b,18-29,200|b,30-49,450|b,50+,1800|";
        assertThat(compare(file("t.csv", series + more), "--count n")
                        .succeeded()
                        .err())
                .contains("counted twice", "--strata");
    }

    @Test
    void groupsMayHaveTheirOwnLimits() throws IOException {
        assertThat(compare(file("t.csv", "g,v,n|a,<1,20|a,5-9,9|a,10+,4|b,<5,30|b,5-9,7|b,10+,8"), "--count n")
                        .succeeded()
                        .err())
                .doesNotContain("counted twice");
    }

    @Test
    void singleYearsAddUpToTheirBand() throws IOException {
        Path years =
                file("t.csv", "g,v,n|a,0,100|a,1,120|a,2,90|a,0-2,310|a,3+,50|b,0,80|b,1,85|b,2,70|b,0-2,235|b,3+,9");
        compare(years, "--count n").refused("sums");
        compare(years, "--count n --cuts 3").refused("sums");
    }

    /** A table of two series of bands, each over a population that is drawn anew or is the first. */
    private Path twoSeries(Random random, boolean samePeople, LongUnaryOperator published) throws IOException {
        StringBuilder rows = new StringBuilder("g,v,n");
        long[][] ages = new long[4][60];
        for (List<Integer> starts : List.of(List.of(0, 5, 15, 25, 45, 60), List.of(0, 18, 30, 50, 60))) {
            for (int group = 0; group < ages.length; group++) {
                for (int age = 0; age < 60 && (!samePeople || starts.size() == 6); age++) {
                    ages[group][age] = Math.round(400 + 20 * random.nextGaussian());
                }
                for (int b = 1; b < starts.size(); b++) {
                    long count = Arrays.stream(ages[group], starts.get(b - 1), starts.get(b))
                            .sum();
                    rows.append("|" + group + "," + starts.get(b - 1) + "-" + (starts.get(b) - 1) + ","
                            + published.applyAsLong(count));
                }
            }
        }
        return file("t.csv", rows.toString());
    }

    @Test
    void seriesThatCrossAreFoundEvenIfRounded() throws IOException {
        Random random = new Random(1);
        compare(twoSeries(random, true, count -> count), "--count n").refused("sums");
        compare(twoSeries(random, true, count -> (count + 2) / 5 * 5), "--count n")
                .refused("sums");
    }

    /** Sources of equal expected size are the worst case. By Markov's inequality, under 1% of them are refused. */
    @Test
    void independentSourcesAreSeldomRefused() throws IOException {
        Random random = new Random(2);
        int refused = 0;
        for (int study = 0; study < 40; study++) {
            refused += compare(twoSeries(random, false, count -> count), "--count n")
                                    .status()
                            == 0
                    ? 0
                    : 1;
        }
        assertThat(refused).isLessThanOrEqualTo(1);
    }

    @Test
    void anRdbFileIsReadBelowAnyNumberOfComments() throws IOException {
        String comments = "# A comment, with commas, that says \"more\" of each site of the file.|".repeat(2500);
        Run run = compare(file("t.rdb", comments + "agency\tg\tv|5s\t15s\t14n|XX\ta\t2.5|XX\tb\t3"));
        assertThat(run.text("/rows.read")).isEqualTo("2");
        assertThat(run.err()).contains("line of formats");
        assertThat(compare(file("u.csv", "g,v|1d,5s|2d,10s"), "--levels 5s,10s").number("n"))
                .isEqualTo(2);
    }

    @Test
    void aFirstRowWithoutCountsIsNoHeader() throws IOException {
        Run.of(
                        "compare --wide --group District --by Year",
                        file("a.csv", "District,Year,0-4,5+|North,2024,,|North,2025,14,3|South,2025,9,8"))
                .refused("line 2", "not a count");
        Run.of("compare --wide", file("b.csv", "District,0-4,5+|North,,|East,14,3|South,9,8"))
                .refused("line 2");
        Run.of("compare --wide", file("c.csv", ",0-4,5+|North,,|East,14,3|South,9,8"))
                .refused("line 2");
        assertThat(Run.of(
                                "compare --wide --json --group Clinic",
                                file("d.csv", "age,0-4,5+|Clinic,,|East,14,3|South,9,8"))
                        .number("n"))
                .isEqualTo(34);
    }
}
