package io.binrank.internal.inference.lifetime;

import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestDefinition;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.TrendTest;
import io.binrank.internal.inference.pvalue.Inference;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.survey.DesignPass;
import io.binrank.internal.inference.survey.DesignTest;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.WeightedTable;
import io.binrank.permutation.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One log-rank test of some groups, which may be merged into sides.
 *
 * @param named the test as results name it, and {@code kind} the weights that it has
 * @param sides for each group of the table, its position among the {@code count} sides, or -1
 * @param contrast as in {@link LogRankSums}
 * @param side the alternative if the statistic is z; null for chi-square
 */
record SideBySide(
        TestDefinition named,
        LogRankTest kind,
        int[] sides,
        int count,
        double[] contrast,
        @Nullable Alternative side) {
    /** The contrast of two sides that is positive if the first has the longer times. */
    static final double[] FIRST_IS_LONGER = {-1, 0};

    /** Under a design, a side that expects fewer events than these may happen to show no variance. */
    private static final double FEW_EVENTS = 30;

    private static final int FEW_CLUSTERS = 8;

    private static final Message NOTHING = Message.of("No event happens while two of the groups are at risk.");

    /** A log-rank test or a trend of all the groups. */
    static SideBySide ofAll(Procedure test, Groups groups, Alternative side) {
        int count = groups.size();
        int[] sides = IntStream.range(0, count).toArray();
        if (test instanceof TrendTest trend) {
            double[] scores = trend.scoresOf(groups);
            return new SideBySide(
                    test, LogRankTest.LOGRANK, sides, count, Vectors.map(scores, score -> scores[0] - score), side);
        }
        return new SideBySide(
                test,
                (LogRankTest) test,
                sides,
                count,
                count == 2 ? FIRST_IS_LONGER : new double[0],
                side != Alternative.TWO_SIDED && groups.all().size() == 2 ? side : null);
    }

    LogRankSums sums(Lifetimes records) {
        return LogRankSums.of(records.tables(kind, sides, count), count, contrast);
    }

    /** The test of independent records. Under {@code auto}, only a doubtful asymptotic p-value gives way to draws. */
    TestResult ofRecords(LogRankSums sums, TestSettings settings, String key, Workers workers) {
        double[][] basis = sums.basis(sums.covariance());
        double[] coordinates = coordinates(sums, basis);
        double square = Vectors.dot(coordinates, coordinates);
        ObservedStatistic plain = side != null
                ? ObservedStatistic.normal(coordinates[0], side, sums.details())
                : ObservedStatistic.chiSquare(square, basis.length, sums.details());
        boolean doubtful = sums.checks().stream()
                .anyMatch(check -> side != null
                        ? check.isDoubtful(coordinates[0], side)
                        : check.isChiSquareDoubtful(square, basis.length));
        ObservedStatistic observed =
                (contrast.length > 0 ? plain.withZ(coordinates[0]) : plain).withAsymptoticsDoubtful(doubtful);
        TestSettings used = settings.pValue().method() == PValue.Method.AUTO && !doubtful
                ? settings.with(PValue.asymptotic())
                : settings;
        return new TestResult(
                named.key(),
                observed,
                new Inference(observed, used, key + named.key(), workers)
                        .run(() -> Optional.of(new RiskSetDraws(sums, basis, side))));
    }

    private static double[] coordinates(LogRankSums sums, double[][] basis) {
        if (basis.length == 0) {
            throw new UndefinedTestException(NOTHING);
        }
        return Vectors.times(basis, sums.differences());
    }

    /** The design-based score test. If a side expects few events, it is also made on the expected covariance, and the larger p-value stands. */
    DesignPass<TestOutcome> ofDesign(Lifetimes records, WeightedTable table, double alpha) {
        LogRankSums sums = sums(records);
        LogRankInfluence influence = LogRankInfluence.of(records, sums.tables(), sides, count);
        double[] weights = bySide(table.groupWeights());
        double[] squares = bySide(table.squaredWeights());
        double[] units = Vectors.of(count, s -> squares[s] / weights[s]);
        double[][] expected = influence.expectedCovariance(units);
        boolean few = IntStream.range(0, count).anyMatch(s -> sums.expected()[s] < FEW_EVENTS * units[s]);
        return new DesignPass<>(
                List.of(influence),
                design -> TestOutcome.of(named, Scope.WHOLE, () -> {
                    double[] guard = coordinates(sums, sums.basis(withoutRounding(expected, sums)));
                    double[] own = Vectors.times(
                            sums.basis(withoutRounding(design.covariance(influence), sums)), sums.differences());
                    if (own.length < guard.length) {
                        throw UndefinedTestException.of(
                                "The clusters are too few to show the variance of these groups together.");
                    }
                    TestResult sandwich = result(reference(design, table, own.length), own, sums, alpha);
                    TestResult guarded = few
                            ? result(DesignTest.plain(design).onExpectedCovariance(), guard, sums, alpha)
                            : sandwich;
                    return guarded.significance()
                                            .p()
                                            .compareTo(sandwich.significance().p())
                                    > 0
                            ? guarded
                            : sandwich;
                }));
    }

    /** The variance of a score is estimated under the null hypothesis, so a small group's own difference inflates it, and bounds the statistic by about its clusters. */
    static List<Message> ofFewClusters(DesignMoments design) {
        return Arrays.stream(design.clustersOfGroups()).anyMatch(clusters -> clusters > 1 && clusters < FEW_CLUSTERS)
                ? List.of(
                        Message.notice(
                                "few-clusters",
                                "A group lies in so few clusters that the log-rank test may miss even a large difference. regress has more power there."))
                : List.of();
    }

    private double[] bySide(double[] ofGroups) {
        return Vectors.of(count, s -> Vectors.sum(sides.length, k -> sides[k] == s ? ofGroups[k] : 0));
    }

    /** The reference of the sandwich, which for few clusters is Satterthwaite's. Each side is taken for a mean of its effective number of equal clusters. */
    private DesignTest reference(DesignMoments design, WeightedTable table, int rank) {
        if (Arrays.stream(bySide(Arrays.stream(design.clustersOfGroups())
                        .asDoubleStream()
                        .toArray()))
                .anyMatch(clusters -> clusters < 2)) {
            throw UndefinedTestException.of(
                    "A group lies in a single cluster, or some replicate lacks it, so it shows no variance. Leave it out with {groups}, or merge it with another.");
        }
        if (design.replicated()) {
            return DesignTest.plain(design);
        }
        double[] weights = bySide(table.groupWeights());
        double[] squares = bySide(design.squaredClusterWeights());
        double[] sums = new double[3];
        for (int s = 0; s < count; s++) {
            double share = 1 - weights[s] / Vectors.sum(weights);
            double leverage = Math.min(0.95, squares[s] / weights[s] / weights[s]);
            Vectors.addTo(
                    sums, 1, new double[] {share, share * (1 - leverage), share * share * leverage / (1 - leverage)});
        }
        boolean unequal =
                Vectors.sum(table.squaredWeights()) * (double) table.records().total()
                        > 1.01 * Math.pow(Vectors.sum(table.groupWeights()), 2);
        return DesignTest.of(design, Vectors.of(6, i -> sums[i % 3]), rank, unequal);
    }

    /** A covariance without the sides that are never at risk beside another, whose entries can only be rounding errors. */
    private static double[][] withoutRounding(double[][] covariance, LogRankSums sums) {
        boolean[] beside = new boolean[covariance.length];
        for (EventTable table : sums.tables()) {
            for (int j = 0; j < table.weights().length; j++) {
                double[] shares = table.hazard(j) > 0 && table.hazard(j) < 1 ? table.shares(j) : new double[0];
                boolean several =
                        Arrays.stream(shares).filter(share -> share > 0).count() > 1;
                IntStream.range(0, shares.length).forEach(k -> beside[k] |= several && shares[k] > 0);
            }
        }
        return Matrices.ofRows(
                beside.length, k -> Vectors.of(beside.length, l -> beside[k] && beside[l] ? covariance[k][l] : 0));
    }

    private TestResult result(DesignTest reference, double[] coordinates, LogRankSums sums, double alpha) {
        TestResult found = side != null
                ? reference.z(named, coordinates[0], side, alpha)
                : reference.wald(named, Vectors.dot(coordinates, coordinates), coordinates.length, alpha);
        ObservedStatistic observed =
                found.observed().withDetails(new LogRankSums.Details(sums.observed(), sums.expected(), new double[0]));
        return new TestResult(
                found.name(), contrast.length > 0 ? observed.withZ(coordinates[0]) : observed, found.significance());
    }
}
