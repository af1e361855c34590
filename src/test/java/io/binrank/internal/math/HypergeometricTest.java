package io.binrank.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Chi-square tests of the samplers against exact probabilities, which come from the ratio of neighbouring terms and not
 * from the product's log-factorials. The seeds are fixed; with fresh ones, each test would fail once in 100,000.
 */
class HypergeometricTest {
    private static final int DRAWS = 2_000_000;
    private static final int BATCH = 250;
    private static final int BINS = 200;

    @Tag("study")
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "the urn at its limit, 60, 12, 25",
        "inversion just past the urn, 60, 13, 25",
        "inversion just below variance 4, 1000, 16, 392",
        "strips just above variance 4, 1000, 16, 400",
        "strips at the least variance and the most skew, 30000, 350, 350",
        "inversion at the most skew, 30000, 340, 340",
        "the top of the first class of strips, 126, 62, 63",
        "the bottom of the second, 128, 64, 64",
        "the largest tabulated total, 32767, 500, 900",
        "the least untabulated total, 32768, 500, 900",
        "untabulated inversion, 32768, 100, 300",
        "a margin just short of lopsided, 10000, 8740, 3000",
        "a margin just lopsided, 10000, 8760, 3000",
        "both margins lopsided, 10000, 9700, 9500",
        "the last class of strips but one, 66000000, 33000000, 33000000",
        "the last class of strips, 68000000, 34000000, 34000000",
        "a trillion, 1e12, 2e11, 3e11",
        "the limit, 1e15, 5e14, 4e14",
        "the urn at the limit, 1e15, 7, 4e14",
        "inversion at the limit, 1e15, 5e7, 5e7",
        "narrow strips at the limit, 1e15, 7e7, 7e7",
        "a narrow law far from zero, 1e15, 999999999999900, 5e14"
    })
    void directDrawsFollowTheLaw(String name, double total, double marked, double sample) {
        assertThat(goodnessOfFit(new HypergeometricSampler(BATCH), total, marked, sample))
                .isGreaterThan(1e-5);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 1, 1",
        "60, 13, 25",
        "20, 15, 18",
        "18396, 1285, 5915",
        "16000, 8000, 8000",
        "1e15, 7e7, 7e7",
        "1e15, 999999999999900, 5e14"
    })
    void tabulatedDrawsFollowTheLaw(double total, double marked, double sample) {
        assertThat(goodnessOfFit(new AliasTables(), total, marked, sample)).isGreaterThan(1e-5);
    }

    @ParameterizedTest
    @CsvSource({"10, 0, 4, 0", "10, 4, 0, 0", "10, 10, 4, 4", "10, 4, 10, 4", "0, 0, 0, 0", "1e15, 1e15, 3e14, 3e14"})
    void forcedDrawsAreForced(double total, double marked, double sample, double only) {
        for (HypergeometricBatchSampler draws :
                new HypergeometricBatchSampler[] {new HypergeometricSampler(1), new AliasTables()}) {
            double[] drawn = {-1};
            draws.draw(
                    RandomStreams.forBlock(1, 0),
                    new double[] {total},
                    new double[] {marked},
                    new double[] {sample},
                    drawn,
                    1);
            assertThat(drawn[0]).isEqualTo(only);
        }
    }

    /** The proof in {@link RejectionEnvelope}, checked at both ends of every strip for laws of every shape. */
    @Test
    void theHatIsAboveEveryLawAndTheSqueezeBelow() {
        Random random = new Random(1);
        int checked = 0;
        while (checked < 400) {
            double total = Math.rint(Math.exp(3 + 20 * Math.pow(random.nextDouble(), 2)));
            double marked = Math.rint(total * 0.87 * Math.pow(random.nextDouble(), 3));
            double sample = Math.rint(total * 0.87 * Math.pow(random.nextDouble(), 3));
            double centre = (marked + 1) * (sample + 1) / (total + 2);
            double variance = centre * (1 - (marked + 1) / (total + 2)) * (1 - (sample + 1) / (total + 2));
            if (variance < HypergeometricSampler.MIN_REJECTION_VARIANCE) {
                continue;
            }
            checked++;
            double[] strips = RejectionEnvelope.forVariance(variance).table;
            double worst = 0;
            for (int at = 0; at < strips.length; at += RejectionEnvelope.STRIDE) {
                boolean tail = at >= strips.length - 2 * RejectionEnvelope.STRIDE;
                for (double along = 0; along <= (tail ? 30 : 1); along++) {
                    double x = Math.floor(centre + Math.sqrt(variance) * (strips[at + 1] + along * strips[at + 4]));
                    boolean possible = x >= Math.max(0, marked + sample - total) && x <= Math.min(marked, sample);
                    double share = possible
                            ? Math.exp(DiscreteDistributions.logKernel(x, total, marked, sample)
                                    - strips[at + 3]
                                    + (tail ? along : 0))
                            : 0;
                    worst = Math.max(worst, Math.max(share - 1, strips[at] - share));
                }
            }
            assertThat(worst).as("%s, %s, %s", total, marked, sample).isLessThan(1e-12);
        }
    }

    private static double goodnessOfFit(
            HypergeometricBatchSampler sampler, double total, double marked, double sample) {
        double mean = marked / total * sample;
        double deviation = Math.sqrt(marked / total * (total - marked) / total * sample * (total - sample) / total);
        double least = Math.max(Math.max(0, marked + sample - total), Math.floor(mean - 7 * deviation - 12));
        double most = Math.min(Math.min(marked, sample), Math.ceil(mean + 7 * deviation + 12));
        long width = (long) ((most - least) / BINS) + 1;
        double[] expected = new double[BINS + 1];
        double mass = 1;
        for (long i = 0; least + i <= most; i++) {
            double x = least + i;
            expected[(int) (i / width)] += mass;
            mass *= (marked - x) * (sample - x) / ((x + 1) * (total - marked - sample + x + 1));
        }
        long[] seen = new long[BINS + 1];
        long odd = 0;
        XoShiRo256PlusPlus random = RandomStreams.forBlock(7, 0);
        double[] drawn = new double[BATCH];
        for (int done = 0; done < DRAWS; done += BATCH) {
            sampler.draw(random, filled(total), filled(marked), filled(sample), drawn, BATCH);
            for (double x : drawn) {
                seen[(int) ((long) (x - least) / width)]++;
                odd += (long) x % 2;
            }
        }
        if (deviation > 3) {
            // Wide bins would hide a sampler that favoured even counts through rounding.
            assertThat(Math.abs(odd - DRAWS / 2.0)).isLessThan(5 * Math.sqrt(DRAWS / 4.0));
        }
        return chiSquare(
                seen, Vectors.scaled(expected, DRAWS / Arrays.stream(expected).sum()));
    }

    /** Neighbouring bins are joined until each expects at least 20 draws. */
    private static double chiSquare(long[] seen, double[] expected) {
        double statistic = 0;
        int bins = 0;
        double excess = 0;
        double joined = 0;
        double left = DRAWS;
        for (int i = 0; i < seen.length; i++) {
            excess += seen[i] - expected[i];
            joined += expected[i];
            left -= expected[i];
            if (i == seen.length - 1 || (joined >= 20 && left >= 20)) {
                statistic += excess * excess / joined;
                bins++;
                excess = 0;
                joined = 0;
            }
        }
        return ChiSquaredDistribution.of(bins - 1).survivalProbability(statistic);
    }

    private static double[] filled(double value) {
        double[] values = new double[BATCH];
        Arrays.fill(values, value);
        return values;
    }

    /** The reference is the plain sum of logarithms. */
    @ParameterizedTest
    @CsvSource({"0, 5", "32000, 1000", "3, 40000", "1e12, 1000", "1e15, 7"})
    void risingProductsKeepTheirDigits(double x, int terms) {
        double sum = IntStream.rangeClosed(1, terms)
                .mapToDouble(i -> Math.log(x + i))
                .sum();
        assertThat(DiscreteDistributions.logRisingProduct(x, terms)).isCloseTo(sum, within(1e-12 * sum));
    }
}
