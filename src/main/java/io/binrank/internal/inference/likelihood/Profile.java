package io.binrank.internal.inference.likelihood;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An information matrix whose nuisance parameters have been eliminated, within their envelope. Without overlap that is one entry wide, so the work is the
 * levels times the squared terms (Liu, Shepherd, Li and Harrell 2017).
 */
@Internal
public final class Profile {
    private static final double MOST_STEPS = 5e9;

    /** The information on the terms when the nuisance parameters are estimated too. */
    public final double[][] information;

    private final int terms;

    /** For each nuisance parameter, its position among those that are left when tied ones are merged. */
    private final int[] merged;

    /** Where each row starts in {@link #weights}, which has its entries from the next column on. */
    private final int[] starts;

    private final double[] weights;
    private final double[] pivots;
    private final double[] cross;

    /** Eliminates the nuisance parameters. One that is tied moves together with the next. */
    public Profile(Quadratic quadratic, BitSet tied) {
        terms = quadratic.terms();
        merged = new int[quadratic.rowSums().length];
        Arrays.setAll(merged, i -> i == 0 ? 0 : merged[i - 1] + (tied.get(i - 1) ? 0 : 1));
        int size = merged.length - tied.cardinality();
        starts = envelope(quadratic.edges(), size);
        weights = new double[starts[size]];
        Quadratic.Edges edges = quadratic.edges();
        for (int e = 0; e < edges.from().length; e++) {
            int from = merged[edges.from()[e]];
            int to = merged[edges.to()[e]];
            if (to > from) {
                weights[starts[from] + to - from - 1] += edges.weights()[e];
            }
        }
        double[] rowSums = merge(quadratic.rowSums(), 0, 1);
        cross = merge(quadratic.cross(), 0, terms);
        pivots = new double[size];
        for (int i = 0; i < size; i++) {
            eliminate(i, rowSums);
        }
        forward(cross, terms);
        double[] taken = new double[terms * (terms + 1) / 2];
        for (int i = 0; i < size; i++) {
            addSquare(taken, cross, i * terms, terms, 1 / pivots[i]);
        }
        double[][] lost = Matrices.unpacked(taken, 0, terms);
        information = Matrices.ofRows(terms, t -> Vectors.plus(quadratic.ofTerms()[t], -1, lost[t]));
    }

    /** Adds a multiple of the products of so many entries of a vector, from a position on, to a packed lower triangle. */
    public static void addSquare(double[] packed, double[] vector, int from, int count, double factor) {
        for (int a = 0, at = 0; a < count; a++) {
            double own = factor * vector[from + a];
            for (int b = 0; b <= a; b++) {
                packed[at++] += own * vector[from + b];
            }
        }
    }

    private int[] envelope(Quadratic.Edges edges, int size) {
        int[] reach = IntStream.range(0, size).toArray();
        for (int e = 0; e < edges.from().length; e++) {
            reach[merged[edges.from()[e]]] = Math.max(reach[merged[edges.from()[e]]], merged[edges.to()[e]]);
        }
        int[] found = new int[size + 1];
        double steps = 0;
        for (int i = 0; i < size; i++) {
            reach[i] = Math.max(reach[i], i == 0 ? 0 : reach[i - 1]);
            found[i + 1] = found[i] + reach[i] - i;
            steps += (double) (reach[i] - i) * (reach[i] - i + terms);
            if (steps > MOST_STEPS || found[i + 1] > Limits.CELLS) {
                throw InputException.of(
                        "Bands lie across more different values than can be fitted: the limit is about 2,000 in one band. Round the values with {derive}, or use {cuts} or {link=lognormal}.");
            }
        }
        return found;
    }

    private void eliminate(int i, double[] rowSums) {
        pivots[i] = rowSums[i];
        for (int at = starts[i]; at < starts[i + 1]; at++) {
            pivots[i] += weights[at];
        }
        for (int at = starts[i], j = i + 1; at < starts[i + 1]; at++, j++) {
            double factor = weights[at] / pivots[i];
            rowSums[j] += factor * rowSums[i];
            for (int later = at + 1; factor != 0 && later < starts[i + 1]; later++) {
                weights[starts[j] + later - at - 1] += factor * weights[later];
            }
        }
    }

    /** The sums of the rows of tied parameters. The rows start at a position of an array, and have this width. */
    private double[] merge(double[] rows, int from, int width) {
        double[] sums = new double[(starts.length - 1) * width];
        for (int i = 0; i < merged.length; i++) {
            for (int c = 0; c < width; c++) {
                sums[merged[i] * width + c] += rows[from + i * width + c];
            }
        }
        return sums;
    }

    private void forward(double[] rows, int width) {
        for (int i = 0; i < pivots.length; i++) {
            for (int at = starts[i], j = i + 1; at < starts[i + 1]; at++, j++) {
                double factor = weights[at] / pivots[i];
                for (int c = 0; c < width; c++) {
                    rows[j * width + c] += factor * rows[i * width + c];
                }
            }
        }
    }

    private void backward(double[] rows, int width) {
        for (int i = pivots.length - 1; i >= 0; i--) {
            for (int c = 0; c < width; c++) {
                double sum = rows[i * width + c];
                for (int at = starts[i], j = i + 1; at < starts[i + 1]; at++, j++) {
                    sum += weights[at] * rows[j * width + c];
                }
                rows[i * width + c] = sum / pivots[i];
            }
        }
    }

    /** Whether the nuisance block is positive definite. */
    public boolean isRegular() {
        return Arrays.stream(pivots).allMatch(pivot -> pivot > 0 && Double.isFinite(pivot));
    }

    /** The inverse of the whole information times a vector over all parameters, given the inverse of {@link #information}. */
    public double[] solve(double[] vector, double[][] inverse) {
        double[] rest = merge(vector, terms, 1);
        forward(rest, 1);
        double[] efficient = Arrays.copyOf(vector, terms);
        for (int i = 0; i < rest.length; i++) {
            for (int t = 0; t < terms; t++) {
                efficient[t] -= cross[i * terms + t] * rest[i] / pivots[i];
            }
        }
        double[] ofTerms = Vectors.times(inverse, efficient);
        for (int i = 0; i < rest.length; i++) {
            for (int t = 0; t < terms; t++) {
                rest[i] -= cross[i * terms + t] * ofTerms[t];
            }
        }
        backward(rest, 1);
        return Vectors.of(vector.length, i -> i < terms ? ofTerms[i] : rest[merged[i - terms]]);
    }

    /** For each nuisance parameter, what a unit of its score adds to the terms' efficient scores, and then to the estimates of some anchors at fixed terms. */
    public double[][] passedOn(int[] anchors) {
        double[] ofTerms = cross.clone();
        backward(ofTerms, terms);
        int width = anchors.length;
        double[] ofAnchors = new double[pivots.length * width];
        IntStream.range(0, width).forEach(a -> ofAnchors[merged[anchors[a]] * width + a] = 1);
        forward(ofAnchors, width);
        backward(ofAnchors, width);
        return Matrices.ofRows(
                merged.length,
                i -> Vectors.of(
                        terms + width,
                        c -> c < terms ? -ofTerms[merged[i] * terms + c] : ofAnchors[merged[i] * width + c - terms]));
    }
}
