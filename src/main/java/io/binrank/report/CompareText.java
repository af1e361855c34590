package io.binrank.report;

import io.binrank.inference.Analysis;
import io.binrank.inference.Finding;
import io.binrank.inference.GroupSummary;
import io.binrank.inference.TestResult;
import io.binrank.table.CountTable;
import io.binrank.table.Counted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The result of {@code compare} as text: the table, which groups run high or low, and each p-value with its method. */
final class CompareText {
    private static final int MOST_LEVELS = 14;
    private static final int MOST_GROUPS = 30;

    private final CompareReport report;
    private final double alpha;
    private final StringBuilder text = new StringBuilder();

    CompareText(CompareReport report) {
        this.report = report;
        alpha = report.request().settings().alpha();
        IntStream.range(0, report.analyses().size()).forEach(this::analysis);
        text.append(Words.rows(report.census().rows())).append('\n');
    }

    private void analysis(int index) {
        Counted counts = report.counts(index);
        Analysis analysis = report.analyses().get(index);
        text.append(report.title(index)).append("\n\n");
        counts.table()
                .filter(table -> table.levels().size() <= MOST_LEVELS
                        && table.groups().size() <= MOST_GROUPS
                        && table.total() > 0)
                .ifPresent(this::table);
        if (!analysis.groups().isEmpty()) {
            groups(counts, analysis.groups());
        }
        if (analysis.findings().isEmpty()) {
            text.append("  Undefined. ").append(analysis.reason()).append("\n\n");
        }
        analysis.findings().forEach(this::finding);
    }

    private void table(CountTable table) {
        List<String> head = new ArrayList<>(List.of(""));
        table.levels().forEach(level -> head.add(TextTable.label(level)));
        TextTable grid = new TextTable("lr").row(head);
        for (int k = 0; k < table.groups().size(); k++) {
            List<String> row =
                    new ArrayList<>(List.of(TextTable.label(table.groups().get(k))));
            Arrays.stream(table.counts()[k]).forEach(count -> row.add(Numbers.count(count)));
            grid.row(row);
        }
        text.append(grid).append('\n');
    }

    /** All groups in order, or of many, those furthest from the average. */
    private void groups(Counted counts, List<GroupSummary> groups) {
        long[] totals = counts.pooled().groupTotals();
        TextTable grid = new TextTable("lrrrl").row("", "records", "median", "mean percentile", "runs");
        IntStream.range(0, groups.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Math.abs(groups.get(k).z())))
                .limit(MOST_GROUPS)
                .sorted()
                .forEach(k -> grid.row(
                        TextTable.label(counts.groups().names().get(k)),
                        Numbers.count(totals[k]),
                        TextTable.label(groups.get(k).median()),
                        Numbers.fixed(100 * groups.get(k).meanRank(), 1),
                        Words.runs(groups.get(k), groups.size(), alpha)));
        text.append(grid);
        if (groups.size() > MOST_GROUPS) {
            text.append("  ... and ")
                    .append(Numbers.count(groups.size() - MOST_GROUPS))
                    .append(" groups nearer the average.\n");
        }
        text.append('\n');
    }

    private void finding(Finding finding) {
        TestResult result = finding.result();
        text.append("  ").append(finding.test()).append(": ");
        if (result == null) {
            text.append("undefined. ").append(finding.reason()).append("\n\n");
            return;
        }
        text.append(Words.statistic(result))
                .append(", p ")
                .append(Words.p(result.significance()))
                .append('\n');
        text.append("    ").append(Words.method(result)).append('\n');
        text.append("    ")
                .append(Words.verdict(result.significance(), alpha, "The groups differ", "No difference is shown"))
                .append("\n\n");
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
