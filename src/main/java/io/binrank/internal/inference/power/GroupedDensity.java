package io.binrank.internal.inference.power;

import io.binrank.inference.Density;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.stream.IntStream;

/** A standard density divided at cuts (Park and Kim 2009, section 5; docs/method.md, "The other procedures"). */
record GroupedDensity(Density density, double[] cuts) implements Serializable {
    private static final int CUTS_PER_SIDE = 10_000;

    /** A grouping so fine that its efficacies are those of ungrouped values, to about six digits. */
    static GroupedDensity nearlyContinuous(Density density) {
        double[] logits = Vectors.of(2 * CUTS_PER_SIDE + 1, i -> 24.0 * (i - CUTS_PER_SIDE) / CUTS_PER_SIDE);
        return new GroupedDensity(density, Vectors.map(logits, x -> density.quantile(Density.LOGISTIC.cdf(x))));
    }

    /**
     * The cuts that keep the most information in this many levels. At the optimum, the density's score at each cut is the mean
     * of its two levels' (Lloyd's condition). In terms of that score the problem is one of least squares, solved by iteration.
     */
    static GroupedDensity optimal(Density density, int levels) {
        double[] cuts = Vectors.of(levels - 1, j -> density.quantile((j + 1.0) / levels));
        if (density == Density.LAPLACE) {
            // Its score is a sign, so a cut at the median keeps everything, and the others may lie anywhere.
            cuts[(levels - 2) / 2] = 0;
            return new GroupedDensity(density, cuts);
        }
        double moved = 1;
        for (int round = 0; round < 40 * levels * levels && moved > 1e-13; round++) {
            GroupedDensity now = new GroupedDensity(density, cuts);
            double[] slopes = now.shiftDerivatives();
            double[] shares = now.probabilities(0);
            moved = 0;
            for (int j = 0; j < cuts.length; j++) {
                double score = (slopes[j] / shares[j] + slopes[j + 1] / shares[j + 1]) / 2;
                double next = density == Density.NORMAL
                        ? score
                        : density == Density.LOGISTIC ? density.quantile((1 + score) / 2) : StrictMath.log1p(score);
                moved = Math.max(moved, Math.abs(next - cuts[j]));
                cuts[j] = next;
            }
        }
        return new GroupedDensity(density, Vectors.of(cuts.length, j -> Math.rint(cuts[j] * 1e9) / 1e9));
    }

    /** The probability of each level when the density is shifted. */
    double[] probabilities(double shift) {
        return Vectors.of(cuts.length + 1, j -> density.cdf(edge(j + 1) - shift) - density.cdf(edge(j) - shift));
    }

    /** g: how fast each level's probability grows with the shift. */
    double[] shiftDerivatives() {
        return Vectors.of(cuts.length + 1, j -> density.density(edge(j)) - density.density(edge(j + 1)));
    }

    /** L(G): the share of the Fisher information that the levels keep. */
    double efficiency() {
        double[] shares = probabilities(0);
        double[] slopes = shiftDerivatives();
        double information = IntStream.range(0, shares.length)
                .filter(j -> shares[j] > 0)
                .mapToDouble(j -> slopes[j] * slopes[j] / shares[j])
                .sum();
        return Math.min(1, information / density.information());
    }

    private double edge(int index) {
        return index == 0 ? Double.NEGATIVE_INFINITY : index > cuts.length ? Double.POSITIVE_INFINITY : cuts[index - 1];
    }
}
