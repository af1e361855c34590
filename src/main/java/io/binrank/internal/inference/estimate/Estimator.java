package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.Message;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * Estimates something of the values of one analysis. It is written once, against a {@link Sample}, and leaves variances to the run's
 * {@link VarianceMethod}. Which rows it gives must not depend on the counts, since their keys survive suppression.
 */
@Internal
public interface Estimator extends Serializable {
    /** Its rows for the groups of a sample, and for these pairs of their positions. */
    List<Draft> estimate(Sample sample, List<int[]> pairs);

    /** The warnings that the finished rows call for. */
    default List<Message> warnings(EstimateTable estimates) {
        return List.of();
    }

    /** Its sentences for the methods paragraph of a report, if any. */
    default String methods(boolean surveyDesign) {
        return "";
    }

    /**
     * A row that waits for its variances. Under a survey design, one pass over the clusters gives those of all analyses.
     *
     * @param statistics all those that {@code row} will ask the variance method about
     */
    record Draft(List<Statistic> statistics, Function<VarianceMethod, EstimateRow> row) {
        private static final Message UNDEFINED = Message.of(
                "The group has bands or limits in place of measured values, or values at which it is not defined. Cuts make bands too.");

        /** A row that needs no variance. */
        public static Draft of(EstimateRow row) {
            return new Draft(List.of(), unused -> row);
        }

        /** A row that needs the variance of one statistic. If the statistic is NaN, so is its variance, and the row says why. */
        public static Draft of(Statistic statistic, Function<Variance, EstimateRow> row) {
            Function<Variance, EstimateRow> explained =
                    row.andThen(found -> found.reason() == null ? found.unless(UNDEFINED) : found);
            return Double.isNaN(statistic.value())
                    ? of(explained.apply(Variance.of(Double.NaN, 1, 0, 0)))
                    : new Draft(List.of(statistic), method -> explained.apply(method.of(statistic)));
        }
    }
}
