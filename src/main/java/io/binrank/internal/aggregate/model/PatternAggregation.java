package io.binrank.internal.aggregate.model;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.merged.ThreadState;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.table.model.ModelTable;

/** Counts records by their covariates and their outcome, with any weights by cluster. */
@Internal
public record PatternAggregation(Selection selection)
        implements Aggregation<PatternState, AggregationResult<ModelTable>> {
    /** Refuses quantiles of weighted records, whose cuts would differ from those of the other commands. */
    public PatternAggregation {
        if (selection.binning() instanceof Binning.Quantiles
                && selection.design().weight() != null) {
            throw InputException.of(
                    "With {survey-weight}, a regression needs the {cuts} themselves. describe gives the percentiles.");
        }
    }

    @Override
    public PatternState newState() {
        return new PatternState();
    }

    @Override
    public RowHandler<PatternState> newHandler() {
        return new PatternRowHandler(selection, layout());
    }

    @Override
    public RowLayout layout() {
        return selection.design().after(selection.layout());
    }

    @Override
    public boolean needsEveryRow() {
        return selection.design().isDeclared();
    }

    @Override
    public NumberRule ruleOfValues() {
        return new LevelAggregation(selection).ruleOfValues();
    }

    @Override
    public NumberRule ruleOfCovariates() {
        return new NumberRule.Listed();
    }

    @Override
    public AggregationResult<ModelTable> finish(Iterable<PartialAggregate<PatternState>> parts, InputContext context) {
        return new ModelTables(new ThreadState<>(PartialAggregate.sum(parts, this::newState)), selection, context)
                .onDriver();
    }
}
