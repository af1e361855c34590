package io.binrank.api;

import io.binrank.inference.Adjustment;
import io.binrank.inference.Analyses;
import io.binrank.inference.Analysis;
import io.binrank.inference.Comparison;
import io.binrank.inference.Effects;
import io.binrank.inference.Finding;
import io.binrank.inference.Observed;
import io.binrank.inference.Request;
import io.binrank.inference.Settings;
import io.binrank.inference.TestResult;
import io.binrank.input.tally.Census;
import io.binrank.math.Probability;
import io.binrank.permutation.Workers;
import io.binrank.table.CountTable;
import io.binrank.table.Counted;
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
enum SqlSummary {
    TEST("group, value [, count] [, 'test' [, 'low,medium,high']]", """
            status STRING, reason STRING, n LONG, rows_excluded LONG, warnings ARRAY<STRING>, statistic DOUBLE, df INT,
            z DOUBLE, p_value DOUBLE, log10_p DOUBLE, p_method STRING, p_interval ARRAY<DOUBLE>, p_asymptotic DOUBLE,
            log10_p_asymptotic DOUBLE"""),
    COUNTS(
            "group, value [, count] [, 'low,medium,high']",
            "groups ARRAY<STRING>, levels ARRAY<STRING>, counts ARRAY<ARRAY<LONG>>, rows_excluded LONG");

    private final String usage;
    private final String columns;

    SqlSummary(String usage, String columns) {
        this.usage = usage;
        this.columns = columns;
    }

    String usage() {
        return usage;
    }

    StructType schema() {
        return StructType.fromDDL(columns);
    }

    /** The test of this name, with the command line's defaults. It fails if there is none. */
    static Comparison comparison(String test) {
        return new Comparison(new Request(List.of(test), new double[0], new double[0], null, null, Settings.DEFAULT));
    }

    Row of(Census census, String test) {
        Counted counted = census.analyses().get(0);
        long excluded = census.rows().excluded().values().stream()
                .mapToLong(Long::longValue)
                .sum();
        if (this == COUNTS) {
            CountTable table = counted.table().orElseThrow();
            return RowFactory.create(table.groups().toArray(), table.levels().toArray(), table.counts(), excluded);
        }
        Analysis<Effects> analysis = Analyses.run(
                        List.of(counted), comparison(test), Adjustment.NONE, Workers.callingThread())
                .get(0);
        List<@Nullable Object> cells = new ArrayList<>(Arrays.asList(
                analysis.reason() == null ? "ok" : "undefined",
                analysis.reason(),
                counted.total(),
                excluded,
                Stream.concat(census.warnings().stream(), analysis.warnings().stream())
                        .toArray()));
        analysis.headline().map(Finding::result).ifPresent(result -> cells.addAll(cells(result)));
        return RowFactory.create(Arrays.copyOf(cells.toArray(), schema().length()));
    }

    private static List<@Nullable Object> cells(TestResult result) {
        Observed observed = result.observed();
        Probability asymptotic = observed.asymptotic();
        return Arrays.<@Nullable Object>asList(
                result.statistic(),
                observed.df(),
                observed.z(),
                orNull(result.significance().p()),
                result.log10P(),
                result.method().name().toLowerCase(Locale.ROOT).replace('_', '-'),
                result.pInterval().filter(ends -> ends[1] > 0).orElse(null),
                orNull(asymptotic),
                asymptotic == null ? null : asymptotic.log10());
    }

    /** A p-value below the range of a double is null, never 0. */
    private static @Nullable Double orNull(@Nullable Probability p) {
        return p == null || p.underflows() ? null : p.value();
    }
}
