package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Adjustment;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestOutcome;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A run of many analyses at a glance, with each analysis standing for its headline test. */
final class Overview<I, E> {
    private static final int SHOWN_IN_A_TERMINAL = 15;

    /** A cell of the table. Unless its key is NaN, it sorts by that and not by its text. */
    record Cell(String text, double key) {
        Cell(String text) {
            this(text, Double.NaN);
        }
    }

    private final Study<I, E> study;
    private final List<Study.Part<I, E>> strongest;
    private final boolean severalValues;

    Overview(Study<I, E> study) {
        this.study = study;
        strongest = study.strongest();
        severalValues = study.parts().stream()
                        .map(part -> part.outline().value())
                        .distinct()
                        .count()
                > 1;
    }

    /** How many analyses there are, and how many of them show something. */
    String summary() {
        double alpha = study.terms().settings().alpha();
        Map<String, long[]> tallies = new LinkedHashMap<>();
        for (Study.Part<I, E> part : strongest) {
            TestOutcome finding = headline(part);
            long[] tally = tallies.computeIfAbsent(finding.test().key(), test -> new long[2]);
            tally[0] += requireNonNull(finding.result()).pValue() <= alpha ? 1 : 0;
            tally[1] += finding.decisionP().value() <= alpha ? 1 : 0;
        }
        int undefined = study.parts().size() - strongest.size();
        StringBuilder text = new StringBuilder(Numbers.count(study.parts().size(), "analysis", "analyses"))
                .append(undefined == 0 ? "." : ", " + Numbers.count(undefined) + " of them undefined.");
        tallies.forEach((test, tally) -> text.append(" By the " + test + " test, "
                + Numbers.count(tally[0], "is", "are") + " significant at the " + Words.percent(alpha) + " level"
                + (study.terms().adjustment() == Adjustment.NONE
                        ? ", with no allowance for their number."
                        : ", and " + Numbers.count(tally[1]) + " after adjustment by "
                                + Words.adjustment(study.terms().adjustment()) + ".")));
        return text.toString();
    }

    List<Block> forTerminal() {
        Block.Grid grid = new Block.Grid(alignment(), head().toArray(String[]::new));
        strongest.stream()
                .limit(SHOWN_IN_A_TERMINAL)
                .forEach(part ->
                        grid.rows().add(row(part).stream().map(Cell::text).toList()));
        return TestBlocks.withRest(
                grid,
                study.parts().size(),
                Message.of("more. {json} or {output} gives them all").in(study.vocabulary()));
    }

    String alignment() {
        return "l".repeat(head().size() - 7) + "rrrrlrl";
    }

    List<String> head() {
        List<String> head = new ArrayList<>(
                study.selection().by().stream().map(TextTable::label).toList());
        if (severalValues) {
            head.add("value");
        }
        head.addAll(List.of("p", "adjusted p", "effect size", "records", "test", "statistic", "method"));
        return head;
    }

    /** All rows: the strongest first, and the undefined last. */
    Stream<List<Cell>> rows() {
        return Stream.concat(
                        strongest.stream(),
                        study.parts().stream()
                                .filter(part -> part.analysis().primaryTest().isEmpty()))
                .map(this::row);
    }

    /** The p-values' logarithms to base 10, ascending. */
    double[] log10Ps() {
        return strongest.stream()
                .mapToDouble(part -> requireNonNull(headline(part).result()).log10P())
                .toArray();
    }

    private List<Cell> row(Study.Part<I, E> part) {
        List<Cell> row = new ArrayList<>(part.outline().by().values().stream()
                .map(label -> new Cell(TextTable.label(label)))
                .toList());
        if (severalValues) {
            row.add(new Cell(TextTable.label(part.outline().value())));
        }
        Cell records = part.withheld()
                ? new Cell("withheld", -1)
                : new Cell(Numbers.count(part.outline().total()), (double)
                        part.outline().total());
        if (part.analysis().primaryTest().isEmpty()) {
            row.addAll(List.of(
                    new Cell("-", 1),
                    new Cell("-", 1),
                    new Cell("-", -1),
                    records,
                    new Cell("-"),
                    new Cell("-", -1),
                    new Cell("undefined")));
            return row;
        }
        TestOutcome finding = headline(part);
        TestResult result = requireNonNull(finding.result());
        Double effect = part.withheld() ? null : result.observed().effectSize();
        boolean bound = result.significance().isBound();
        row.addAll(List.of(
                new Cell(Words.cell(result.significance().p(), bound), result.log10P()),
                new Cell(
                        Words.cell(finding.adjustedP(), bound),
                        finding.decisionP().log10()),
                effect == null ? new Cell("-", -1) : new Cell(Numbers.significant(effect, 2), effect),
                records,
                new Cell(finding.test().key()),
                new Cell(Numbers.fixed(result.statistic(), 3), result.statistic()),
                new Cell(Words.key(result.method()))));
        return row;
    }

    private TestOutcome headline(Study.Part<I, E> part) {
        return part.analysis().primaryTest().orElseThrow();
    }
}
