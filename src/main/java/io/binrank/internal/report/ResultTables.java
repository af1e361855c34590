package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.inference.TestResult;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedAnalysis.Counts;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tidy tables of the output folder. Tests and pairs take their cells from their JSON, so the two cannot disagree. */
@Internal
public final class ResultTables {
    /** Columns of one type, named by the JSON keys that fill them. */
    public record Columns(TidyTable.Type type, String... keys) {}

    private record JsonRow(PublishedAnalysis<?> analysis, Json json) {}

    private record Cell(StratifiedTable counts, int stratum, String group, String level, long order, long count) {
        List<String> labels() {
            return Stream.concat(counts.by().values().stream(), counts.stratumLabels().get(stratum).stream())
                    .toList();
        }
    }

    private ResultTables() {}

    public static Columns texts(String... keys) {
        return new Columns(TidyTable.Type.TEXT, keys);
    }

    public static Columns numbers(String... keys) {
        return new Columns(TidyTable.Type.NUMBER, keys);
    }

    /** A table with a row for each JSON object of each analysis, whose labels and value column come first. */
    public static <D> TidyTable<?> of(
            PublishedRun<D> run, Function<PublishedAnalysis<D>, Stream<Json>> rows, Columns... columns) {
        return of(run, "value", rows, columns);
    }

    /** Like {@link #of(PublishedRun, Function, Columns...)}, with another name for the column that names the value column. */
    static <D> TidyTable<?> of(
            PublishedRun<D> run, String value, Function<PublishedAnalysis<D>, Stream<Json>> rows, Columns... columns) {
        TidyTable<JsonRow> table = new TidyTable<>(() ->
                run.analyses().stream().flatMap(one -> rows.apply(one).map(json -> new JsonRow(one, json))));
        table.text(value, row -> Objects.requireNonNullElse(row.json.get(value), row.analysis.value()));
        for (Columns some : columns) {
            Arrays.stream(some.keys).forEach(key -> table.column(key, some.type, cell(key)));
        }
        return table.prependLabels(
                run.selection().by(),
                row -> run.selection().by().stream().map(row.analysis.by()::get).toList());
    }

    /** The ends of an interval x are the columns x_low and x_high. */
    private static Function<JsonRow, @Nullable Object> cell(String key) {
        int end = key.endsWith("_low") ? 0 : key.endsWith("_high") ? 1 : -1;
        String whole = end < 0 ? key : key.substring(0, key.lastIndexOf('_'));
        return row ->
                end >= 0 && row.json.get(whole) instanceof List<?> interval ? interval.get(end) : row.json.get(key);
    }

    /** A row for each test. An analysis on which no test could start keeps one row, for its reason. */
    static TidyTable<?> results(PublishedRun<?> run, Vocabulary vocabulary) {
        return of(
                run,
                analysis -> tests(analysis, vocabulary),
                texts("test", "scope", "group", "term", "status", "reason", "alternative", "p_method"),
                new Columns(TidyTable.Type.INTEGER, "n", "df", "resamples", "exceedances"),
                designDf(run),
                numbers("statistic", "z", "p_value", "log10_p", "p_interval_low", "p_interval_high", "p_asymptotic"),
                numbers("log10_p_asymptotic", "p_adjusted", "log10_p_adjusted", "critical_value", "effect_size"));
    }

    /** A row for the test at each threshold. */
    static TidyTable<?> thresholdTests(PublishedRun<?> run, Vocabulary vocabulary) {
        return of(
                run,
                analysis -> analysis.thresholdTests().stream()
                        .map(outcome -> TestJson.summary(outcome, vocabulary)
                                .put("test", outcome.test().key())),
                numbers("at"),
                texts("test", "status", "reason", "alternative", "p_method"),
                new Columns(TidyTable.Type.INTEGER, "df"),
                designDf(run),
                numbers("statistic", "z", "p_value", "log10_p", "p_adjusted", "log10_p_adjusted"));
    }

    private static Columns designDf(PublishedRun<?> run) {
        return run.selection().design().isDeclared()
                ? new Columns(TidyTable.Type.INTEGER, "df_denominator")
                : numbers();
    }

    private static Stream<Json> tests(PublishedAnalysis<?> analysis, Vocabulary vocabulary) {
        Long total = analysis.counts().map(Counts::total).orElse(null);
        if (analysis.tests().isEmpty() && analysis.reason() != null) {
            return Stream.of(TestJson.undefined(new Json(), analysis.reason(), vocabulary)
                    .put("n", total));
        }
        return analysis.tests().stream().map(outcome -> {
            TestResult result = outcome.result();
            Json json = TestJson.summary(outcome, vocabulary)
                    .put("test", outcome.test().key())
                    .put("n", total);
            return result == null
                    ? json
                    : json.put("effect_size", result.observed().effectSize());
        });
    }

    static <D> TidyTable<?> pairs(PublishedRun<D> run, CommandRenderer<D> renderer) {
        return of(
                run,
                renderer::pairs,
                texts("a", "b", "p_method"),
                designDf(run),
                numbers("z", "p_value", "log10_p", "p_adjusted", "log10_p_adjusted"),
                numbers("superiority", "superiority_interval_low", "superiority_interval_high"),
                numbers("shift", "shift_interval_low", "shift_interval_high"));
    }

    static TidyTable<?> nullDistributions(PublishedRun<?> run) {
        return of(
                run,
                analysis -> analysis.tests().stream().flatMap(ResultTables::bins),
                texts("test", "scope", "group"),
                numbers("from", "to", "probability"));
    }

    private static Stream<Json> bins(TestOutcome outcome) {
        return Optional.ofNullable(outcome.result()).flatMap(TestResult::nullDistribution).stream()
                .flatMap(bins -> IntStream.range(0, bins.size())
                        .mapToObj(i -> new Json()
                                .put("test", outcome.test().key())
                                .put("scope", outcome.scope().fields().get("scope"))
                                .put("group", outcome.scope().fields().get("group"))
                                .put("from", bins.from(i))
                                .put("to", bins.to(i))
                                .put("probability", bins.probability(i))));
    }

    /** The filled cells of the tables that are on the driver. Saved counts have this very form, so it must not change. */
    public static TidyTable<?> counts(Selection selection, List<StratifiedTable> tables) {
        List<String> labels = Stream.concat(
                        selection.by().stream(),
                        selection.tableStrata().stream()
                                .filter(unused -> selection.grouping().covariates() == null))
                .toList();
        return new TidyTable<>(() -> tables.stream().flatMap(ResultTables::cells))
                .text("value", cell -> cell.counts.value())
                .text("group", Cell::group)
                .text("level", Cell::level)
                .integer("level_order", Cell::order)
                .integer("count", Cell::count)
                .prependLabels(labels, Cell::labels);
    }

    private static Stream<Cell> cells(StratifiedTable counts) {
        int strataOnDriver = counts.table().isPresent() ? counts.strata().size() : 0;
        return IntStream.range(0, strataOnDriver).boxed().flatMap(s -> {
            CountTable table = (CountTable) counts.strata().get(s);
            List<String> groups = table.groups();
            List<String> levels = table.levels();
            return IntStream.range(0, groups.size())
                    .boxed()
                    .flatMap(k -> IntStream.range(0, levels.size())
                            .filter(j -> table.count(k, j) > 0)
                            .mapToObj(
                                    j -> new Cell(counts, s, groups.get(k), levels.get(j), j + 1L, table.count(k, j))));
        });
    }
}
