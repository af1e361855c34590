package io.binrank.internal.inference.paired;

import io.binrank.inference.Alternative;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.paired.WithinRecordPermutations.Part;
import io.binrank.internal.inference.paired.WithinRecordPermutations.Pattern;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.math.Whitening;
import io.binrank.internal.table.JointCells;
import io.binrank.internal.table.ResponseCounts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Friedman and aligned-rank statistics (Sen 1983, section 5; docs/method.md, "The other procedures"). */
final class BlockRankStatistics {
    private final ResponseCounts data;
    private final BlockScores scores;
    private final boolean robust;
    private final double[][] sums;
    /** For each group, the records whose responses are not all equal. */
    private final double[] informative;

    private final double[][][] covariances;
    /** Each group's patterns of scores; empty until {@link #permutations} first needs them. */
    private List<List<Pattern>> patterns = List.of();

    /**
     * Sums the scores in one pass.
     *
     * @param robust whether the null hypothesis speaks of each subset alone, so that permuting is not valid
     */
    BlockRankStatistics(ResponseCounts data, BlockScores scores, boolean robust) {
        this.data = data;
        this.scores = scores;
        this.robust = robust;
        int size = scores.size();
        int width = size + size * size + 1;
        int groups = data.groups().size();
        double[] all = data.counts().sum(groups * width, (group, values, count, sum) -> {
            double[] b = scores.of(group, values);
            sum.add(group * width + width - 1, Vectors.dot(b, b) > 0 ? (double) count : 0);
            for (int j = 0; j < size; j++) {
                sum.add(group * width + j, (double) count * b[j]);
                for (int k = 0; k < size; k++) {
                    sum.add(group * width + size + j * size + k, (double) count * (b[j] * b[k]));
                }
            }
        });
        informative = Vectors.of(groups, i -> all[(i + 1) * width - 1]);
        sums = new double[groups][];
        covariances = new double[groups][][];
        for (int i = 0; i < groups; i++) {
            int start = i * width;
            sums[i] = Arrays.copyOfRange(all, start, start + size);
            double[][] products = Matrices.ofRows(size, j -> Vectors.of(size, k -> all[start + size + j * size + k]));
            covariances[i] = robust ? products : permutationCovariance(products);
        }
    }

    /** The covariance when each subset is permuted on its own, from the sums of b b'. */
    private double[][] permutationCovariance(double[][] products) {
        double[][] covariance = new double[products.length][products.length];
        int first = 0;
        for (int[] subset : scores.subsets()) {
            int end = first + subset.length;
            double variance =
                    IntStream.range(first, end).mapToDouble(j -> products[j][j]).sum() / (subset.length - 1);
            for (int j = first; j < end; j++) {
                Arrays.fill(covariance[j], first, end, -variance / subset.length);
                covariance[j][j] += variance;
            }
            first = end;
        }
        return covariance;
    }

    /** Tests each group, and if there are weights, their combinations. */
    void test(double @Nullable [] weights, PairedTestRunner outcomes) {
        List<Whitening> forms = Arrays.stream(covariances).map(Whitening::of).toList();
        List<Optional<Probability>> ps = new ArrayList<>();
        double total = 0;
        for (int i = 0; i < sums.length; i++) {
            int group = i;
            double statistic = forms.get(i).quadraticForm(sums[i]);
            Optional<Probability> p = outcomes.testGroup(
                    i,
                    observed(statistic, forms.get(i).rank(), sums[i], informative[i]),
                    () -> permutations(statistic, () -> List.of(new Part(forms.get(group), patterns.get(group)))));
            if (forms.get(i).rank() > 0) {
                ps.add(p);
            }
            total += statistic;
        }
        if (weights != null) {
            testWeightedSum(weights, outcomes);
            testSumOfStatistics(total, forms, outcomes);
            outcomes.combineByFisher(List.of(ps), Alternative.TWO_SIDED);
        }
    }

    private void testWeightedSum(double[] weights, PairedTestRunner outcomes) {
        double[] sum = Matrices.transposeTimes(sums, weights);
        double[][] covariance = new double[sum.length][sum.length];
        for (int i = 0; i < sums.length; i++) {
            for (int j = 0; j < sum.length; j++) {
                covariance[j] = Vectors.plus(covariance[j], weights[i] * weights[i], covariances[i][j]);
            }
        }
        Whitening form = Whitening.of(covariance);
        double statistic = form.quadraticForm(sum);
        Supplier<List<Pattern>> weighted = () -> IntStream.range(0, weights.length)
                .boxed()
                .flatMap(i -> patterns.get(i).stream().map(pattern -> pattern.times(weights[i])))
                .toList();
        outcomes.testCombination(
                Scope.Kind.WEIGHTED,
                observed(statistic, form.rank(), sum, Vectors.sum(informative)),
                () -> permutations(statistic, () -> List.of(new Part(form, weighted.get()))));
    }

    private void testSumOfStatistics(double total, List<Whitening> forms, PairedTestRunner outcomes) {
        int df = forms.stream().mapToInt(Whitening::rank).sum();
        boolean few = Arrays.stream(informative).anyMatch(n -> n > 0 && n < PairedTestRunner.MIN_RECORDS);
        Supplier<List<Part>> parts = () -> IntStream.range(0, sums.length)
                .mapToObj(i -> new Part(forms.get(i), patterns.get(i)))
                .toList();
        outcomes.testCombination(
                Scope.Kind.SUM,
                ObservedStatistic.chiSquare(total, df).withAsymptoticsDoubtful(few),
                () -> permutations(total, parts));
    }

    /** The chi-square statistic, in doubt if the records are few. The robust covariance is estimated, and so needs more of them. */
    private ObservedStatistic observed(double statistic, int df, double[] sum, double records) {
        double enough = df == 1 ? PairedTestRunner.MIN_SIGNS : PairedTestRunner.MIN_RECORDS;
        boolean few = df > 0 && records < enough * (robust ? Math.sqrt(df) : 1);
        return ObservedStatistic.chiSquare(statistic, df, new Details(sum)).withAsymptoticsDoubtful(few);
    }

    /** The permutation distribution, unless the test is robust or the cells are not on the driver. */
    private Optional<PermutationNull> permutations(double statistic, Supplier<List<Part>> parts) {
        return data.counts().cells().filter(cells -> !robust).map(cells -> {
            patterns = patterns.isEmpty() ? countPatterns(cells) : patterns;
            return new WithinRecordPermutations(parts.get(), scores.size(), statistic);
        });
    }

    private List<List<Pattern>> countPatterns(JointCells cells) {
        Comparator<Pattern> order =
                Comparator.comparingInt(Pattern::offset).thenComparing(Pattern::scores, Arrays::compare);
        List<Map<Pattern, Pattern>> merged = new ArrayList<>();
        IntStream.range(0, sums.length).forEach(group -> merged.add(new TreeMap<>(order)));
        cells.forEach((group, values, count) -> {
            double[] b = scores.of(group, values);
            int offset = 0;
            for (int[] subset : scores.subsets()) {
                double[] sorted = Arrays.stream(b, offset, offset + subset.length)
                        .sorted()
                        .toArray();
                if (sorted[0] < 0) {
                    Pattern pattern = new Pattern(offset, sorted, count);
                    merged.get(group).merge(pattern, pattern, Pattern::plus);
                }
                offset += subset.length;
            }
        });
        return merged.stream().map(group -> List.copyOf(group.values())).toList();
    }

    /** The sum of each response's scores. */
    private record Details(double[] scoreSums) implements StatisticDetails {}
}
