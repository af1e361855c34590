package io.binrank.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Reference;
import io.binrank.Run;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.inference.hazards.HazardsFit;
import io.binrank.inference.paired.PairedTest;
import io.binrank.internal.table.Interval;
import io.binrank.table.CountTable;
import io.binrank.table.ResponseTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Tables that are too large for the driver must give what the same formulas give on the driver. */
@Tag("slow")
class DistributedTest extends InFolder {
    private static final int RECORDS = 220_000;
    private static final String FLAGS = "--json --p asymptotic --table records --group g";
    private static List<Row> records;

    @BeforeAll
    static void makeRecords() {
        Dataset<Row> frame = LocalSpark.session()
                .range(0, RECORDS, 1, 2)
                .selectExpr(
                        "string(id % 2) AS g",
                        "IF(id % 50 = 0, 0, -ln(rand(1)) * (1 + id % 2 / 100)) AS a", "rand(2) AS u")
                .selectExpr("g", "a", "a / 2 + u AS b");
        frame.createOrReplaceTempView("records");
        records = frame.collectAsList();
    }

    private static ResponseTable responses() {
        ResponseTable.Builder table = ResponseTable.builder("a", "b");
        records.forEach(row -> table.add(row.getString(0), row.getDouble(1), row.getDouble(2)));
        return table.build();
    }

    @Test
    void testsOfOneValue() {
        double[] values = records.stream()
                .mapToDouble(row -> row.getDouble(1))
                .sorted()
                .distinct()
                .toArray();
        long[][] counts = new long[2][values.length];
        records.forEach(
                row -> counts[Integer.parseInt(row.getString(0))][Arrays.binarySearch(values, row.getDouble(1))]++);
        CountTable table = CountTable.of(
                List.of("0", "1"),
                Arrays.stream(values).mapToObj(Interval::number).toList(),
                counts);
        Run run = Run.of(
                "compare --value a --test sugiura-v,bhapkar,jonckheere --pairs all",
                FLAGS,
                "--output",
                folder.resolve("out"));
        assertThat(run.text("warnings")).contains("too large to show");
        List<RankTest> tests = List.of(RankTest.sugiuraV(), RankTest.bhapkar(), RankTest.jonckheere());
        for (int i = 0; i < tests.size(); i++) {
            assertThat(run.number("tests." + i + ".statistic"))
                    .isCloseTo(
                            tests.get(i).with(PValue.asymptotic()).test(table).statistic(), within(1e-9));
        }
        double[] first = records.stream()
                .filter(row -> row.getString(0).equals("0"))
                .mapToDouble(row -> row.getDouble(1))
                .sorted()
                .toArray();
        assertThat(Run.of("spread --value a --window 1000", FLAGS).number("tests.0.details.u.0"))
                .isCloseTo(55 * (first[56_000] - first[54_000]), within(1e-12));
    }

    @Test
    void pairedTests() {
        Run run = Run.of("paired --value a,b --test signed-rank,symmetry,aligned", FLAGS);
        ResponseTable table = responses();
        Map.of(
                        "signed-rank",
                        PairedTest.signedRank(),
                        "symmetry",
                        PairedTest.symmetry(),
                        "aligned",
                        PairedTest.aligned())
                .forEach((name, test) -> assertThat(Reference.of(run, name, "weighted", "statistic")[0])
                        .isCloseTo(
                                test.with(PValue.asymptotic())
                                        .test(table)
                                        .get("weighted")
                                        .statistic(),
                                withinPercentage(1e-8)));
    }

    @Test
    void hazardsTakeTheCovarianceFromASecondPass() {
        Run run = Run.of("hazards --value a,b", FLAGS);
        HazardsFit fit = HazardsFit.of(responses(), List.of("g"), Map.of("0", new double[] {0}, "1", new double[] {1}));
        assertThat(run.text("warnings")).contains("merged");
        assertThat(run.number("coefficients.0.estimate"))
                .isCloseTo(fit.estimate("a", "g"), within(1e-12))
                .isCloseTo(-Math.log(1.01), within(0.05));
        assertThat(run.number("covariance.0.1")).isCloseTo(fit.covariance()[0][1], withinPercentage(1e-8));
    }
}
