package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import java.util.List;

/** Runs some estimators on one analysis: first their values and influences, and once the variances are known, their rows. */
@Internal
public final class Estimation {
    private final List<Estimator> estimators;
    private final List<Estimator.Draft> drafts;

    /** Drafts the rows of the groups of a sample, and of these pairs of their positions. */
    public Estimation(List<Estimator> estimators, Sample sample, List<int[]> pairs) {
        this.estimators = estimators;
        drafts = estimators.stream()
                .flatMap(one -> one.estimate(sample, pairs).stream())
                .toList();
    }

    /** The finished rows of a sample of independent records. */
    public static EstimateTable ofRecords(List<Estimator> estimators, RecordSample sample, List<int[]> pairs) {
        Estimation estimation = new Estimation(estimators, sample, pairs);
        return estimation.finish(VarianceMethod.independent(sample.records(), estimation.statistics(), sample.alpha()));
    }

    /** The statistics whose variances the rows need. */
    public List<Statistic> statistics() {
        return drafts.stream().flatMap(draft -> draft.statistics().stream()).toList();
    }

    /** Finishes the rows with a method that knows all the {@link #statistics}. */
    public EstimateTable finish(VarianceMethod method) {
        EstimateTable table = new EstimateTable(
                drafts.stream().map(draft -> draft.row().apply(method)).toList(), List.of());
        return new EstimateTable(
                table.rows(),
                estimators.stream().flatMap(one -> one.warnings(table).stream()).toList());
    }
}
