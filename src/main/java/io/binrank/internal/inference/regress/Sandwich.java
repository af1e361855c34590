package io.binrank.internal.inference.regress;

import io.binrank.internal.inference.likelihood.Profile;
import io.binrank.internal.inference.likelihood.Weighting;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.PatternBlock;
import io.binrank.internal.table.model.Patterns;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Replication;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/**
 * The design-based variances of a fit's quantities (Binder 1983), from their influences summed by cluster or weighted by each replicate. An instance is sent
 * to executors.
 *
 * @param gains for each quantity, what turns sums of the scores into its change
 * @param shareValues those of the last quantities, which are the adjusted shares. The sample's covariates move these directly too
 * @param joint the number of the first quantities whose covariances are wanted
 */
record Sandwich(
        Terms terms,
        Weighting weighting,
        Likelihood.Scores scores,
        double[][] gains,
        AdjustedShares shares,
        double[] shareValues,
        double records,
        int joint)
        implements Serializable {
    /** A centred variance below this fraction of the raw one is treated as zero. */
    private static final double CANCELLED = 1e-13;

    /** The covariance of the first quantities, the variances of all, and the design's numbers of clusters and strata. */
    record Result(double[][] covariance, double[] variances, DesignMoments design) {}

    static Sandwich of(Estimates found, ModelTable table, Terms terms, Weighting weighting, int joint) {
        Fit fit = found.fit;
        double[][] gain = fit.gain();
        double[] values = found.values();
        return new Sandwich(
                terms,
                weighting,
                fit.model.scores(fit.parameters(), fit.profile.passedOn(fit.model.anchors())),
                found.all.stream()
                        .map(one -> Matrices.transposeTimes(gain, one.gradient()))
                        .toArray(double[][]::new),
                found.shares,
                Arrays.copyOfRange(values, values.length - found.shares.size(), values.length),
                (double) table.total(),
                joint);
    }

    private int width() {
        return gains[0].length + shareValues.length;
    }

    private void add(PatternBlock block, int i, Terms.Row row, double weight, double[] totals) {
        scores.add(block.outcomes[i], row.at(block, i), weight, totals);
        shares.addDeviations(block, i, row, shareValues, weight / records, totals, gains[0].length);
    }

    /** The change in each quantity, from the totals of some records. */
    private double[] change(double[] totals) {
        double[] change = new double[gains.length];
        int direct = gains.length - shareValues.length;
        for (int q = 0; q < change.length; q++) {
            for (int c = 0; c < gains[q].length; c++) {
                change[q] += gains[q][c] * totals[c];
            }
            change[q] += q < direct ? 0 : totals[gains[q].length + q - direct];
        }
        return change;
    }

    private int products() {
        return joint * (joint + 1) / 2 + gains.length;
    }

    private void addProducts(double[] sums, double[] change, double factor) {
        Profile.addSquare(sums, change, 0, joint, factor);
        for (int q = 0, at = sums.length - change.length; q < change.length; q++) {
            sums[at + q] += factor * change[q] * change[q];
        }
    }

    private Result result(double[] sums, double[] uncentred, DesignMoments design) {
        int first = sums.length - gains.length;
        double[] variances =
                Vectors.of(gains.length, q -> sums[first + q] > CANCELLED * uncentred[first + q] ? sums[first + q] : 0);
        double[][] covariance = Matrices.unpacked(sums, 0, joint);
        return new Result(
                Matrices.ofRows(
                        joint,
                        a -> Vectors.of(joint, b -> variances[a] > 0 && variances[b] > 0 ? covariance[a][b] : 0)),
                variances,
                design);
    }

    /** The variances from the clusters, centred within their survey strata. */
    Result linearised(Patterns patterns, ModelTable.Design design) {
        double[] drawn = design.clusters();
        double[] factors =
                Vectors.of(drawn.length, h -> design.unsampled()[h] * (drawn[h] > 1 ? drawn[h] / (drawn[h] - 1) : 1));
        int each = 1 + gains.length;
        Patterns.Sums found = patterns.sum(products(), drawn.length, each, (block, sums) -> {
            Terms.Row row = terms.new Row();
            boolean named = block.clusters.length > 0;
            for (int from = 0, to; from < block.size(); from = to) {
                to = block.endOfCluster(from);
                double[] totals = new double[width()];
                for (int i = from; i < to; i++) {
                    add(block, i, row, named ? weighting.of(block, i) : weighting.scale(), totals);
                }
                // Without named clusters, the row stands for records that are each their own.
                double[] change = change(totals);
                addProducts(
                        sums.totals,
                        change,
                        factors[block.surveyStrata[from]] * (named ? 1 : block.amount(from, PatternBlock.WEIGHT + 1)));
                int at = sums.at(block.surveyStrata[from]);
                sums.keyed()[at] += named ? 1 : block.amount(from, PatternBlock.RECORDS);
                for (int q = 0; q < change.length; q++) {
                    sums.keyed()[at + 1 + q] += (named ? 1 : block.amount(from, PatternBlock.WEIGHT)) * change[q];
                }
            }
        });
        double[] sums = found.totals().clone();
        int[] strata = Vectors.indicesWhere(drawn.length, h -> found.keyed()[h * each] > 0);
        for (int h : strata) {
            // The influences add up to zero, so a lonely cluster is already centred on the mean of all.
            addProducts(
                    sums,
                    Arrays.copyOfRange(found.keyed(), h * each + 1, (h + 1) * each),
                    drawn[h] > 1 ? -factors[h] / drawn[h] : 0);
        }
        return result(
                sums,
                found.totals(),
                DesignMoments.counted(
                        (long) Vectors.sum(drawn.length, h -> found.keyed()[h * each]),
                        strata.length,
                        drawn.length > 1,
                        Vectors.sum(drawn),
                        false));
    }

    /** The variances from replicate weights, given each replicate's change in each quantity. Where that is NaN, the influences predict it; where it is infinite, there is no variance. */
    Result replicated(Patterns patterns, Replication replication, IntFunction<double[]> refitted) {
        int count = replication.replicates();
        int width = width();
        double[] predicted = patterns.sum(count * width, (block, sums) -> {
            Terms.Row row = terms.new Row();
            for (int i = 0; i < block.size(); i++) {
                double[] own = new double[width];
                add(block, i, row, weighting.scale(), own);
                for (int r = 0; r < count; r++) {
                    double more =
                            block.amount(i, PatternBlock.FIRST_REPLICATE + r) - block.amount(i, PatternBlock.WEIGHT);
                    for (int c = 0; c < width; c++) {
                        sums.totals[r * width + c] += more * own[c];
                    }
                }
            }
        });
        double[] sums = new double[products()];
        BitSet lost = new BitSet();
        for (int r = 0; r < count; r++) {
            double[] linear = change(Arrays.copyOfRange(predicted, r * width, (r + 1) * width));
            double[] exact = refitted.apply(r);
            addProducts(
                    sums,
                    Vectors.of(linear.length, q -> Double.isFinite(exact[q]) ? exact[q] : linear[q]),
                    replication.scale());
            IntStream.range(0, exact.length)
                    .filter(q -> Double.isInfinite(exact[q]))
                    .forEach(lost::set);
        }
        lost.stream().forEach(q -> sums[sums.length - gains.length + q] = 0);
        return result(
                sums, sums, DesignMoments.counted(replication.df() + 1, 1, true, (double) replication.df() + 1, true));
    }
}
