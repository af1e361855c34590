package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.describe.LineCounts;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a command has found, before suppression.
 *
 * @param notes for standard error; they lose their figures if any counts are withheld
 * @param cells null unless small counts are suppressed cell by cell
 * @param <D> what the command shows of an analysis beside its tests, its rows of estimates and its counts
 */
@Internal
public record Findings<D>(
        AggregationResult<?> input,
        List<Candidate<D>> analyses,
        List<Message> notes,
        @Nullable Cells cells) {
    /** The counts of the lines of the run's table, at these thresholds. */
    public record Cells(List<LineCounts> lines, double[] thresholds) {}

    /** One analysis. Its tables are the counts that it would publish, and their cells decide whether it may. */
    public record Candidate<D>(AnalysisCounts counts, List<StratifiedTable> tables, Analysis<?> analysis, D details) {}

    /** The findings of a run, from the counts and the analysis at each position. */
    public static <I, A, D> Findings<D> of(
            AggregationResult<?> input, List<I> counts, List<A> analyses, BiFunction<I, A, Candidate<D>> combine) {
        return new Findings<>(
                input,
                IntStream.range(0, counts.size())
                        .mapToObj(i -> combine.apply(counts.get(i), analyses.get(i)))
                        .toList(),
                List.of(),
                null);
    }

    /** A copy with these notes. */
    public Findings<D> with(List<Message> others) {
        return new Findings<>(input, analyses, others, cells);
    }

    /** A copy that is suppressed by these cells. */
    public Findings<D> with(Cells others) {
        return new Findings<>(input, analyses, notes, others);
    }
}
