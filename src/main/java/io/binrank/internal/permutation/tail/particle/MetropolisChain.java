package io.binrank.internal.permutation.tail.particle;

import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.Margins;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/** A Metropolis chain on tables with the observed margins, for a {@link TargetDistribution}. It belongs to one thread. */
final class MetropolisChain {
    /** Swapping records beats moving cells' counts when a cell holds no more than this on average. */
    private static final double SPARSE = 2;

    /** Past this many records, groups are too large for a reversal to land in the tail, and listing them is slow. */
    private static final int MAX_RECORDS_REVERSED = 2000;

    /** Reversals take this share of the work. */
    private static final double REVERSAL_SHARE = 0.2;

    // The estimated work of each kind of move, apart from the statistic.
    private static final double SWAP_STEPS = 35;
    private static final double CELL_MOVE_STEPS = 65;
    private static final double REVERSAL_STEPS_PER_RECORD = 6;

    /** One stratum's ways to move. It has records if they are few, and cell moves unless it is sparse. */
    private record Stratum(
            @Nullable LabelSwapMoves records, @Nullable SubtableMoves cells) {}

    private final ChainState table;
    private final XoShiRo256PlusPlus random;
    private final ZigguratSampler.Exponential exponential;
    private final int groups;
    /** The strata, each repeated once for each of its moves in a sweep, so that a uniform choice picks them in proportion. */
    private final Stratum[] sweep;

    private final List<LabelSwapMoves> reversible = new ArrayList<>();
    private final List<LabelSwapMoves> swapped = new ArrayList<>();
    /** The strata whose records the proposal at hand has swapped. */
    private final LabelSwapMoves[] touched;

    private final boolean stratified;
    private final double moveSteps;
    private final double reversalSteps;

    private double steps;
    private double logWeight;
    private final int largestBatch;
    private int batch;
    private long batchesTried;
    private long batchesAccepted;

    MetropolisChain(PermutationProblem problem, XoShiRo256PlusPlus random) {
        this.random = random;
        table = new ChainState(problem);
        exponential = ZigguratSampler.Exponential.of(random);
        groups = problem.tables().groupCount();
        List<Stratum> turns = new ArrayList<>();
        double work = 0;
        for (int s = 0; s < problem.tables().strata().size(); s++) {
            Margins margins = problem.tables().strata().get(s);
            int[] levels = levelsInOrder(problem, s);
            int[] filled = Vectors.indicesWhere(groups, k -> margins.groupTotals()[k] > 0);
            boolean sparse = margins.total() <= SPARSE * filled.length * levels.length;
            LabelSwapMoves records = sparse || margins.total() <= MAX_RECORDS_REVERSED
                    ? new LabelSwapMoves(table, margins, levels, filled)
                    : null;
            if (records != null) {
                reversible.add(records);
            }
            if (records != null && sparse) {
                swapped.add(records);
            }
            Stratum stratum = new Stratum(records, sparse ? null : new SubtableMoves(table, margins, levels, filled));
            int moves = sparse ? (int) margins.total() : 2 * filled.length * levels.length;
            IntStream.range(0, moves).forEach(i -> turns.add(stratum));
            work += moves * (sparse ? SWAP_STEPS : CELL_MOVE_STEPS);
        }
        sweep = turns.toArray(Stratum[]::new);
        moveSteps = work / sweep.length;
        largestBatch = table.isCostly()
                ? Integer.highestOneBit(
                        (int) Math.max(1, Math.min(table.evaluationSteps() / moveSteps, sweep.length / 4.0)))
                : 1;
        batch = largestBatch;
        touched = new LabelSwapMoves[largestBatch];
        stratified = problem.tables().strata().size() > 1;
        reversalSteps = table.evaluationSteps() + REVERSAL_STEPS_PER_RECORD * records(reversible);
    }

    private static int[] levelsInOrder(PermutationProblem problem, int stratum) {
        Margins margins = problem.tables().strata().get(stratum);
        IntStream order = problem.statistic() instanceof ScoreStatistic scored
                ? Arrays.stream(Vectors.sortedIndices(scored.scores()[stratum]))
                : IntStream.range(0, margins.levelTotals().length);
        return order.map(j -> margins.cellIndex(0, j)).toArray();
    }

    private static int records(List<LabelSwapMoves> strata) {
        int records = 0;
        for (LabelSwapMoves stratum : strata) {
            records += stratum.records();
        }
        return records;
    }

    /** The estimated work so far. It is counted, and never timed. */
    double steps() {
        return steps;
    }

    /** Moves a particle by this many sweeps. A sweep proposes about one move for each record, or two for each cell. */
    void advance(Particle particle, TargetDistribution target, double sweeps, boolean heated) {
        int moves = (int) Math.ceil(sweeps * sweep.length);
        table.load(particle.cells);
        logWeight = target.logWeight(particle.value);
        double affordable = REVERSAL_SHARE * moves * moveSteps / reversalSteps;
        int reversals =
                reversible.isEmpty() ? 0 : (int) (Math.min(affordable, groups * groups / 4.0) + random.nextDouble());
        List<LabelSwapMoves> listed = reversals > 0 ? reversible : swapped;
        listed.forEach(records -> records.load(random));
        for (int i = 0; i < reversals; i++) {
            reverse(particle, target, heated);
        }
        for (int done = 0; done < moves; ) {
            // A single move is tested on the null probability and the weight together, so it can take a rare step that
            // a batch cannot.
            int size = batch == 1 || (random.nextLong() & 3) == 0 ? 1 : batch;
            move(particle, target, heated, size);
            done += size;
        }
        steps += 2.0 * particle.cells.length + 5.0 * records(listed) + moves * moveSteps + reversals * reversalSteps;
    }

    /**
     * Sets how many moves share one evaluation of a costly statistic: more while over half of such batches are accepted, and fewer
     * when under a quarter are.
     */
    void tuneBatchSize() {
        double rate = (double) batchesAccepted / (double) Math.max(1, batchesTried);
        if (rate > 0.5 && batch < largestBatch) {
            batch *= 2;
        } else if (rate < 0.25 && batch > 1) {
            batch /= 2;
        }
        batchesTried = 0;
        batchesAccepted = 0;
    }

    private void reverse(Particle particle, TargetDistribution target, boolean heated) {
        long bits = random.nextLong();
        int a = RandomIndex.below(bits, groups);
        int b = RandomIndex.otherThan(bits << 32, groups, a);
        double change = 0;
        for (LabelSwapMoves records : reversible) {
            change += records.reverse(a, b, heated);
        }
        boolean accepted = acceptOrReject(particle, target, change, (target.inverseTemperature() - 1) * change);
        reversible.forEach(records -> records.endProposal(accepted));
    }

    /**
     * Makes one proposal of this many moves. In a batch each move passes a Metropolis test of its own for the null
     * distribution, which makes the batch reversible, and the weight then tests the whole (Liu 2001, section 9.4).
     */
    private void move(Particle particle, TargetDistribution target, boolean heated, int size) {
        double inverseTemperature = target.inverseTemperature();
        double change = 0;
        double pending = 0;
        int swaps = 0;
        for (int i = 0; i < size; i++) {
            Stratum stratum = sweep[stratified ? RandomIndex.below(random.nextLong(), sweep.length) : 0];
            if (stratum.cells != null) {
                double own = stratum.cells.propose(random, inverseTemperature, target.isTruncated());
                if (own > Double.NEGATIVE_INFINITY && (size == 1 || inverseTemperature * own > -exponential.sample())) {
                    stratum.cells.apply();
                    change += own;
                    pending += size == 1 ? inverseTemperature * own : 0;
                }
            } else if (stratum.records != null) {
                double own = stratum.records.swap(random, heated);
                touched[swaps++] = stratum.records;
                change += own;
                pending += (inverseTemperature - 1) * own;
            }
        }
        boolean accepted = acceptOrReject(particle, target, change, pending);
        if (size == batch) {
            batchesTried++;
            batchesAccepted += accepted ? 1 : 0;
        }
        for (int i = 0; i < swaps; i++) {
            touched[i].endProposal(accepted);
        }
    }

    private boolean acceptOrReject(Particle particle, TargetDistribution target, double change, double logRatio) {
        if (!table.changed()) {
            return true;
        }
        steps += table.evaluationSteps();
        double value = table.value();
        double proposed = target.logWeight(value);
        double logAcceptance = logRatio + proposed - logWeight;
        if (logAcceptance >= 0 || (proposed > Double.NEGATIVE_INFINITY && logAcceptance > -exponential.sample())) {
            table.commit();
            particle.value = value;
            particle.logProbability += change;
            logWeight = proposed;
            return true;
        }
        table.rollBack();
        return false;
    }
}
