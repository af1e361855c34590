package io.binrank.internal.inference.interval;

import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.internal.inference.pvalue.NormalApproximationCheck;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.math.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** The groups' sums of centred scores U, standardised by the covariance V0 that the null hypothesis expects of them. */
@Internal
public final class ExpectedStatistics {
    private final List<ExpectedStratum> strata;
    private final RobustMoments moments;
    private final RobustMoments.Factor factor;
    private final int sign;
    private final double noise;

    /** Takes U, and the {@link Scores#sign} of the scores. */
    public ExpectedStatistics(List<ExpectedStratum> strata, double[] sums, int sign) {
        this.strata = strata;
        this.sign = sign;
        moments = new RobustMoments(sums, new double[sums.length][sums.length]);
        double squares = 0;
        for (ExpectedStratum stratum : strata) {
            squares += stratum.addCovariance(moments.matrix());
        }
        noise = RobustStatistics.NOISE * squares;
        factor = moments.factor(noise);
    }

    /** U and V0. */
    public RobustMoments moments() {
        return moments;
    }

    /** The statistic of all groups, and its degrees of freedom. */
    public RobustMoments.Form form() {
        double[] coordinates = factor.coordinates(moments.sums());
        return new RobustMoments.Form(Vectors.dot(coordinates, coordinates), coordinates.length);
    }

    /** A contrast of the sums over its standard error, which rises with the values. It is NaN if there is no variance. */
    public double z(double[] contrast) {
        return Vectors.dot(standardised(contrast), moments.sums());
    }

    /** One group's sum over its standard error. It is NaN if there is no variance. */
    public double zOfGroup(int group) {
        double variance = moments.matrix()[group][group];
        return variance > noise ? sign * moments.sums()[group] / Math.sqrt(variance) : Double.NaN;
    }

    private double[] standardised(double[] contrast) {
        double[] scaled = Vectors.scaled(contrast, 1 / Vectors.maxAbs(contrast));
        double variance = moments.varianceOf(scaled);
        return Vectors.scaled(scaled, variance > noise ? sign / Math.sqrt(variance) : Double.NaN);
    }

    /** The accuracy of the normal approximation to a contrast that has a variance. */
    public NormalApproximationCheck approximation(double[] contrast) {
        return approximationOfScaled(standardised(contrast));
    }

    private NormalApproximationCheck approximationOfScaled(double[] contrast) {
        double[] sums = new double[3];
        strata.forEach(stratum -> stratum.addMoments(contrast, sums));
        return new NormalApproximationCheck(sums[1] / Math.pow(sums[0], 1.5), sums[2] / sums[0] / sums[0], 0);
    }

    /** Whether the chi-square approximation is doubtful at this value, as it is if any group's normal approximation is. */
    public boolean isChiSquareDoubtful(double statistic, int df) {

        return IntStream.range(0, moments.size())
                .filter(k -> moments.matrix()[k][k] > noise)
                .anyMatch(k ->
                        approximationOfScaled(Vectors.axis(moments.size(), k)).isChiSquareDoubtful(statistic, df));
    }

    /** The bootstrap of the statistic of all groups. */
    public PermutationNull bootstrap() {
        RobustMoments.Factor own = factor;
        return Bootstrap.of(strata, moments.sums(), own::coordinates, true);
    }

    /** The bootstrap of a contrast, which must have a variance. */
    public PermutationNull bootstrap(double[] contrast, Alternative alternative) {
        double[] row = Vectors.scaled(standardised(contrast), alternative.sign());
        Bootstrap.Coordinates coordinate = sums -> new double[] {Vectors.dot(row, sums)};
        return Bootstrap.of(strata, moments.sums(), coordinate, alternative == Alternative.TWO_SIDED);
    }
}
