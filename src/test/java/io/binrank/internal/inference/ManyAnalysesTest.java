package io.binrank.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ManyAnalysesTest extends InFolder {
    /** Site 0 has a large effect, site 1 one group, and the rest nothing. */
    private Path sites(String name, int from, int to) throws IOException {
        StringBuilder text = new StringBuilder("site,g,v,n");
        for (int site = from; site < to; site++) {
            Random random = new Random(site);
            for (int cell = 0; cell < (site == 1 ? 4 : 12); cell++) {
                text.append("|")
                        .append(site)
                        .append(",g")
                        .append(cell / 4)
                        .append(",")
                        .append(cell % 4)
                        .append(",")
                        .append(40 + random.nextInt(15) + (site == 0 && cell == 11 ? 150 : 0));
            }
        }
        return file(name, text.toString());
    }

    private static Run bySite(Object... arguments) {
        return Run.of("compare --group g --value v --count n --by site", Run.words(arguments));
    }

    @Test
    void aRawPValueIgnoresTheOtherAnalysesAndTheWorkers() throws IOException {
        Path all = sites("all.csv", 0, 30);
        Run many = bySite(all, "--json --pairs all --adjust max-t --resamples 2000");
        Run alone = bySite(sites("one.csv", 7, 8), "--json --pairs all --adjust max-t --resamples 2000");
        assertThat(many.text("/analyses.7.tests.0.p_value")).isEqualTo(alone.text("tests.0.p_value"));
        assertThat(many.text("/analyses.7.pairs")).isEqualTo(alone.text("pairs"));
        LocalSpark.session();
        assertThat(bySite(all, "--json --pairs all --adjust max-t --resamples 2000 --master local[2]")
                        .out())
                .isEqualTo(many.out());
    }

    @Test
    void anUndefinedAnalysisKeepsItsReasonAndIsNoPartOfTheFamily() throws IOException {
        Run run = bySite(sites("all.csv", 0, 30), "--json --adjust-by bonferroni");
        assertThat(run.text("/analyses.1.reason")).contains("one group");
        assertThat(run.text("tests.0.p_method")).isEqualTo("tail");
        assertThat(run.number("tests.0.log10_p_adjusted") - run.number("tests.0.log10_p"))
                .isCloseTo(Math.log10(29), within(1e-12));
        assertThat(run.at("tests.0.null_distribution.probability").getAsJsonArray())
                .isNotEmpty();
    }

    @Test
    void textSummarisesALargeRunWithTheStrongestFirst() throws IOException {
        List<String> lines = bySite(sites("all.csv", 0, 300), "--p asymptotic")
                .succeeded()
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSizeLessThan(30);
        assertThat(lines.get(0))
                .contains("300 analyses, 1 of them undefined", "1 after adjustment by the Benjamini-Hochberg method");
        assertThat(lines.get(3).strip()).startsWith("0 ");
    }

    @Test
    void aRefusalNamesItsAnalysis() throws IOException {
        bySite(sites("all.csv", 0, 3), "--p exact --exact-budget 10").refused("site=0", "--p monte-carlo");
    }
}
