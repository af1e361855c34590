package io.binrank.internal.aggregate.model;

import io.binrank.Internal;
import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.Histograms;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.aggregate.survey.SurveyState;
import io.binrank.internal.source.cell.NumberStyle;
import java.util.List;
import java.util.Optional;

/**
 * The state of a regression.
 *
 * @param heads the hash of each head that the cells have, and {@code levels} that of each level of a factor
 * @param lacking the records that have a value, but lack a covariate
 * @param survey the clusters of any design, and the rows without a value. It has no cells
 * @param values by head, the records at each value. Only a {@link #summary} has them
 */
@Internal
public record PatternState(
        PatternCells cells,
        Tally<Head, Long> heads,
        Tally<Level, Long> levels,
        Tally<Lack, Double> lacking,
        SurveyState survey,
        Histograms<Long> values)
        implements CompositeState<PatternState> {
    /** The labels of a row other than its factors' and its cluster's. Unless the text is empty, its value is that interval label. */
    record Head(
            String value, List<String> by, List<String> stratum, String text, NumberStyle style, String surveyStratum) {
        long hash() {
            return PatternCells.mixed(
                    PatternCells.hashOf(List.of(value, text, style.name(), surveyStratum))
                            + 31 * PatternCells.hashOf(by),
                    PatternCells.hashOf(stratum));
        }

        AnalysisKey analysis() {
            return new AnalysisKey(value, by);
        }

        Optional<IntervalText> interval() {
            return text.isEmpty() ? Optional.empty() : Optional.of(new IntervalText(value, by, text, style));
        }
    }

    /** A level of the factor at this position. */
    record Level(long factor, String label) {}

    /** A covariate that records of an analysis lack. An empty name stands for any. */
    record Lack(AnalysisKey analysis, String column) {}

    /** An empty state. */
    public PatternState() {
        this(
                new PatternCells(),
                new Tally<>(Head.class, Long.class, (a, b) -> a),
                new Tally<>(Level.class, Long.class, (a, b) -> a),
                Tally.ofCounts(Lack.class),
                new SurveyState(),
                new Histograms<>(Long.class));
    }

    @Override
    public List<MergeableState<?>> parts() {
        return List.of(cells, heads, levels, lacking, survey, values);
    }

    @Override
    public long distributableSize() {
        return cells.distributableSize();
    }

    /** All that the driver needs of this block to settle the levels: its labels, its clusters' numbers and the records at each value. */
    PatternState summary() {
        PatternState summary = new PatternState(
                new PatternCells(), heads, levels, lacking, survey.pooled(), new Histograms<>(Long.class));
        for (int row = 0; row < cells.size; row++) {
            summary.values.add(
                    cells.word(row, PatternCells.HEAD),
                    Double.longBitsToDouble(cells.word(row, PatternCells.VALUE)),
                    cells.records[row]);
        }
        return summary;
    }
}
