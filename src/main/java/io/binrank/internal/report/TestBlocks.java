package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.TestResult;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.TestOutcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The tests of an analysis as people read them. */
final class TestBlocks {
    private TestBlocks() {}

    /** A statement for each test of the whole analysis, a table of those of single groups, and on a page the null distributions. */
    static <E> Block of(Analysis<E> analysis, View<?, E> view, double alpha, Room room) {
        List<Block> blocks = new ArrayList<>();
        if (analysis.tests().isEmpty()) {
            blocks.add(new Block.Paragraph("Undefined. " + room.told(analysis.reason())));
        }
        Map<Boolean, List<TestOutcome>> byPart =
                analysis.tests().stream().collect(Collectors.partitioningBy(TestBlocks::isOfAPart));
        List<TestOutcome> whole = requireNonNull(byPart.get(false));
        List<TestOutcome> ofParts = requireNonNull(byPart.get(true));
        if (!whole.isEmpty() && !ofParts.isEmpty()) {
            blocks.addAll(table(ofParts, room));
        }
        for (TestOutcome finding : whole.isEmpty() ? ofParts : whole) {
            TestResult result = finding.result();
            String title = room.label(finding.title()) + ": ";
            blocks.add(
                    result == null
                            ? new Block.Statement(title + "undefined. " + room.told(finding.reason()), List.of())
                            : new Block.Statement(
                                    title + Words.outcome(finding, result),
                                    List.of(
                                            Words.method(result),
                                            Words.verdict(
                                                    finding,
                                                    result,
                                                    alpha,
                                                    found -> view.claim(finding, found),
                                                    room.vocabulary()))));
            if (result != null && room.isPage() && !room.withheld()) {
                result.nullDistribution()
                        .ifPresent(distribution ->
                                blocks.add(Charts.nullDistribution(room.label(finding.title()), result, distribution)));
            }
        }
        return new Block.Section("Tests", blocks);
    }

    private static boolean isOfAPart(TestOutcome finding) {
        return finding.scope().isLabelled();
    }

    private static List<Block> table(List<TestOutcome> findings, Room room) {
        Block.Grid grid = new Block.Grid("lllll", "test", "statistic", "p", "method");
        for (TestOutcome finding : findings.subList(0, Math.min(findings.size(), room.rows()))) {
            TestResult result = finding.result();
            if (result == null) {
                grid.row(room.label(finding.title()), "undefined", "-", "-");
            } else {
                grid.row(
                        room.label(finding.title()),
                        Words.statistic(result),
                        Words.cell(
                                result.significance().p(), result.significance().isBound()),
                        Words.key(result.method()));
            }
        }
        return withRest(grid, findings.size(), "more tests");
    }

    /** A table that shows only some of so many things, followed by a line that says so. */
    static List<Block> withRest(Block.Grid grid, int all, String things) {
        int rest = all - (grid.rows().size() - 1);
        return rest == 0
                ? List.of(grid)
                : List.of(grid, new Block.Paragraph("... and " + Numbers.count(rest) + " " + things + "."));
    }
}
