package io.binrank.internal.permutation.tail.tilting;

import io.binrank.Internal;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.ResampleBlocks;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import io.binrank.internal.permutation.tail.TailEstimate;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Importance sampling from exponentially tilted tables (docs/method.md, "The far tail"). It draws a direction v, then
 * tables tilted along it. A table in the tail gets the weight {@code (null / tilted probability) g(v | table) /
 * density(v)}. The estimate is unbiased for any density g over directions, and is precise when g says which direction the
 * table came from.
 */
@Internal
public final class ImportanceSampler implements Serializable {
    /** The most groups. Past this the directions cannot be covered, and Bessel's series overflows. */
    private static final int MAX_GROUPS = 50;

    private static final long serialVersionUID = 1L;

    /** The tables drawn along one direction. Fitting a direction costs about as much as drawing this many. */
    private static final int CLUSTER_SIZE = 10;

    /** The fewest resamples. Their directions reach MIN_EFFECTIVE_SIZE if a fifth of them carry weight. */
    public static final int FIRST_ROUND = 5 * ResampleBlocks.SIZE;

    /** Weights that are still too uneven after this many draws are not going to settle. */
    private static final long MAX_UNRELIABLE_DRAWS = 100 * ResampleBlocks.SIZE;

    /** A round aims at this multiple of the resamples that the current error calls for, and grows the sample by at most MAX_GROWTH. */
    private static final double OVERSAMPLING = 1.15;

    private static final double MAX_GROWTH = 8;

    /** With fewer effective draws, or one that holds more of the sum, the mean of the weights is not yet normal. */
    private static final double MIN_EFFECTIVE_SIZE = 100;

    private static final double MAX_WEIGHT_SHARE = 0.05;

    /** The problem as it was given. */
    private final PermutationProblem whole;

    /** The problem whose tables are tilted: that of the blocks, if there are any. */
    private final PermutationProblem problem;

    private final @Nullable LevelBlocks blocks;
    private final ScoreStatistic statistic;
    private final long seed;
    private final DirectionProposal proposal;

    private ImportanceSampler(PermutationProblem whole, @Nullable LevelBlocks blocks, long seed) {
        this.whole = whole;
        this.blocks = blocks;
        this.seed = seed;
        problem = blocks == null ? whole : blocks.coarse();
        statistic = (ScoreStatistic) problem.statistic();
        proposal = DirectionProposal.of(problem, statistic, seed);
    }

    /** Fits the sampler, if the statistic is a function of sums of scores and this many steps pay for the first round. */
    public static Optional<ImportanceSampler> of(PermutationProblem problem, long seed, double budget) {
        if (!(problem.statistic() instanceof ScoreStatistic statistic)
                || problem.tables().groupCount() > MAX_GROUPS) {
            return Optional.empty();
        }
        LevelBlocks blocks = LevelBlocks.of(problem, statistic).orElse(null);
        PermutationProblem tilted = blocks == null ? problem : blocks.coarse();
        return proposalSteps(tilted, statistic) + FIRST_ROUND * resampleSteps(tilted, blocks) <= budget
                ? Optional.of(new ImportanceSampler(problem, blocks, seed))
                : Optional.empty();
    }

    /**
     * Whether the proposal covers the tail, judged without its weights. A single contrast's tail is one or two half-spaces,
     * and both are sampled. With more dimensions, a search from random directions must find no missed mode.
     */
    public boolean coversTheTail() {
        return statistic.form().basis().length == 1
                || proposal.coversEveryPeak(
                        new ExponentialTilt(problem, statistic), seed, (double) FIRST_ROUND / CLUSTER_SIZE);
    }

    /** Draws exactly this many resamples. */
    public TailEstimate draw(long resamples, Workers workers) {
        return estimate(extend(ImportanceWeights.NONE, resamples, workers));
    }

    /** Draws until the relative standard error is down to the target, or this many steps are spent. */
    public TailEstimate drawToPrecision(double budget, double target, Workers workers) {
        double affordable = (budget - proposalSteps(problem, statistic)) / resampleSteps(problem, blocks);
        long most = Math.max(FIRST_ROUND, ((long) (affordable / ResampleBlocks.SIZE)) * ResampleBlocks.SIZE);
        ImportanceWeights weights = extend(ImportanceWeights.NONE, FIRST_ROUND, workers);
        while (weights.resamples() < most
                && (warning(weights) == null
                        ? weights.relativeError() > target
                        : weights.resamples() < MAX_UNRELIABLE_DRAWS)) {
            double needed = Math.pow(weights.relativeError() / target, 2);
            double growth = Math.min(MAX_GROWTH, OVERSAMPLING * Math.max(1, needed));
            long wanted =
                    (long) Math.ceil(growth * (double) weights.resamples() / ResampleBlocks.SIZE) * ResampleBlocks.SIZE;
            weights = extend(weights, Math.min(most, wanted), workers);
        }
        return estimate(weights);
    }

    private ImportanceWeights extend(ImportanceWeights before, long total, Workers workers) {
        long more = total - before.resamples();
        WorkEstimate work = new WorkEstimate(
                String.format(Locale.ROOT, "Drawing %,d tables in the tail", more),
                resampleSteps(problem, blocks) * (double) more);
        List<WorkEstimate.Range> parts = ResampleBlocks.divide(work, before.resamples(), total);
        return workers.map(work, parts, range -> run(range, total)).stream().reduce(before, ImportanceWeights::plus);
    }

    private ImportanceWeights run(WorkEstimate.Range range, long end) {
        ExponentialTilt tilt = new ExponentialTilt(problem, statistic);
        List<Margins> strata = statistic.strata();
        List<TiltedTableSampler> samplers = IntStream.range(0, strata.size())
                .mapToObj(s -> new TiltedTableSampler(strata.get(s), statistic.scores()[s]))
                .toList();
        ImportanceWeights[] sum = {ImportanceWeights.NONE};
        ResampleBlocks.forEach(seed, range, end, (random, resamples) -> {
            for (int done = 0; done < resamples; done += CLUSTER_SIZE) {
                sum[0] = sum[0].plus(drawCluster(random, Math.min(CLUSTER_SIZE, resamples - done), tilt, samplers));
            }
        });
        return sum[0];
    }

    private ImportanceWeights drawCluster(
            UniformRandomProvider random, int size, ExponentialTilt tilt, List<TiltedTableSampler> samplers) {
        boolean twoSided = statistic.form().squared();
        double[] direction = twoSided ? proposal.directions().draw(random) : new double[] {1};
        tilt.solve(direction, proposal.strength(direction), proposal.logCutoff());
        samplers.forEach(sampler -> sampler.setOddsRatios(tilt.fitted, tilt.slopes));
        double[] cells = new double[tilt.fitted.length];
        double logSum = Double.NEGATIVE_INFINITY;
        int exceedances = 0;
        for (int i = 0; i < size; i++) {
            double logWeight = 0;
            for (TiltedTableSampler sampler : samplers) {
                logWeight += sampler.draw(random, cells);
            }
            if (logWeight > Double.NEGATIVE_INFINITY && valueOf(cells, random) >= whole.threshold()) {
                double[] point = tilt.coordinates(cells);
                double[] heading = Vectors.normalised(point);
                double logPosterior = twoSided
                        ? new VonMisesFisher(heading, proposal.strength(heading) * Vectors.norm(point))
                                .logDensity(direction)
                        : 0;
                logSum = Tails.logSumExp(logSum, logWeight + logPosterior);
                exceedances++;
            }
        }
        return ImportanceWeights.ofCluster(
                size,
                exceedances,
                logSum - (twoSided ? Math.log(proposal.directions().density(direction)) : 0));
    }

    private double valueOf(double[] cells, UniformRandomProvider random) {
        double[] sums = statistic.sums(cells);
        if (blocks != null) {
            blocks.deal(random, cells, sums);
        }
        return statistic.form().of(sums);
    }

    /** A few heavy weights make the standard error itself uncertain, which Student's t allows for. */
    private TailEstimate estimate(ImportanceWeights weights) {

        return TailEstimate.ofLog(
                TailEstimate.Method.TILTING,
                weights.logMean(),
                weights.degreesOfFreedom(),
                whole.tables().logProbability(),
                weights.relativeError(),
                weights.resamples(),
                weights.exceedances(),
                warning(weights));
    }

    private static @Nullable String warning(ImportanceWeights weights) {
        if (weights.exceedances() == 0) {
            return "no table reached the observed value";
        }
        return weights.effectiveSize() < MIN_EFFECTIVE_SIZE || weights.largestShare() > MAX_WEIGHT_SHARE
                ? String.format(
                        Locale.ROOT,
                        "a few draws carry it (effective sample size %.0f, heaviest weight %.0f%%)",
                        weights.effectiveSize(),
                        100 * weights.largestShare())
                : null;
    }

    // The work in steps, from a profile: fitting one direction, fitting the proposal, and drawing one table.

    private static double directionSteps(PermutationProblem problem) {
        return 3000.0 * problem.tables().strata().size()
                + problem.tables().cells().length
                        * (120.0 + 4 * problem.tables().groupCount());
    }

    private static double proposalSteps(PermutationProblem problem, ScoreStatistic statistic) {
        return DirectionProposal.expectedFits(
                        problem.tables().groupCount(), statistic.form().basis().length)
                * directionSteps(problem);
    }

    private static double resampleSteps(PermutationProblem problem, @Nullable LevelBlocks blocks) {
        double cells = problem.tables().cells().length;

        return 200
                + directionSteps(problem) / CLUSTER_SIZE
                + Math.min(130 * cells, 10 * cells + 60 * problem.tables().total())
                + (blocks == null ? 0 : blocks.steps());
    }
}
