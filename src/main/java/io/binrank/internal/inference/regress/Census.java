package io.binrank.internal.inference.regress;

import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.PatternBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the records of an analysis show before any fit: the sizes of the factors' levels, and the coding of the covariates. */
final class Census {
    /** The outer quantiles at which 3 to 7 knots lie, with the others evenly between (Harrell 2015, table 2.3). */
    private static final double[] OUTER_KNOT = {0.1, 0.05, 0.05, 0.05, 0.025};

    private static final int RADIX = 1 << Byte.SIZE;

    /** By factor and level, the records, and those of them that are {@link #informative}. */
    final double[][] records;

    final double[][] events;

    /** The events; or else the records that are measured, or outside the fullest level, or the fullest limit and those like it. */
    final double informative;

    final List<Message> warnings = new ArrayList<>();
    private final ModelTable table;

    /** Counts the records, and those with the outcomes that are marked. */
    Census(ModelTable table, boolean[] marked) {
        this.table = table;
        int numbers = table.numbers().size();
        int[] starts = new int[table.factors().size() + 1];
        Arrays.setAll(
                starts,
                f -> f == 0
                        ? 1
                        : starts[f - 1]
                                + 2 * table.factors().get(f - 1).levels().size());
        double[] found = table.patterns().sum(starts[starts.length - 1], (block, sums) -> {
            for (int row = 0; row < block.size(); row++) {
                double count = block.amount(row, PatternBlock.RECORDS);
                double own = marked[block.outcomes[row]] ? count : 0;
                sums.totals[0] += own;
                for (int f = 0; f + 1 < starts.length; f++) {
                    int at = starts[f] + 2 * (int) block.variables[row * block.width + numbers + f];
                    sums.totals[at] += count;
                    sums.totals[at + 1] += own;
                }
            }
        });
        informative = found[0];
        records = Matrices.ofRows(
                starts.length - 1, f -> Vectors.of((starts[f + 1] - starts[f]) / 2, j -> found[starts[f] + 2 * j]));
        events = Matrices.ofRows(records.length, f -> Vectors.of(records[f].length, j -> found[starts[f] + 2 * j + 1]));
    }

    /** The terms: the numbers first, and then the factors that have two levels or more here. */
    Terms terms(Regression options) {
        double[] centres = moments(new double[table.numbers().size()], false);
        double[] squares = moments(centres, true);
        List<Covariate> covariates = new ArrayList<>();
        for (int c = 0; c < centres.length; c++) {
            String name = table.numbers().get(c);
            // A spread within the rounding error of the centre is none.
            double spread = Math.sqrt(squares[c]) > 1e-14 * Math.abs(centres[c]) ? Math.sqrt(squares[c]) : 1;
            covariates.add(Covariate.ofNumber(
                    name,
                    c,
                    centres[c],
                    spread,
                    options.splines().stream().anyMatch(name::equalsIgnoreCase)
                            ? knots(name, c, options.knots())
                            : new double[0]));
        }
        IntStream.range(0, records.length).forEach(f -> factor(f, options).ifPresent(covariates::add));
        if (covariates.isEmpty()) {
            throw UndefinedTestException.of("No factor has two levels, so there is nothing to estimate.");
        }
        return new Terms(covariates, options.interactions());
    }

    /** The mean distance of each number from a centre, or its mean square. */
    private double[] moments(double[] centres, boolean squared) {
        return Vectors.scaled(
                table.patterns().sum(centres.length, (block, sums) -> {
                    for (int row = 0; row < block.size(); row++) {
                        for (int c = 0; c < centres.length; c++) {
                            double distance = block.variables[row * block.width + c] - centres[c];
                            sums.totals[c] += block.amount(row, PatternBlock.RECORDS)
                                    * (squared ? distance * distance : distance);
                        }
                    }
                }),
                1.0 / (double) table.total());
    }

    private Optional<Covariate> factor(int f, Regression options) {
        String name = table.factors().get(f).name();
        List<String> levels = table.factors().get(f).levels();
        String asked = options.references().get(name);
        int[] present = Vectors.indicesWhere(levels.size(), j -> records[f][j] > 0);
        if (present.length == 1) {
            warnings.add(Message.notice(
                    "factor-constant",
                    "The factor %s has only one level here, so it was left out of the model.",
                    Message.quoteName(name)));
            return Optional.empty();
        }
        int reference = asked == null ? present[0] : levels.indexOf(asked);
        if (records[f][reference] == 0) {
            throw UndefinedTestException.of(
                    "The reference %s of %s has no records here. Give another with {reference}.",
                    Message.quoteName(levels.get(reference)), Message.quoteName(name));
        }
        if (asked == null && reference > 0) {
            warnings.add(Message.notice(
                    "reference-level",
                    "The levels of %s are compared with %s here, since %s has no records. For one reference in all analyses, give {reference}.",
                    Message.quoteName(name),
                    Message.quoteName(levels.get(reference)),
                    Message.quoteName(levels.get(0))));
        }
        int[] others = Arrays.stream(present).filter(j -> j != reference).toArray();
        return Optional.of(new Covariate(
                name,
                Arrays.stream(others).mapToObj(j -> name + "=" + levels.get(j)).toList(),
                table.numbers().size() + f,
                0,
                1,
                new double[0],
                IntStream.range(0, levels.size())
                        .map(j -> Math.max(-1, Arrays.binarySearch(others, j)))
                        .toArray(),
                levels.get(reference)));
    }

    private double[] knots(String name, int column, int count) {
        double outer = OUTER_KNOT[count - 3];
        double[] knots = Arrays.stream(quantiles(
                        column, Vectors.of(count, k -> outer + (1 - 2 * outer) * k / (count - 1))))
                .distinct()
                .toArray();
        if (knots.length < 3) {
            throw UndefinedTestException.of(
                    "%s has too few different values for a spline. Name it with {factor}, or drop {spline}.",
                    Message.quoteName(name));
        }
        return knots;
    }

    /** The least numbers of a column that these shares of the records are at or below. Each pass settles one more byte of them. */
    double[] quantiles(int column, double[] shares) {
        double[] ranks = Vectors.map(shares, share -> Math.ceil(share * (double) table.total() * (1 - 1e-15)));
        long[] found = new long[shares.length];
        for (int done = 0; done < Long.SIZE; done += Byte.SIZE) {
            int shift = Long.SIZE - Byte.SIZE - done;
            long[] known = found.clone();
            double[] counts = table.patterns().sum(RADIX * known.length, (block, sums) -> {
                for (int row = 0; row < block.size(); row++) {
                    long bits = Double.doubleToRawLongBits(block.variables[row * block.width + column]);
                    long leading = (bits ^ ((bits >> 63) | Long.MIN_VALUE)) >>> shift;
                    for (int k = 0; k < known.length; k++) {
                        if (leading >>> Byte.SIZE == known[k]) {
                            sums.totals[RADIX * k + ((int) leading & (RADIX - 1))] +=
                                    block.amount(row, PatternBlock.RECORDS);
                        }
                    }
                }
            });
            for (int k = 0; k < found.length; k++) {
                int digit = 0;
                while (ranks[k] > counts[RADIX * k + digit]) {
                    ranks[k] -= counts[RADIX * k + digit++];
                }
                found[k] = found[k] << Byte.SIZE | digit;
            }
        }
        return Arrays.stream(found)
                .mapToDouble(key -> Double.longBitsToDouble(key < 0 ? key ^ Long.MIN_VALUE : ~key))
                .toArray();
    }
}
