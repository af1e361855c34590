package io.binrank.internal.inference.procedure;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The spacings of order statistics that {@link SpreadTest} compares: at each quantile, a window of m ranks to either side.
 *
 * @param windows one for all quantiles, or one for each; if empty, each sample takes max(15, round(n^0.8 / 2))
 */
@Internal
public record Spacings(double[] quantiles, long[] windows) implements Serializable {
    public Spacings {
        if (quantiles.length == 0
                || !Arrays.stream(quantiles).allMatch(p -> p > 0 && p < 1)
                || !Arrays.equals(
                        quantiles, Arrays.stream(quantiles).sorted().distinct().toArray())) {
            throw InputException.of("{quantiles} must ascend, and lie between 0 and 1, as in 0.25,0.5,0.75.");
        }
        if ((windows.length > 1 && windows.length != quantiles.length)
                || Arrays.stream(windows).anyMatch(m -> m < 1 || m > Limits.RECORDS)) {
            throw InputException.of("{window} takes one whole number from 1 up, or one for each of the {quantiles}.");
        }
    }

    /** The half-widths m in a sample of this size. */
    public long[] halfWidths(long size) {
        return IntStream.range(0, quantiles.length)
                .mapToLong(i -> windows.length == 0
                        ? Math.max(15, Math.round(StrictMath.pow((double) size, 0.8) / 2))
                        : windows[i % windows.length])
                .toArray();
    }

    /** The ranks, from 1, of the lower and upper end of each window in turn. */
    public long[] windowEnds(long size) {
        long[] halfWidths = halfWidths(size);
        long[] ends = new long[2 * quantiles.length];
        Arrays.setAll(ends, i -> rank(size, quantiles[i / 2]) + (i % 2 == 0 ? -1 : 1) * halfWidths[i / 2]);
        return ends;
    }

    /** floor(n p) + 1, in decimal, since 100 * 0.29 is below 29 in binary. */
    static long rank(long size, double quantile) {
        BigDecimal position = BigDecimal.valueOf(quantile).multiply(BigDecimal.valueOf(size));
        return position.setScale(0, RoundingMode.FLOOR).longValue() + 1;
    }

    /** The error if the windows overlap, or do not fit, in a sample of this size. */
    public Optional<Message> windowError(long size) {
        long[] ends = windowEnds(size);
        if (ends[0] < 1 || ends[ends.length - 1] > size) {
            return Optional.of(Message.of(
                    "The windows do not fit in a group of %,d records: they reach from rank %,d to %,d. Give a smaller {window}, or {quantiles} nearer the middle.",
                    size, ends[0], ends[ends.length - 1]));
        }
        return IntStream.range(1, quantiles.length)
                .filter(i -> ends[2 * i] < ends[2 * i - 1])
                .mapToObj(i -> Message.of(
                        "The windows at the quantiles %s and %s overlap in a group of %,d records. Give a smaller {window}, or {quantiles} further apart.",
                        quantiles[i - 1], quantiles[i], size))
                .findFirst();
    }

    /** U or V: each window's width, from the values at its {@link #windowEnds}, as an estimate of 1 / density. */
    public static double[] sparsities(long size, long[] halfWidths, double[] atEnds) {
        return Vectors.of(halfWidths.length, i -> size / (2.0 * halfWidths[i]) * (atEnds[2 * i + 1] - atEnds[2 * i]));
    }

    /** Jha's z, from the two samples' {@link #sparsities} and their windows' half-widths. */
    public static double z(double[] u, long[] halfWidthsOfU, double[] v, long[] halfWidthsOfV) {
        double unit = Vectors.max(u);
        double difference = 0;
        double variance = 0;
        for (int i = 0; i < u.length; i++) {
            difference += u[i] - v[i];
            variance += Math.pow(u[i] / unit, 2) * (0.5 / halfWidthsOfU[i] + 0.5 / halfWidthsOfV[i]);
        }
        return unit > 0 ? difference / unit / Math.sqrt(variance) : difference == 0 ? 0 : Double.NEGATIVE_INFINITY;
    }
}
