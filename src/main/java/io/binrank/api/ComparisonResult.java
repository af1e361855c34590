package io.binrank.api;

import io.binrank.inference.PValue;
import io.binrank.internal.Message;
import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Shifts;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.math.Optionals;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.table.CountTable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.spark.sql.SparkSession;

/** What {@link Binrank#compare} found: typed analyses, beside the tables, text and JSON of {@link Results}. */
public final class ComparisonResult extends Results {
    private final List<Analysis> analyses;

    ComparisonResult(SparkSession spark, AnalysisReport<ComparisonDetails> report) {
        super(spark, report);
        analyses = report.run().analyses().stream().map(Analysis::new).toList();
    }

    /** The analyses, by value column, and within it sorted by their {@code by} labels. */
    public List<Analysis> analyses() {
        return analyses;
    }

    /** The comparison of the groups on one value column. */
    public static final class Analysis extends AnalysisResult {
        private final PublishedAnalysis<ComparisonDetails> analysis;

        Analysis(PublishedAnalysis<ComparisonDetails> analysis) {
            super(analysis);
            this.analysis = analysis;
        }

        /** The counts, with any strata pooled. They are empty if they are suppressed, or too many for the driver (over 200,000 levels). */
        public Optional<CountTable> table() {
            return analysis.counts().flatMap(counts -> counts.table().table());
        }

        /** The effect, quartiles and shares of each group, in the order of {@link #groups}. There are none if the counts are suppressed. */
        public List<GroupEstimates> estimates() {
            return analysis.isSuppressed()
                    ? List.of()
                    : groups().stream()
                            .map(group -> new GroupEstimates(analysis.estimates(), group))
                            .toList();
        }

        /** The survey design in this analysis. It is empty without a design, if the counts are suppressed, or if there is nothing to compare. */
        public Optional<SurveyResult> survey() {
            return Optional.ofNullable(analysis.details().survey())
                    .map(found -> new SurveyResult(found, analysis.details().groups()));
        }

        /** The pairs that were asked for. With a control, it is the second group of each. */
        public List<Pair> pairs() {
            return analysis.details().pairs().stream()
                    .map(pair -> new Pair(pair, analysis.estimates()))
                    .toList();
        }
    }

    /** Two groups compared by the run's {@link io.binrank.inference.PairTest}, or by its design-based form. Its z and p-values are empty if no stratum whose scores vary holds both. */
    public static final class Pair {
        private final PairResult pair;

        private final EstimateTable estimates;

        private Pair(PairResult pair, EstimateTable estimates) {
            this.estimates = estimates;
            this.pair = pair;
        }

        /** The first group. */
        public String a() {
            return pair.a();
        }

        /** The second group. */
        public String b() {
            return pair.b();
        }

        /** The standardised contrast, which for scores of location is positive if the first group is higher. */
        public OptionalDouble z() {
            return Optionals.of(pair.z());
        }

        /** The p-value before adjustment. It is 0 only when it is below the range of a double. */
        public OptionalDouble pValue() {
            return Optionals.value(pair.p());
        }

        /** The method that gave {@link #pValue}. A Monte Carlo p-value that no draw reached is an upper bound. */
        public Optional<PValue.Method> method() {
            return Optional.ofNullable(pair.significance()).map(Significance::method);
        }

        /** The p-value adjusted for the other pairs of its analysis. It is 0 only when it is below the range of a double. */
        public OptionalDouble adjustedP() {
            return Optionals.value(pair.adjusted());
        }

        /** The logarithm to base 10 of {@link #adjustedP}, accurate however small that is. */
        public OptionalDouble log10AdjustedP() {
            return Optionals.log10(pair.adjusted());
        }

        /** The chance that a record of the first group is above one of the second, with ties counting half. It is empty if suppressed, or if no stratum holds both. */
        public OptionalDouble superiority() {
            return Optionals.of(
                    estimates.first(ComparisonDetails.SUPERIORITY, a(), b()).value());
        }

        /** The lower and upper confidence bound of {@link #superiority} at the tests' alpha, not adjusted for the other pairs. */
        public Optional<double[]> superiorityInterval() {
            return Optionals.ends(
                    estimates.first(ComparisonDetails.SUPERIORITY, a(), b()).interval());
        }

        /** The median of all differences, the first group less the second (Hodges and Lehmann). It is empty if suppressed, or for {@link #shiftLimitation a reason}. */
        public Optional<IntervalEstimate> shift() {
            return IntervalEstimate.of(estimates.first(Shifts.SHIFT, a(), b()));
        }

        /** Why there is no {@link #shift}, or why it has no interval. */
        public Optional<String> shiftLimitation() {
            return estimates.of(Shifts.SHIFT, a(), b()).stream()
                    .findFirst()
                    .map(EstimateRow::reason)
                    .map(Message::toString);
        }

        /**
         * The first group's share at or above a threshold over the second's, adjusted for strata. It is empty if suppressed, if that threshold was not asked for
         * or lies inside a band, or if the second share is 0.
         */
        public Optional<IntervalEstimate> shareRatio(double threshold) {
            return estimates.of(Thresholds.RATIO, a(), b()).stream()
                    .filter(row -> row.key().at() == threshold)
                    .findFirst()
                    .flatMap(row -> IntervalEstimate.of(row.estimate()));
        }

        @Override
        public String toString() {
            return a() + " against " + b() + ": z " + pair.z() + ", adjusted p "
                    + adjustedP().orElse(Double.NaN);
        }
    }
}
