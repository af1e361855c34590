package io.binrank.internal.aggregate.survey;

import io.binrank.Internal;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.merged.ThreadState;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.NumberRule;

/** Sums the weights of each value column by cluster. {@link SurveySample} finishes the state without collecting the clusters. */
@Internal
public record SurveyAggregation(Selection selection) implements Aggregation<SurveyState, SurveySample> {

    @Override
    public SurveyState newState() {
        return new SurveyState();
    }

    @Override
    public RowHandler<SurveyState> newHandler() {
        return new SurveyRowHandler(selection, layout());
    }

    @Override
    public RowLayout layout() {
        return selection.design().after(selection.layout());
    }

    /** A cluster belongs to the design even if a filter drops all its rows. */
    @Override
    public boolean needsEveryRow() {
        return true;
    }

    @Override
    public NumberRule ruleOfValues() {
        return new LevelAggregation(selection).ruleOfValues();
    }

    @Override
    public SurveySample finish(Iterable<PartialAggregate<SurveyState>> parts, InputContext context) {
        return new SurveySample(new ThreadState<>(PartialAggregate.sum(parts, this::newState)), selection, context);
    }
}
