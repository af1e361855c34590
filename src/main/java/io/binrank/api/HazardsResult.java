package io.binrank.api;

import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.math.Optionals;
import io.binrank.internal.report.AnalysisReport;
import io.binrank.internal.report.command.HazardsDetails;
import io.binrank.internal.report.published.PublishedAnalysis;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.sql.SparkSession;

/** What {@link Binrank#hazards} found: typed analyses, beside the tables, text and JSON of {@link Results}. */
public final class HazardsResult extends Results {
    private final List<Analysis> analyses;

    HazardsResult(SparkSession spark, AnalysisReport<HazardsDetails> report) {
        super(spark, report);
        analyses = report.run().analyses().stream().map(Analysis::new).toList();
    }

    /** The analyses, sorted by their {@code by} labels. */
    public List<Analysis> analyses() {
        return analyses;
    }

    /** One fitted model. Its tests are {@code wald}, {@code fit}, {@code contrast}, and those of single terms and responses. */
    public static final class Analysis extends AnalysisResult {
        private final PublishedAnalysis<HazardsDetails> analysis;

        private Analysis(PublishedAnalysis<HazardsDetails> analysis) {
            super(analysis);
            this.analysis = analysis;
        }

        /** The coefficients of the first response by term, then those of the second, and so on. An undefined analysis has none. */
        public List<Coefficient> coefficients() {
            return HazardsDetails.coefficients(analysis).stream()
                    .map(Coefficient::new)
                    .toList();
        }

        /** The joint covariance of the {@link #coefficients}. It has no rows if the analysis is suppressed. */
        public double[][] covariance() {
            return SpecChecks.copy(analysis.details().covariance());
        }

        /** The power that {@link HazardsSpec#withPowerAt(double...)} asked for. */
        public OptionalDouble power() {
            Coefficients.Power power = analysis.details().power();
            return power == null ? OptionalDouble.empty() : OptionalDouble.of(power.power());
        }
    }

    /** The effect of one term on one response. A positive one means a higher hazard, and so <em>smaller</em> values. */
    public static final class Coefficient {
        private final HazardsDetails.Coefficient coefficient;

        private Coefficient(HazardsDetails.Coefficient coefficient) {
            this.coefficient = coefficient;
        }

        /** The value column. */
        public String response() {
            return coefficient.test().response();
        }

        /** A covariate's column, {@code column=level} for a factor, or {@code a:b} for an interaction. */
        public String term() {
            return coefficient.test().term();
        }

        /** The log hazard ratio for one unit of the term. */
        public double estimate() {
            return coefficient.estimate().value();
        }

        /** Its standard error, from the empirical covariance. */
        public double standardError() {
            return coefficient.estimate().se();
        }

        /** Its lower and upper confidence bound. Under censoring they allow for skewness, and are not symmetric. */
        public double[] interval() {
            return new double[] {
                coefficient.estimate().low(), coefficient.estimate().high()
            };
        }

        /** The two-sided Wald p-value, unless the standard error is 0. It is 0 only when it is below the range of a double. */
        public OptionalDouble pValue() {
            return Optionals.value(coefficient.test().p());
        }

        @Override
        public String toString() {
            return term() + " on " + response() + ": " + estimate() + " (se " + standardError() + ")";
        }
    }
}
