package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Adjustment;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.pvalue.ObservedStatistic.Caveat;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.published.SuppressionPolicy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A run of many analyses at a glance, with each analysis standing for its primary test. */
final class Overview<D> {
    private static final int MAX_TERMINAL_ROWS = 15;

    /** A cell of the table. Unless its sort key is NaN, it sorts by that and not by its text. */
    record Cell(String text, double sortKey) {
        Cell(String text) {
            this(text, Double.NaN);
        }

        String sortKeyText() {
            return Double.isNaN(sortKey) ? "" : Numbers.significant(sortKey, 7);
        }
    }

    private final PublishedRun<D> run;
    private final ReportOptions options;
    private final List<PublishedAnalysis<D>> ranked;
    private final boolean severalValues;
    private final Optional<String> threshold;
    private final List<CommandRenderer.Leader<D>> leaders;

    Overview(AnalysisReport<D> report) {
        run = report.run();
        options = report.options();
        ranked = run.bySignificance();
        leaders = report.renderer().leaders();
        threshold = run.analyses().stream()
                .flatMap(one -> one.firstThresholdTest().stream())
                .map(outcome -> outcome.scope().label())
                .findFirst();
        severalValues =
                run.analyses().stream().map(PublishedAnalysis::value).distinct().count() > 1;
    }

    /** How many analyses there are, and how many of them are significant before and after adjustment. */
    String summary() {
        double alpha = options.settings().alpha();
        Map<String, long[]> tallies = new LinkedHashMap<>();
        List<? extends PublishedAnalysis<?>> judged = ranked.stream()
                .filter(one -> !one.primaryTest().orElseThrow().has(Caveat.EVENTS_LEFT_OUT))
                .toList();
        for (TestOutcome outcome : Stream.concat(
                        judged.stream().map(one -> one.primaryTest().orElseThrow()),
                        run.analyses().stream().flatMap(one -> one.firstThresholdTest().stream()))
                .toList()) {
            long[] tally = tallies.computeIfAbsent(
                    outcome.isAtThreshold()
                            ? "test of the shares at or above "
                                    + outcome.scope().label()
                            : outcome.test().key() + " test",
                    test -> new long[2]);
            tally[0] += requireNonNull(outcome.result()).pValue() <= alpha ? 1 : 0;
            tally[1] += outcome.decisionP().value() <= alpha ? 1 : 0;
        }
        long withheld = run.analyses().stream()
                .filter(one -> one.primaryTest().isEmpty() && isWithheld(one))
                .count();
        long undefined = (long) run.analyses().size() - ranked.size() - withheld;
        StringBuilder text = new StringBuilder(Numbers.count(run.analyses().size(), "analysis", "analyses"))
                .append(undefined == 0 ? "." : ", " + Numbers.count(undefined) + " of them undefined.")
                .append(
                        withheld == 0
                                ? ""
                                : " In " + Numbers.count(withheld)
                                        + " the test of all groups is withheld, and the groups that give no small count away are published.");
        if (judged.size() < ranked.size()) {
            text.append(" No verdict is given on " + Numbers.count(ranked.size() - judged.size())
                    + " of them, in which over a tenth of the events are left out.");
        }
        tallies.forEach((test, tally) -> text.append(" By the " + test + ", "
                + Numbers.count(tally[0], "is", "are") + " significant at the " + Phrases.percent(alpha) + " level"
                + (options.adjustment() == Adjustment.NONE
                        ? ", with no allowance for their number."
                        : ", and " + Numbers.count(tally[1]) + " after adjustment by "
                                + Phrases.adjustment(options.adjustment()) + ".")));
        leaders.forEach(leader -> text.append(highest(leader)));
        return text.toString();
    }

    private static boolean isWithheld(PublishedAnalysis<?> analysis) {
        return analysis.tests().stream().anyMatch(outcome -> SuppressionPolicy.TEST_WITHHELD.equals(outcome.reason()));
    }

    /** Which groups are most often the highest by some measure. */
    private String highest(CommandRenderer.Leader<D> leader) {
        Map<String, Long> times = run.analyses().stream()
                .flatMap(one -> leader.group().apply(one).stream())
                .collect(Collectors.groupingBy(TextTable::label, LinkedHashMap::new, Collectors.counting()));
        List<String> most = times.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(3)
                .map(group -> "'" + group.getKey() + "' in " + Numbers.count(group.getValue()))
                .toList();
        return most.isEmpty()
                ? ""
                : " " + leader.subject() + " is " + String.join(", ", most)
                        + (times.size() > most.size() ? ", and others in fewer." : ".");
    }

    List<Block> forTerminal(Vocabulary vocabulary) {
        Block.Table table = emptyTable();
        rows().limit(Math.min(ranked.size(), MAX_TERMINAL_ROWS))
                .forEach(row -> table.row(row.stream().map(Cell::text).toArray(String[]::new)));
        String rest = Message.of("more. {json} or {output} gives them all").in(vocabulary);
        return table.outOf(run.analyses().size(), rest);
    }

    /** The columns, without rows. */
    Block.Table emptyTable() {
        Block.Table table = new Block.Table();
        run.selection().by().forEach(column -> table.left(TextTable.label(run.title(column))));
        if (severalValues) {
            table.left("value");
        }
        leaders.forEach(leader -> table.left(leader.heading()));
        threshold.ifPresent(
                at -> table.right((options.adjustment() == Adjustment.NONE ? "p at " : "adjusted p at ") + at));
        return table.right("p", "adjusted p", "effect size", "records")
                .left("test")
                .right("statistic")
                .left("method");
    }

    /** All rows: the smallest p-value first, and the undefined last. */
    Stream<List<Cell>> rows() {
        return Stream.concat(
                        ranked.stream(),
                        run.analyses().stream().filter(one -> one.primaryTest().isEmpty()))
                .map(this::row);
    }

    /** The p-values' logarithms to base 10, ascending. */
    double[] log10Ps() {
        return ranked.stream()
                .mapToDouble(one -> one.primaryResult().log10P())
                .sorted()
                .toArray();
    }

    private List<Cell> row(PublishedAnalysis<D> analysis) {
        List<Cell> row = new ArrayList<>();
        analysis.by().values().forEach(label -> row.add(new Cell(TextTable.label(label))));
        if (severalValues) {
            row.add(new Cell(TextTable.label(analysis.value())));
        }
        leaders.forEach(leader -> row.add(
                new Cell(leader.group().apply(analysis).map(TextTable::label).orElse("-"))));
        threshold.ifPresent(at -> row.add(analysis.firstThresholdTest()
                .map(outcome -> new Cell(
                        Phrases.pCell(
                                outcome.decisionP(),
                                requireNonNull(outcome.result()).significance().isUpperBound()),
                        outcome.decisionP().log10()))
                .orElse(new Cell("-", 1))));
        Cell records = analysis.counts()
                .map(counts -> new Cell(Numbers.count(counts.total()), (double) counts.total()))
                .orElse(new Cell("withheld", -1));
        Cell noNumber = new Cell("-", -1);
        if (analysis.primaryTest().isEmpty()) {
            Cell noP = new Cell("-", 1);
            row.addAll(List.of(
                    noP,
                    noP,
                    noNumber,
                    records,
                    new Cell("-"),
                    noNumber,
                    new Cell(isWithheld(analysis) ? "withheld" : "undefined")));
            return row;
        }
        TestOutcome outcome = analysis.primaryTest().get();
        TestResult result = analysis.primaryResult();
        Double effect = result.observed().effectSize();
        boolean bound = result.significance().isUpperBound();
        row.addAll(List.of(
                new Cell(Phrases.pCell(result.significance().p(), bound), result.log10P()),
                new Cell(
                        Phrases.pCell(outcome.adjustedP(), bound),
                        outcome.decisionP().log10()),
                effect == null ? noNumber : new Cell(Numbers.significant(effect, 2), effect),
                records,
                new Cell(outcome.test().key()),
                new Cell(Numbers.statistic(result.statistic(), 3, analysis.isSuppressed()), result.statistic()),
                new Cell(Phrases.method(result.significance()))));
        return row;
    }
}
