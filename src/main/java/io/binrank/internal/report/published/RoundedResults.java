package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.model.CoefficientTest;
import io.binrank.internal.inference.model.Coefficients.Power;
import io.binrank.internal.inference.pairwise.PairResult;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.tail.TailResult;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What is left of the tests, pairs and coefficients of a suppressed analysis. Every figure is rounded or withheld, component by component. */
@Internal
public final class RoundedResults {
    private final Rounding ofTests;
    private final Rounding ofPairs;
    private final long requestedResamples;
    /** Under suppression by cell, whether the counts of a group, or with null of all, are published at a threshold, or for NaN at all. */
    private final @Nullable BiPredicate<@Nullable String, Double> shown;

    RoundedResults(TestSettings settings, @Nullable BiPredicate<@Nullable String, Double> shown) {
        this.shown = shown;
        ofTests = Rounding.ofTests(settings.alpha());
        ofPairs = Rounding.ofPairs(settings.alpha());
        requestedResamples = settings.pValue().resamples();
    }

    TestOutcome of(TestOutcome all) {
        return withAdjustedPRounded(new TestOutcome(
                all.test(),
                all.scope(),
                all.result() == null ? null : of(all.result()),
                all.reason() == null
                        ? null
                        : all.isAtThreshold()
                                ? SuppressionPolicy.TEST_WITHHELD
                                : all.reason().masked(),
                all.adjustedP()));
    }

    /** The adjusted p-value of any analysis can be a multiple of a suppressed one's p-value. Rounding leaves it no lower than its own. */
    TestOutcome withAdjustedPRounded(TestOutcome all) {
        if (all.result() == null || all.adjustedP() == null) {
            return all;
        }
        Significance own = all.result().significance();
        Probability adjusted = ofTests.p(all.adjustedP(), own.isUpperBound());
        return new TestOutcome(
                all.test(),
                all.scope(),
                all.result(),
                all.reason(),
                adjusted.compareTo(own.p()) < 0 ? own.p().asRounded() : adjusted);
    }

    /** The statistic and its p-value, without the effect size, the details and the null distribution. */
    TestResult of(TestResult result) {
        ObservedStatistic all = result.observed();
        Probability asymptotic = all.asymptoticP();
        ObservedStatistic kept = new ObservedStatistic(
                Rounding.statistic(all.statistic()),
                asymptotic == null
                        ? new ObservedStatistic.Unknown()
                        : new ObservedStatistic.OwnPValue(all.side(), ofTests.p(asymptotic, false), null, all.df()),
                new StatisticDetails.None(),
                all.z() == null ? null : Rounding.statistic(all.z()),
                null,
                masked(all.warnings()),
                all.caveats());
        return new TestResult(result.name(), kept, of(result.significance(), ofTests));
    }

    /** A critical value and its level depend on the margins alone, and a design's degrees of freedom count its clusters. */
    private Significance of(Significance all, Rounding rounding) {
        Probability p = rounding.p(all.p(), all.isUpperBound());
        return new Significance(
                all.method(),
                p,
                null,
                all.sampling() == null ? null : of(all.sampling(), p, rounding),
                all.exactness() == null
                        ? null
                        : new Significance.Exactness(rounding.p(all.exactness().midP(), false), null),
                null,
                masked(all.warnings()),
                all.design() == null
                        ? null
                        : new Significance.DesignBased(null, all.design().variance()));
    }

    /** The sampling error of a p-value, rounded. The number of exceedances becomes 0 or 1. */
    private Significance.Sampling of(Significance.Sampling all, Probability p, Rounding rounding) {
        TailResult tail = all.tail();
        return new Significance.Sampling(
                all.seed(),
                resamples(all.resamples()),
                Long.signum(all.exceedances()),
                rounding.interval(all.interval(), p),
                Double.NaN,
                tail == null
                        ? null
                        : new TailResult(
                                of(tail.estimate(), rounding),
                                tail.verification(),
                                tail.checks().stream()
                                        .map(check -> of(check, rounding))
                                        .toList()));
    }

    private TailEstimate of(TailEstimate all, Rounding rounding) {
        Probability p = rounding.p(all.p(), false);
        return new TailEstimate(
                all.method(),
                p,
                rounding.interval(all.interval(), p),
                Double.NaN,
                resamples(all.resamples()),
                Long.signum(all.exceedances()),
                all.warning());
    }

    /** Draws that the user did not ask for may be as many as a budget buys for a table of this size. */
    private long resamples(long drawn) {
        return drawn == requestedResamples ? drawn : (long) Rounding.oneDigit((double) drawn);
    }

    /**
     * The z and p-values of pairs that are tested at a threshold, or for NaN on all levels. Under suppression by cell, those of withheld groups are
     * withheld. The others are then adjusted as if those p-values were 1, since their ranks would tell them.
     *
     * @param againstRest whether each pair's second group is all others
     */
    public List<PairResult> of(List<PairResult> all, double threshold, Adjustment adjustment, boolean againstRest) {
        BiPredicate<@Nullable String, Double> known = shown;
        if (known == null) {
            return all.stream()
                    .map(pair -> of(pair, ofPairs, Rounding.pairZ(pair.z())))
                    .toList();
        }
        Predicate<PairResult> kept = pair -> known.test(null, threshold)
                && known.test(pair.a(), threshold)
                && (againstRest || known.test(pair.b(), threshold));
        List<PairResult> again = all.stream().allMatch(kept)
                ? all
                : PairResult.adjusted(
                        all.stream()
                                .map(pair -> kept.test(pair)
                                        ? pair
                                        : new PairResult(
                                                pair.a(),
                                                pair.b(),
                                                Double.NaN,
                                                Significance.asymptotic(Probability.ONE, false),
                                                null,
                                                false,
                                                0))
                                .toList(),
                        adjustment == Adjustment.MAX_T ? Adjustment.HOLM : adjustment);
        return again.stream()
                .map(pair -> kept.test(pair)
                        ? of(pair, ofTests, Rounding.statistic(pair.z()))
                        : new PairResult(pair.a(), pair.b(), Double.NaN, null, null, false, 0))
                .toList();
    }

    private PairResult of(PairResult all, Rounding rounding, double z) {
        return new PairResult(
                all.a(),
                all.b(),
                z,
                all.significance() == null ? null : of(all.significance(), rounding),
                all.adjusted() == null ? null : rounding.p(all.adjusted(), all.adjustedIsBound()),
                all.adjustedIsBound(),
                resamples(all.maxTResamples()));
    }

    /** A model's coefficient, to the second digit of its interval's larger end. */
    public static Estimate ofCoefficient(Estimate all) {
        double scale = Math.max(Math.abs(all.low()), Math.abs(all.high()));
        return new Estimate(
                Rounding.toScaleOf(scale, all.value(), RoundingMode.HALF_UP),
                Rounding.oneDigit(all.se()),
                Rounding.toScaleOf(scale, all.low(), RoundingMode.FLOOR),
                Rounding.toScaleOf(scale, all.high(), RoundingMode.CEILING),
                all.method());
    }

    /** A coefficient's z and p-value. */
    public CoefficientTest of(CoefficientTest all) {
        return new CoefficientTest(
                all.response(),
                all.term(),
                Rounding.statistic(all.z()),
                all.p() == null ? null : ofTests.p(all.p(), false));
    }

    /** A power and its noncentrality, to one digit. */
    public Power of(Power all) {
        return new Power(Rounding.oneDigit(all.noncentrality()), Rounding.oneDigit(all.power()));
    }

    private static List<Message> masked(List<Message> messages) {
        return messages.stream().map(Message::masked).toList();
    }
}
