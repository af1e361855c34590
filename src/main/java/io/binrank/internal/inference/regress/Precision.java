package io.binrank.internal.inference.regress;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Lists;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.inference.survey.DesignTest;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.PatternBlock;
import io.binrank.internal.table.survey.DesignMoments;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variances of a fit's quantities, with the laws that their intervals and tests go by. The first quantities are the coefficients. */
final class Precision {
    /** A quantity has no design-based variance if over this share of it lies in clusters that show none. */
    private static final double UNSEEN = 0.1;

    /** The lognormal model's variance is corrected if it is expected to be too small by over 5%, or rests on fewer degrees of freedom than these. */
    private static final double KEPT = 0.95;

    private static final double FEW_DF = 30;

    /** The covariance of the coefficients, before any correction. */
    final double[][] covariance;

    final @Nullable DesignMoments design;
    private final double[] values;
    private final double[] variances;

    /** With a design, the reference of each quantity and then of each set of coefficients; empty where there is no variance. */
    private final List<Optional<DesignTest>> references;

    private final List<int[]> sets;
    private final double df;
    private final double kept;

    private Precision(
            Estimates found,
            Sandwich.@Nullable Result ofDesign,
            int terms,
            List<Optional<DesignTest>> references,
            List<int[]> sets,
            double df,
            double kept) {
        values = found.values();
        design = ofDesign == null ? null : ofDesign.design();
        variances = ofDesign != null
                ? ofDesign.variances()
                : found.all.stream()
                        .mapToDouble(one -> found.fit.variance(one.gradient()))
                        .toArray();
        covariance = ofDesign != null
                ? ofDesign.covariance()
                : Matrices.sandwich(Matrices.ofRows(terms, t -> found.all.get(t).gradient()), found.fit.covariance);
        this.references = references;
        this.sets = sets;
        this.df = df;
        this.kept = kept;
    }

    /** The precision for independent records, from the observed information. */
    static Precision ofRecords(Estimates found, int terms) {
        return new Precision(found, null, terms, List.of(), List.of(), Double.POSITIVE_INFINITY, 1);
    }

    /** The same for a lognormal model of so many records, of which so many tell of its spread. If all are measured, a small sample gets the exact t and F. */
    static Precision ofLognormal(Estimates found, int terms, double records, double informative) {
        double fitted = found.fit.kept.length + 1.0;
        return 1 - fitted / records >= KEPT && informative - fitted >= FEW_DF
                ? ofRecords(found, terms)
                : new Precision(
                        found,
                        null,
                        terms,
                        List.of(),
                        List.of(),
                        Math.max(1, informative - fitted),
                        Math.max(1, records - fitted) / records);
    }

    /** The precision under a design, which will test these sets of coefficients. Replicates give their changes, or NaN for those of the first order. */
    static Precision ofDesign(
            Estimates found,
            ModelTable table,
            Terms terms,
            Weighting weighting,
            List<int[]> sets,
            IntFunction<double[]> refitted) {
        ModelTable.Design design = requireNonNull(table.design());
        Sandwich sandwich = Sandwich.of(found, table, terms, weighting, terms.size());
        List<List<Quantity>> all = Lists.concat(
                found.all.stream().map(List::of).toList(),
                sets.stream()
                        .map(set -> Arrays.stream(set).mapToObj(found.all::get).toList())
                        .toList());
        if (design.replication() != null) {
            Sandwich.Result result = sandwich.replicated(table.patterns(), design.replication(), refitted);
            return new Precision(
                    found,
                    result,
                    terms.size(),
                    Collections.nCopies(all.size(), Optional.of(DesignTest.plain(result.design()))),
                    sets,
                    0,
                    1);
        }
        Sandwich.Result result = sandwich.linearised(table.patterns(), design);
        double[][] sums = ClusterLeverage.of(sandwich, table.patterns(), found.fit, all);
        boolean unequal = table.patterns().total(PatternBlock.WEIGHT + 1) * weighting.scale() * weighting.scale()
                > 1.01 * (double) table.total();
        return new Precision(
                found,
                result,
                terms.size(),
                IntStream.range(0, all.size())
                        .mapToObj(s -> Optional.of(DesignTest.of(
                                        result.design(),
                                        sums[s],
                                        Math.max(1, all.get(s).size()),
                                        unequal))
                                .filter(unused -> sums[s][6] <= UNSEEN * sums[s][3]))
                        .toList(),
                sets,
                0,
                1);
    }

    /** Whether a quantity has a value, but the clusters show no variance of it. */
    boolean isUnseen(int quantity) {
        return design != null
                && !Double.isNaN(values[quantity])
                && (references.get(quantity).isEmpty() || variances[quantity] == 0);
    }

    /** Whether a quantity's reference has a property. */
    boolean has(int quantity, Predicate<DesignTest> property) {
        return design != null && references.get(quantity).filter(property).isPresent();
    }

    /** Whether independent records get Student's t. */
    boolean isStudent() {
        return design == null && Double.isFinite(df);
    }

    /** The variance of a quantity with its reference. For independent records only the interval allows for a small sample, so the standard error stays the usual one. */
    Variance variance(int quantity, double alpha) {
        if (design != null) {
            return references
                    .get(quantity)
                    .map(reference -> reference.variance(variances[quantity], alpha))
                    .orElse(Variance.normal(0, alpha));
        }
        return new Variance(
                variances[quantity], 1, Variance.of(1, kept, df, alpha).critical(), df);
    }

    /** An effect with its interval. */
    Estimate effect(int quantity, double alpha) {
        Variance own = variance(quantity, alpha);
        double value = values[quantity];
        return new Estimate(
                value, own.se(), value - own.reach(), value + own.reach(), Double.isFinite(own.df()) ? "t" : "wald");
    }

    /** The two-sided p-value of a quantity against 0, if it has a variance. */
    @Nullable
    Probability p(int quantity) {
        Variance own = variance(quantity, 0.05);
        double z = Math.sqrt(kept) * values[quantity] / own.se();
        return Double.isNaN(z)
                ? null
                : Double.isFinite(own.df())
                        ? Alternative.TWO_SIDED.studentP(z, own.df())
                        : Alternative.TWO_SIDED.normalP(z);
    }

    /** Wald's test that the coefficients of one of the sets are all zero. */
    TestResult wald(TestDefinition test, int[] set, TestSettings settings) {
        Whitening form = Whitening.of(Matrices.principalSubmatrix(covariance, set));
        double statistic = form.quadraticForm(Vectors.select(values, set));
        if (design != null) {
            return references
                    .get(values.length + sets.indexOf(set))
                    .filter(unused ->
                            form.rank() == set.length && Arrays.stream(set).noneMatch(this::isUnseen))
                    .orElseThrow(() -> UndefinedTestException.of(
                            "The clusters are too few to show the variance of these terms together."))
                    .wald(test, statistic, set.length, settings.alpha());
        }
        int rank = form.rank();
        return TestResult.asymptotic(
                test,
                isStudent()
                        ? ObservedStatistic.of(
                                statistic,
                                new ObservedStatistic.OwnPValue(
                                        Alternative.TWO_SIDED,
                                        Probability.ofLog(Tails.logFTail(kept * statistic / rank, rank, df)),
                                        null,
                                        rank),
                                new StatisticDetails.None())
                        : ObservedStatistic.chiSquare(statistic, rank),
                settings);
    }
}
