package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.score.ShareScores;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The scores of one stratum's levels that have records: the mean of phi over the share of (0, 1) that each may lie in (Peto and Peto
 * 1972; Fay 1996). It also has their derivatives by the distribution function, through which one record moves the scores of all.
 */
@Internal
public final class IntervalScores implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Runs held;
    private final double[] counts;
    private final double[] probabilities;
    private final double[] centred;
    private final double[] byLowerEnd;
    private final double[] byUpperEnd;

    /** The median scores depend on a third boundary, that of the median. */
    private final double[] byMedian;

    private final double[] ofMasses;
    private final int median;
    private final boolean fixed;
    private final double mean;
    private transient volatile @Nullable Information information;

    /** The scores under a fitted distribution. Custom scores are those of a table's levels, which must not overlap. */
    public IntervalScores(Turnbull fit, Scores scores, CountTable table) {
        this(fit, scores, () -> {
            DoubleStream.Builder given = DoubleStream.builder();
            table.sum(0, (level, sums) -> given.add(scores.of(level, table.total())));
            return given.build().toArray();
        });
    }

    /** The scores under a fitted distribution, with a supplier of the custom score of each level that has records. */
    public IntervalScores(Turnbull fit, Scores scores, Supplier<double[]> custom) {
        ShareScores function = scores.ofShares();
        held = fit.held();
        counts = fit.counts();
        probabilities = fit.probabilities();
        centred = new double[counts.length];
        byLowerEnd = new double[counts.length];
        byUpperEnd = new double[counts.length];
        byMedian = new double[counts.length];
        median = fit.distribution().medianIndex() + 1;
        fixed = scores.customLevelCount().isPresent();
        double[] below = fit.distribution().boundaries();
        if (fixed) {
            System.arraycopy(custom.get(), 0, centred, 0, centred.length);
            mean = Vectors.dot(centred, probabilities);
        } else if (scores.isMedian()) {
            mean = below[median];
            scoreByMedian(below);
        } else {
            mean = function.meanOver(0, 1);
            score(function, below);
        }
        Arrays.setAll(centred, j -> centred[j] - mean);
        IntToDoubleFunction ofMass =
                s -> scores.isMedian() ? (s < median ? 1 : 0) : function.meanOver(below[s], below[s + 1]);
        ofMasses = fixed ? centred : Vectors.of(held.columns(), s -> ofMass.applyAsDouble(s) - mean);
    }

    private void score(ShareScores function, double[] below) {
        int last = held.columns();
        double[] phi = Vectors.of(last + 1, i -> i == 0 || i == last ? 0 : function.at(below[i]));
        for (int j = 0; j < centred.length; j++) {
            int from = held.from()[j];
            int to = held.to()[j];
            centred[j] = function.meanOver(below[from], below[to]);
            byLowerEnd[j] = from == 0 ? 0 : (centred[j] - phi[from]) / probabilities[j];
            byUpperEnd[j] = to == last ? 0 : (phi[to] - centred[j]) / probabilities[j];
        }
    }

    /** The share of each level's mass that lies up to the median. The mean of the scores moves with the median too. */
    private void scoreByMedian(double[] below) {
        for (int j = 0; j < centred.length; j++) {
            int from = held.from()[j];
            int to = held.to()[j];
            boolean across = from < median && median < to;
            centred[j] = across ? (below[median] - below[from]) / (below[to] - below[from]) : to <= median ? 1 : 0;
            byLowerEnd[j] = across ? (centred[j] - 1) / probabilities[j] : 0;
            byUpperEnd[j] = across ? -centred[j] / probabilities[j] : 0;
            byMedian[j] = (across ? 1 / probabilities[j] : 0) - 1;
        }
    }

    /** The score of a level, by its position among those with records. */
    public double of(int level) {
        return centred[level] + mean;
    }

    /** The scores less their mean over all records. */
    public double[] centred() {
        return centred;
    }

    /** The centred score of each of the fit's masses. */
    double[] ofMasses() {
        return ofMasses;
    }

    double[] counts() {
        return counts;
    }

    /** For a record at each level, how it changes a group's sum of centred scores by moving the scores. The group has these counts. */
    public double[] indirectInfluence(double[] ofGroup) {
        if (fixed) {
            return Vectors.scaled(centred, -Vectors.sum(ofGroup) / Vectors.sum(counts));
        }
        double[] shifts = information().solve(derivatives(ofGroup));
        double[] influence = new double[centred.length];
        for (int j = 0; j < influence.length; j++) {
            influence[j] = (shifts[held.to()[j]] - shifts[held.from()[j]]) / probabilities[j];
        }
        return influence;
    }

    /** About the work of {@link #indirectInfluence}. */
    double steps() {
        return 8.0 * centred.length + information().steps(derivatives(counts));
    }

    private double[] derivatives(double[] ofGroup) {
        double[] derivatives = new double[held.columns() + 1];
        double atMedian = 0;
        for (int j = 0; j < ofGroup.length; j++) {
            derivatives[held.from()[j]] += ofGroup[j] * byLowerEnd[j];
            derivatives[held.to()[j]] += ofGroup[j] * byUpperEnd[j];
            atMedian += ofGroup[j] * byMedian[j];
        }
        derivatives[median] += atMedian;
        return derivatives;
    }

    private Information information() {
        Information known = information;
        if (known == null) {
            known = new Information(
                    held, Vectors.of(counts.length, j -> counts[j] / probabilities[j] / probabilities[j]));
            information = known;
        }
        return known;
    }
}
