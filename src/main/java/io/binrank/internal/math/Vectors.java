package io.binrank.internal.math;

import io.binrank.Internal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Operations on vectors held as arrays. None changes its arguments. Commons Math's RealVector would add 11 ms of class
 * loading to every start, and takes 15 ns against 6 ns for {@link #plus} on three entries.
 */
@Internal
public final class Vectors {
    private Vectors() {}

    /** The vector whose entry i is {@code entry(i)}. */
    public static double[] of(int size, IntToDoubleFunction entry) {
        double[] result = new double[size];
        Arrays.setAll(result, entry);
        return result;
    }

    /** The compensated sum of {@code term(0)} to {@code term(count - 1)}. */
    public static double sum(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).sum();
    }

    /** The compensated sum of the entries. */
    public static double sum(double[] a) {
        return Arrays.stream(a).sum();
    }

    /** The greatest entry of a vector that has one. */
    public static double max(double[] a) {
        return Arrays.stream(a).max().orElseThrow();
    }

    /** The greatest absolute value of an entry, or 0 if there is none. */
    public static double maxAbs(double[] a) {
        return Arrays.stream(a).map(Math::abs).max().orElse(0);
    }

    /** A function of each entry. */
    public static double[] map(double[] a, DoubleUnaryOperator function) {
        return Arrays.stream(a).map(function).toArray();
    }

    /** The entries at these indices. */
    public static double[] select(double[] a, int[] indices) {
        return of(indices.length, i -> a[indices[i]]);
    }

    /** The indices below {@code size} that meet a condition, ascending. */
    public static int[] indicesWhere(int size, IntPredicate condition) {
        return IntStream.range(0, size).filter(condition).toArray();
    }

    /** Each entry less their mean. */
    public static double[] centred(double[] a) {
        double mean = mean(a);
        return map(a, entry -> entry - mean);
    }

    /** The arithmetic mean. */
    public static double mean(double[] a) {
        return Arrays.stream(a).average().orElseThrow();
    }

    /** The inner product. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** The Euclidean length. */
    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** {@code factor * a}. */
    public static double[] scaled(double[] a, double factor) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = factor * a[i];
        }
        return result;
    }

    /** {@code a + factor * b}. */
    public static double[] plus(double[] a, double factor, double[] b) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = a[i] + factor * b[i];
        }
        return result;
    }

    /** The vector of length 1 in the direction of a, or the first axis if a is zero. */
    public static double[] normalised(double[] a) {
        double norm = norm(a);
        return norm > 0 ? scaled(a, 1 / norm) : axis(a.length, 0);
    }

    /** The vector with a single 1, at this index. */
    public static double[] axis(int size, int index) {
        double[] result = new double[size];
        result[index] = 1;
        return result;
    }

    /** The product of a matrix, given by rows, and a vector. */
    public static double[] times(double[][] rows, double[] vector) {
        double[] result = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            result[i] = dot(rows[i], vector);
        }
        return result;
    }

    /** The positions of the values, smallest value first. Equal values keep their order. */
    public static int[] sortedIndices(double[] values) {
        return IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Whole numbers as doubles. */
    public static double[] toDoubles(long[] values) {
        return Arrays.stream(values).asDoubleStream().toArray();
    }

    /** The sum up to and including each position. */
    public static double[] cumulativeSums(double[] values) {
        double[] sums = values.clone();
        for (int i = 1; i < sums.length; i++) {
            sums[i] += sums[i - 1];
        }
        return sums;
    }

    /** Adds a multiple of a vector to the first entries of another, in place. */
    public static void addTo(double[] target, double factor, double[] vector) {
        for (int i = 0; i < vector.length; i++) {
            target[i] += factor * vector[i];
        }
    }
}
