package io.binrank.internal.aggregate.level;

import io.binrank.internal.aggregate.AnalysisKey;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.row.ValueRowHandler;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.RowSink;

/** Counts records at their levels. */
final class LevelRowHandler extends ValueRowHandler<LevelCounts> {
    LevelRowHandler(Selection selection) {
        super(selection);
    }

    @Override
    protected void addNumbers(InputRow row, TableRow target, RowSink.Numbers raw, double each, LevelCounts counts) {
        counts.numbers().addAll(target, raw.values(), raw.from(), raw.to(), each);
    }

    @Override
    protected void addNumber(InputRow row, TableRow target, double number, double each, LevelCounts counts) {
        counts.numbers().add(target, number, each * row.equalRows());
    }

    @Override
    protected void addInterval(InputRow row, TableRow target, IntervalText interval, double each, LevelCounts counts) {
        counts.intervals().add(new LevelCounts.IntervalCell(target, interval), each * row.equalRows());
    }

    @Override
    protected Tally<AnalysisKey, Double> withoutValue(LevelCounts counts) {
        return counts.withoutValue();
    }
}
