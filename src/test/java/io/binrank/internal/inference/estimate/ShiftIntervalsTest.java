package io.binrank.internal.inference.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The interval of a shift, on values so far apart that a critical value which is off by one moves its ends. */
class ShiftIntervalsTest extends InFolder {
    private static String rows(int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(i -> row.apply(i) + "|").collect(Collectors.joining());
    }

    private void hasInterval(String table, String flags, double low, double high) throws IOException {
        Run run = compare(file("t.csv", table), "--pairs all", flags);
        assertThat(new double[] {run.number("pairs.0.shift_interval.0"), run.number("pairs.0.shift_interval.1")})
                .containsExactly(low, high);
    }

    /** R's {@code wilcox.test(conf.int = TRUE)}, which is exact if both groups have under 50 records. */
    @ParameterizedTest
    @CsvSource({
        "4, 4, 0.05, -99.5, 62.5",
        "5, 9, 0.05, -511.5, 16.5",
        "12, 3, 0.05, -4.5, 688.5",
        "3, 3, 0.1001, -44.5, 27.5",
        "2, 5, 0.2, -169.5, -0.5",
        "7, 20, 0.01, -2753.5, -23.5",
        "49, 49, 0.05, -4811.5, 172.5",
        "50, 6, 0.05, 908.5, 9483.5",
        "6, 50, 0.05, -14996.5, -1556.5",
    })
    void withoutTies(int a, int b, double alpha, double low, double high) throws IOException {
        hasInterval(
                "g,v|" + rows(a, i -> "a," + 7 * i * i) + rows(b, i -> "b," + (11 * i * i + 0.5)),
                "--alpha " + alpha,
                low,
                high);
    }

    /** R's {@code wilcox.test(conf.int = TRUE, exact = FALSE)}. */
    @Test
    void withTiesInEachGroup() throws IOException {
        hasInterval(
                "g,v|" + rows(60, i -> "a," + (i < 24 ? 0 : 7 * i * i))
                        + rows(60, i -> "b," + ((i < 30 ? 2000 : 11 * i * i) + 0.5)),
                "",
                -5083.5,
                -2000.5);
    }

    /** Brute force in R: van Elteren's z from the ranks of the shifted values, between each two neighbouring differences. */
    @Test
    void inStrataOfUnequalSize() throws IOException {
        hasInterval(
                "s,g,v|"
                        + rows(
                                90,
                                i -> (i < 12 ? 0 : i < 36 ? 1 : 2)
                                        + (i % 3 == 0 ? ",a," + (7 * i * i % 997 + 0.5) : ",b," + 7 * i * i % 997)),
                "--strata s",
                -290.5,
                -56.5);
    }
}
