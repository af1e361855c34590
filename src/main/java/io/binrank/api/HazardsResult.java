package io.binrank.api;

import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedEstimates;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.sql.SparkSession;

/** What {@link Binrank#hazards} found: typed analyses, beside the tables, text and JSON of {@link Results}. */
public final class HazardsResult extends Results {
    private final List<Analysis> analyses;

    HazardsResult(SparkSession spark, AnalysisReport<PublishedEstimates.Hazards> report, List<String> notes) {
        super(spark, report, notes);
        analyses = report.published().analyses().stream().map(Analysis::new).toList();
    }

    /** The analyses, sorted by their {@code by} labels. */
    public List<Analysis> analyses() {
        return analyses;
    }

    /** One fitted model. Its tests are {@code wald}, {@code fit}, {@code contrast}, and those of single terms and responses. */
    public static final class Analysis extends AnalysisResult {
        private final PublishedEstimates.Hazards estimates;

        private Analysis(PublishedAnalysis<PublishedEstimates.Hazards> analysis) {
            super(analysis);
            estimates = analysis.estimates();
        }

        /** The coefficients of the first response by term, then those of the second, and so on. An undefined analysis has none. */
        public List<Coefficient> coefficients() {
            return estimates.coefficients().stream().map(Coefficient::new).toList();
        }

        /** The joint covariance of the {@link #coefficients}. It has no rows if the analysis is suppressed. */
        public double[][] covariance() {
            return Specs.copy(estimates.covariance());
        }

        /** The power that {@link HazardsSpec#withPowerAt(double...)} asked for. */
        public OptionalDouble power() {
            return estimates.power() == null
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(estimates.power().power());
        }
    }

    /** The effect of one term on one response. A positive one means a higher hazard, and so <em>smaller</em> values. */
    public static final class Coefficient {
        private final PublishedEstimates.Coefficient coefficient;

        private Coefficient(PublishedEstimates.Coefficient coefficient) {
            this.coefficient = coefficient;
        }

        /** The value column. */
        public String response() {
            return coefficient.response();
        }

        /** A covariate's column, {@code column=level} for a factor, or {@code a:b} for an interaction. */
        public String term() {
            return coefficient.term();
        }

        /** The log hazard ratio for one unit of the term. */
        public double estimate() {
            return coefficient.estimate();
        }

        /** Its standard error, from the empirical covariance. */
        public double standardError() {
            return coefficient.error();
        }

        /** Its lower and upper confidence bound. Under censoring they allow for skewness, and are not symmetric. */
        public double[] interval() {
            return new double[] {coefficient.low(), coefficient.high()};
        }

        /** The two-sided Wald p-value, unless the standard error is 0. It is 0 only when it is below the range of a double. */
        public OptionalDouble pValue() {
            return Optionals.value(coefficient.p());
        }

        @Override
        public String toString() {
            return term() + " on " + response() + ": " + estimate() + " (se " + standardError() + ")";
        }
    }
}
