package io.binrank.internal.permutation.tail.tilting;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Many levels, merged into a few blocks of nearly equal scores (docs/method.md, "The far tail"). Only the table of blocks is tilted.
 * The records of each block are then dealt as under the null hypothesis, which changes no weight, so the estimate stays unbiased.
 *
 * @param coarse the problem on the blocks, which have their mean scores, with the observed value of the levels
 * @param residuals for each block of all strata, each record's score less the block's
 */
record LevelBlocks(PermutationProblem coarse, double[][] residuals) implements Serializable {
    /** How much the spread of scores within blocks may add to the variance of a log weight. It takes about this fraction more draws. */
    private static final double LOG_WEIGHT_VARIANCE = 0.2;

    /** Blocks are for groups that overlap widely: those that account for less than this share of the scores' variance. */
    private static final double MOST_EXPLAINED = 0.25;

    private static final double LEAST_SQUARED_RADIUS = 10;
    private static final int LEAST_LEVELS_IN_A_BLOCK = 4;

    /** A tilted cell costs as much as dealing this many records. */
    private static final int RECORDS_FOR_A_CELL = 25;

    /** The blocks of a problem, if they save work. */
    static Optional<LevelBlocks> of(PermutationProblem problem, ScoreStatistic statistic) {
        double records = problem.tables().total();
        double squared = statistic.form().squared() ? problem.observed() : problem.observed() * problem.observed();
        if (squared > MOST_EXPLAINED * records
                || records > (double) RECORDS_FOR_A_CELL * problem.tables().cells().length) {
            return Optional.empty();
        }
        // A uniform score over a width w has the variance w^2 / 12, and a tilt of strength r multiplies that by r^2.
        double width = Math.sqrt(12 * LOG_WEIGHT_VARIANCE / Math.max(LEAST_SQUARED_RADIUS, squared));
        List<List<int[]>> blocks = IntStream.range(0, statistic.strata().size())
                .mapToObj(s -> blocks(statistic.strata().get(s), statistic.scores()[s], width))
                .toList();
        int cells = problem.tables().groupCount()
                * blocks.stream().mapToInt(List::size).sum();
        return LEAST_LEVELS_IN_A_BLOCK * cells > problem.tables().cells().length
                ? Optional.empty()
                : Optional.of(merged(problem, statistic, blocks, cells));
    }

    /** The levels of each block, whose scores differ by at most this many standard deviations. */
    private static List<int[]> blocks(Margins margins, double[] scores, double width) {
        double deviation = Math.sqrt(
                Vectors.sum(scores.length, j -> margins.levelTotals()[j] * scores[j] * scores[j]) / margins.total());
        int[] levels = Vectors.sortedIndices(scores);
        List<int[]> blocks = new ArrayList<>();
        for (int from = 0, to = 1; to <= levels.length; to++) {
            if (to == levels.length || scores[levels[to]] - scores[levels[from]] > width * deviation) {
                blocks.add(Arrays.copyOfRange(levels, from, to));
                from = to;
            }
        }
        return blocks;
    }

    private static LevelBlocks merged(
            PermutationProblem problem, ScoreStatistic statistic, List<List<int[]>> blocks, int cellCount) {
        int groups = problem.tables().groupCount();
        List<Margins> strata = new ArrayList<>();
        List<double[]> residuals = new ArrayList<>();
        double[][] means = new double[blocks.size()][];
        double[] cells = new double[cellCount];
        for (int s = 0; s < blocks.size(); s++) {
            Margins fine = statistic.strata().get(s);
            double[] scores = statistic.scores()[s];
            Margins coarse =
                    new Margins(fine.groupTotals(), new double[blocks.get(s).size()], groups * residuals.size());
            means[s] = new double[blocks.get(s).size()];
            for (int b = 0; b < means[s].length; b++) {
                int[] levels = blocks.get(s).get(b);
                double[] own = Arrays.stream(levels)
                        .flatMap(j -> IntStream.generate(() -> j).limit((long) fine.levelTotals()[j]))
                        .mapToDouble(j -> scores[j])
                        .toArray();
                double mean = Vectors.sum(own) / own.length;
                means[s][b] = mean;
                coarse.levelTotals()[b] = own.length;
                residuals.add(Vectors.map(own, score -> score - mean));
                for (int j : levels) {
                    for (int k = 0; k < groups; k++) {
                        cells[coarse.cellIndex(k, b)] += problem.tables().cells()[fine.cellIndex(k, j)];
                    }
                }
            }
            strata.add(coarse);
        }
        ScoreStatistic ofBlocks = new ScoreStatistic(strata, means, statistic.form());
        PermutationProblem coarse = new PermutationProblem(new FlatTables(strata, cells), ofBlocks, problem.observed());
        return new LevelBlocks(coarse, residuals.toArray(double[][]::new));
    }

    /** The work of {@link #deal}. */
    double steps() {
        return 1.5 * Arrays.stream(residuals).mapToDouble(block -> block.length).sum();
    }

    /** Shuffles each block's records into its cells, and adds their residual scores to the groups' sums. The fullest cell takes the rest. */
    void deal(UniformRandomProvider random, double[] cells, double[] sums) {
        for (int b = 0; b < residuals.length; b++) {
            double[] records = residuals[b].clone();
            int first = b * sums.length;
            int fullest = 0;
            for (int k = 1; k < sums.length; k++) {
                fullest = cells[first + k] > cells[first + fullest] ? k : fullest;
            }
            for (int k = 0, left = records.length; k < sums.length; k++) {
                int count = k == fullest ? 0 : (int) cells[first + k];
                double sum = draw(random, records, left, count);
                sums[k] += sum;
                sums[fullest] -= sum;
                left -= count;
            }
        }
    }

    /**
     * Removes {@code count} of the first {@code among} records at random, and returns their sum. One random word gives two positions: the high word of its
     * product with the number of records, and then that of what is left.
     */
    private static double draw(UniformRandomProvider random, double[] records, int among, int count) {
        double sum = 0;
        long fraction = 0;
        for (int i = 0; i < count; i++) {
            fraction = (i & 1) == 0 ? random.nextLong() : fraction;
            int drawn = (int) Math.multiplyHigh(fraction >>> 1, (long) (among - i) << 1);
            fraction = (fraction & ~1L) * (among - i);
            sum += records[drawn];
            records[drawn] = records[among - i - 1];
        }
        return sum;
    }
}
