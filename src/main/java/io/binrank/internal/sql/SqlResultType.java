package io.binrank.internal.sql;

import io.binrank.Internal;
import io.binrank.api.CompareSpec;
import io.binrank.inference.Covariance;
import io.binrank.inference.TestResult;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.GroupComparison;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.TestOptions;
import io.binrank.internal.inference.procedure.TestRegistry;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.math.Probability;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The struct that each SQL function makes of a count table. */
@Internal
public enum SqlResultType {
    TEST(
            "group, value [, count] [, 'test'] [, 'low,medium,high']",
            "Tests whether the groups share one distribution of the values.",
            """
            status STRING, reason STRING, n LONG, rows_excluded LONG, warnings ARRAY<STRING>, statistic DOUBLE, df INT,
            z DOUBLE, p_value DOUBLE, log10_p DOUBLE, p_method STRING, p_interval ARRAY<DOUBLE>, p_asymptotic DOUBLE,
            log10_p_asymptotic DOUBLE"""),
    COUNTS(
            "group, value [, count] [, 'low,medium,high']",
            "Counts the records of each group at each level of the values.",
            "groups ARRAY<STRING>, levels ARRAY<STRING>, counts ARRAY<ARRAY<LONG>>, rows_excluded LONG");

    private final String usage;
    private final String purpose;
    private final String columns;

    SqlResultType(String usage, String purpose, String columns) {
        this.purpose = purpose;
        this.usage = usage;
        this.columns = columns;
    }

    String usage() {
        return usage;
    }

    /** What DESCRIBE FUNCTION says. */
    String description(String name) {
        return "%s(%s) - %s Arguments may be named: group, value, count, %slevels. The result is a struct of %s."
                .formatted(
                        name, usage, purpose, this == TEST ? "test, " : "", String.join(", ", schema().fieldNames()));
    }

    StructType schema() {
        return StructType.fromDDL(columns);
    }

    /** The test of this name, which a covariance may follow, with the command line's defaults. It fails if there is none. */
    static GroupComparison comparison(String test) {
        String[] words = test.split(" (?=(?i:expected|robust|permutation)$)", 2);
        Covariance covariance =
                words.length == 1 ? Covariance.AUTO : Covariance.valueOf(words[1].toUpperCase(Locale.ROOT));
        return CompareSpec.of(
                        TestRegistry.procedures(List.of(words[0]), TestOptions.NONE),
                        TestSettings.DEFAULT.with(covariance))
                .analyser();
    }

    Row row(AggregationResult<StratifiedTable> aggregated, String test) {
        StratifiedTable counts = aggregated.analyses().get(0);
        long excluded = aggregated.rows().excluded().values().stream()
                .mapToLong(Long::longValue)
                .sum();
        if (this == COUNTS) {
            CountTable table = counts.table().orElseThrow();
            return RowFactory.create(table.groups().toArray(), table.levels().toArray(), table.counts(), excluded);
        }
        Analysis<ComparisonDetails> analysis = comparison(test).analyseAlone(counts);
        List<@Nullable Object> cells = new ArrayList<>(Arrays.asList(
                analysis.reason() == null ? "ok" : "undefined",
                analysis.reason() == null ? null : analysis.reason().in(SqlVocabulary.INSTANCE),
                counts.total(),
                excluded,
                Stream.concat(aggregated.warnings().stream(), analysis.warnings().stream())
                        .map(warning -> warning.in(SqlVocabulary.INSTANCE))
                        .toArray()));
        analysis.primaryTest().map(TestOutcome::result).ifPresent(result -> cells.addAll(cells(result)));
        return RowFactory.create(Arrays.copyOf(cells.toArray(), schema().length()));
    }

    private static List<@Nullable Object> cells(TestResult result) {
        ObservedStatistic observed = result.observed();
        Probability asymptotic = observed.asymptoticP();
        return Arrays.<@Nullable Object>asList(
                result.statistic(),
                observed.df(),
                observed.z(),
                orNull(result.significance().p()),
                result.log10P(),
                Phrases.key(result.method()),
                result.pInterval().filter(ends -> ends[1] > 0).orElse(null),
                orNull(asymptotic),
                asymptotic == null ? null : asymptotic.log10());
    }

    /** A p-value below the range of a double is null, never 0. */
    private static @Nullable Double orNull(@Nullable Probability p) {
        return p == null || p.underflows() ? null : p.value();
    }
}
