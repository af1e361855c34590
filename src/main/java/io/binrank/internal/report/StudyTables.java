package io.binrank.internal.report;

import io.binrank.inference.TestResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tidy tables of the output folder. Tests and pairs take their cells from their JSON, so the two cannot disagree. */
final class StudyTables {
    /** A thing that belongs to an analysis. */
    record Line(AnalysisCounts outline, Json json) {}

    private record Cell(StratifiedTable counts, int stratum, String group, String level, long order, long count) {}

    private StudyTables() {}

    /** A table of JSON objects, with their analysis's labels first. Each string lists the keys of one type. */
    static <I, E> Tidy<Line> of(
            Study<I, E> study,
            Function<Study.Part<I, E>, Stream<Json>> rows,
            String texts,
            String wholes,
            String numbers) {
        Tidy<Line> table = new Tidy<>(() ->
                study.parts().stream().flatMap(part -> rows.apply(part).map(json -> new Line(part.outline(), json))));
        table.text("value", line -> line.json.get("value") != null ? line.json.get("value") : line.outline.value());
        keys(texts).forEach(key -> table.text(key, line -> line.json.get(key)));
        keys(wholes).forEach(key -> table.whole(key, line -> line.json.get(key)));
        keys(numbers).forEach(key -> table.number(key, line -> cell(line.json, key)));
        return table.after(
                study.selection().by(), line -> List.copyOf(line.outline.by().values()));
    }

    private static Stream<String> keys(String spaced) {
        return Arrays.stream(spaced.split(" ")).filter(key -> !key.isEmpty());
    }

    /** The ends of an interval x are the columns x_low and x_high. */
    private static @Nullable Object cell(Json json, String key) {
        boolean end = key.endsWith("_low") || key.endsWith("_high");
        return end && json.get(key.substring(0, key.lastIndexOf('_'))) instanceof List<?> interval
                ? interval.get(key.endsWith("_low") ? 0 : 1)
                : json.get(key);
    }

    /** A row for each test. An analysis that has no tests keeps one row, for its reason. */
    static <I, E> Tidy<Line> results(Study<I, E> study) {
        return of(
                study,
                part -> {
                    Room room = part.room(Room.Medium.TERMINAL);
                    Stream<Json> tests = part.analysis().tests().isEmpty()
                            ? Stream.of(new Json()
                                    .put("status", "undefined")
                                    .put("reason", room.told(part.analysis().reason())))
                            : part.analysis().tests().stream()
                                    .map(finding -> TestJson.of(finding, room)
                                            .put("test", finding.test().key()));
                    return tests.map(json -> json.put(
                            "n", part.withheld() ? null : part.outline().total()));
                },
                "test scope group term status reason alternative p_method",
                "n df resamples exceedances",
                "statistic z p_value log10_p p_interval_low p_interval_high p_asymptotic log10_p_asymptotic p_adjusted log10_p_adjusted critical_value effect_size");
    }

    static <I, E> Tidy<Line> pairs(Study<I, E> study) {
        return of(
                study,
                part -> Stream.ofNullable(part.analysis().estimates())
                        .flatMap(estimates -> study.view().pairs(estimates).stream())
                        .map(pair ->
                                PairBlocks.json(pair, part.outline().groups().names(), part.withheld())),
                "a b p_method",
                "",
                "z p_value log10_p p_adjusted log10_p_adjusted superiority superiority_interval_low superiority_interval_high");
    }

    static <I, E> Tidy<Line> nullDistributions(Study<I, E> study) {
        return of(
                study,
                part -> part.analysis().tests().stream()
                        .filter(finding -> !part.withheld())
                        .flatMap(StudyTables::bins),
                "test scope group",
                "",
                "from to probability");
    }

    private static Stream<Json> bins(TestOutcome finding) {
        return Optional.ofNullable(finding.result()).flatMap(TestResult::nullDistribution).stream()
                .flatMap(bins -> IntStream.range(0, bins.size())
                        .mapToObj(i -> new Json()
                                .put("test", finding.test().key())
                                .put("scope", finding.scope().fields().get("scope"))
                                .put("group", finding.scope().fields().get("group"))
                                .put("from", bins.from(i))
                                .put("to", bins.to(i))
                                .put("probability", bins.probability(i))));
    }

    /** The filled cells of the tables that are on the driver. Saved counts have this very form, so it must not change. */
    static Tidy<?> counts(Selection selection, List<StratifiedTable> tables) {
        List<String> labels = Stream.concat(selection.by().stream(), selection.strata().stream())
                .toList();
        return new Tidy<>(() -> tables.stream()
                        .filter(counts -> counts.table().isPresent())
                        .flatMap(StudyTables::cells))
                .text("value", cell -> cell.counts.value())
                .text("group", Cell::group)
                .text("level", Cell::level)
                .whole("level_order", Cell::order)
                .whole("count", Cell::count)
                .after(
                        labels,
                        cell -> Stream.concat(
                                        cell.counts.by().values().stream(),
                                        cell.counts.stratumLabels().get(cell.stratum).stream())
                                .toList());
    }

    private static Stream<Cell> cells(StratifiedTable counts) {
        return IntStream.range(0, counts.strata().size()).boxed().flatMap(s -> {
            CountTable table = (CountTable) counts.strata().get(s);
            return IntStream.range(0, table.groups().size())
                    .boxed()
                    .flatMap(k -> IntStream.range(0, table.levels().size())
                            .filter(j -> table.count(k, j) > 0)
                            .mapToObj(j -> new Cell(
                                    counts,
                                    s,
                                    table.groups().get(k),
                                    table.levels().get(j),
                                    j + 1L,
                                    table.count(k, j))));
        });
    }
}
