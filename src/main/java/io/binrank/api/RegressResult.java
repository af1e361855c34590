package io.binrank.api;

import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.model.CoefficientTest;
import io.binrank.internal.inference.regress.RegressionDetails;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.math.Optionals;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.published.PublishedAnalysis;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** What {@link Binrank#regress} found. Among the tables of {@link Results} are {@code coefficients}, {@code assumption}, and {@code table} for publishing. */
public final class RegressResult extends Results {
    private final List<Analysis> analyses;

    RegressResult(SparkSession spark, AnalysisReport<RegressionDetails> report) {
        super(spark, report);
        analyses = report.run().analyses().stream().map(Analysis::new).toList();
    }

    /** The analyses, by value column, and within it sorted by their {@code by} labels. */
    public List<Analysis> analyses() {
        return analyses;
    }

    /** One fitted model. Its ratios and adjusted shares are among {@link #allEstimates}, where a row's group is its term. */
    public static final class Analysis extends AnalysisResult {
        private final PublishedAnalysis<RegressionDetails> analysis;

        private Analysis(PublishedAnalysis<RegressionDetails> analysis) {
            super(analysis);
            this.analysis = analysis;
        }

        /** The coefficients: those of the numbers, of the factors' levels, and of any products. An undefined analysis has none. */
        public List<Coefficient> coefficients() {
            List<EstimateRow> rows = analysis.estimates().of(CoefficientTest.COEFFICIENT);
            return IntStream.range(0, rows.size())
                    .mapToObj(t -> new Coefficient(
                            analysis.details().coefficients().get(t).test(),
                            rows.get(t).estimate()))
                    .toList();
        }

        /** The covariance of the {@link #coefficients}, with NaN for one that has no estimate. It has no rows if the analysis is suppressed. */
        public double[][] covariance() {
            return SpecChecks.copy(analysis.details().covariance());
        }
    }

    /** The effect of one term. A positive one means higher values, or in Cox's model a higher hazard. */
    public static final class Coefficient {
        private final CoefficientTest test;
        private final Estimate estimate;

        private Coefficient(CoefficientTest test, Estimate estimate) {
            this.test = test;
            this.estimate = estimate;
        }

        /** A number's column, with a prime for each cubic term of a spline; {@code column=level} for a factor; or {@code a:b} for a product. */
        public String term() {
            return test.term();
        }

        /** The coefficient for one unit of the term. It is empty if the term separates the records, or is collinear with others. */
        public Optional<IntervalEstimate> estimate() {
            return IntervalEstimate.of(estimate);
        }

        /** The exponential of the {@link #estimate}: an odds ratio, a ratio of geometric means or a hazard ratio. */
        public Optional<IntervalEstimate> ratio() {
            return IntervalEstimate.of(estimate.exp());
        }

        /** The standard error of the {@link #estimate}. */
        public OptionalDouble standardError() {
            return Optionals.of(estimate.se());
        }

        /** The two-sided Wald p-value. It is 0 only when it is below the range of a double. */
        public OptionalDouble pValue() {
            return Optionals.value(test.p());
        }

        @Override
        public String toString() {
            return term() + ": " + estimate.value() + " (se " + estimate.se() + ")";
        }
    }
}
