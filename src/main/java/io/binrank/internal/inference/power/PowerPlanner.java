package io.binrank.internal.inference.power;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.SpreadTest;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.math.Tails;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.permutation.MonteCarlo;
import io.binrank.internal.permutation.ResampleBlocks;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Power and sample size from the noncentral limit of the statistic (Park and Kim 2009; docs/method.md, "The other procedures").
 *
 * @param test a linear rank test, or the test of spread
 * @param sizes the groups' sizes, or with a target their ratio; one stands for all
 * @param targetPower  the power to reach, or NaN
 * @param simulations how many studies to simulate
 */
@Internal
public record PowerPlanner(
        PowerAssumptions assumptions,
        Procedure test,
        TestSettings settings,
        long[] sizes,
        double targetPower,
        long simulations) {
    private static final int POINTS_OF_THE_CURVE = 60;
    private static final double MOST_STEPS = 1e13;
    private static final long MOST_UNGROUPED = 2_000_000;

    /** The error for a test that cannot be planned. */
    public static InputException noSuchTest(String key) {
        return InputException.of(
                "power has no test '%s'. Its tests are %s, custom and spread.",
                key, Scores.builtIn().stream().map(Scores::name).collect(Collectors.joining(", ")));
    }

    /** Computes the plan, with any simulation on these workers. */
    public PowerPlan plan(Workers workers) {

        GroupedDensity grouping = assumptions.grouping();
        PowerModel population = test instanceof SpreadTest spread
                ? assumptions.spreadPopulation(spread.spacings(), settings)
                : assumptions.rankPopulation(((LinearRankTest) test).scores(), settings, grouping);
        long[] chosen = chosenSizes(population);
        double[] n = Vectors.toDoubles(chosen);
        Map<String, Double> efficiencies = new LinkedHashMap<>(population.efficacies(n));
        double best = efficiencies.values().stream()
                .mapToDouble(Double::doubleValue)
                .max()
                .orElse(0);
        efficiencies.replaceAll((name, efficacy) -> efficacy < 1e-12 * best ? 0 : efficacy / best);
        double[] cuts = assumptions.bestLevels() == 0 || grouping == null
                ? assumptions.cuts()
                : Vectors.map(grouping.cuts(), cut -> assumptions.location() + assumptions.scale() * cut);
        double kept = grouping != null
                ? grouping.efficiency()
                : !isOfSpread() && assumptions.probabilities().length == 0 ? 1 : Double.NaN;
        if (chosen.length == 0) {
            return new PowerPlan(chosen, Double.NaN, Map.of(), cuts, kept, efficiencies, new double[0], Map.of());
        }
        double power = population.power(n);
        Map<String, Double> figures = new TreeMap<>(population.figures(n));
        double[] simulated = simulations == 0 ? new double[0] : simulate(population, chosen, workers);
        return new PowerPlan(
                chosen,
                power,
                figures,
                cuts,
                kept,
                best > 0 ? efficiencies : Map.of(),
                simulated,
                curve(population, n));
    }

    /** Whether the test is Jha's test of spread. */
    public boolean isOfSpread() {
        return test instanceof SpreadTest;
    }

    /** The groups' sizes, given or found for the target power; empty if only the grouping is asked about. */
    private long[] chosenSizes(PowerModel population) {
        int groups = population.groups();
        boolean sized = sizes.length > 0 || !Double.isNaN(targetPower);
        if (groups == 0 && !sized && simulations == 0) {
            return sizes;
        }
        if (groups == 0 || !sized) {
            throw InputException.of(
                    "Power needs a difference between the groups ({shifts}, {probabilities} or {scale-ratio}), and {sizes} or {target-power}.");
        }
        if ((sizes.length > 1 && sizes.length != groups)
                || Arrays.stream(sizes).anyMatch(size -> size < 1)
                || Arrays.stream(sizes).asDoubleStream().sum() > Limits.RECORDS) {
            throw InputException.of(
                    "{sizes} needs one number of records for all groups, or one for each of the %d, from 1 to 10^15 in all.",
                    groups);
        }
        long[] given = IntStream.range(0, groups)
                .mapToLong(k -> sizes.length == 0 ? 1 : sizes[k % sizes.length])
                .toArray();
        double[] ratios = Vectors.scaled(
                Vectors.toDoubles(given), 1.0 / Arrays.stream(given).min().orElseThrow());
        long[] chosen = Double.isNaN(targetPower) ? given : forTarget(population, ratios);
        population.sizeError(chosen).ifPresent(why -> {
            throw new InputException(why);
        });
        return chosen;
    }

    /** The least whole size of the smallest group that reaches the target, with the others rounded up in proportion. */
    private long[] forTarget(PowerModel population, double[] ratios) {
        if (!(targetPower > settings.alpha() && targetPower < 1)) {
            throw InputException.of("{target-power} must lie between alpha and 1, such as 0.8.");
        }
        LongFunction<long[]> sized = smallest -> Arrays.stream(ratios)
                .mapToLong(ratio -> (long) Math.ceil(ratio * (double) smallest * (1 - 1e-15)))
                .toArray();
        LongPredicate enough =
                smallest -> population.sizeError(sized.apply(smallest)).isEmpty()
                        && population.power(Vectors.toDoubles(sized.apply(smallest))) >= targetPower;
        long low = 0;
        long high = 1;
        for (; !enough.test(high); high *= 2) {
            low = high;
            if ((double) high * Vectors.sum(ratios) > Limits.RECORDS) {
                throw InputException.of(
                        "No study of up to 10^15 records reaches {target-power}: this test cannot see that difference. Check it, {test} and {alternative}.");
            }
        }
        while (high - low > 1) {
            long middle = (low + high) / 2;
            if (enough.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return sized.apply(high);
    }

    /** The power by number of records, from a few to beyond both this study and a power of 99%. */
    private static Map<Long, Double> curve(PowerModel population, double[] n) {
        double reach = 1.25;
        while (reach < 20 && population.power(Vectors.scaled(n, reach)) < 0.99) {
            reach *= 1.25;
        }
        Map<Long, Double> curve = new TreeMap<>();
        for (int i = 1; i <= POINTS_OF_THE_CURVE; i++) {
            long[] whole = Arrays.stream(Vectors.scaled(n, reach * i / POINTS_OF_THE_CURVE))
                    .mapToLong(size -> (long) Math.ceil(size))
                    .toArray();
            if (population.sizeError(whole).isEmpty()) {
                curve.put(Arrays.stream(whole).sum(), population.power(Vectors.toDoubles(whole)));
            }
        }
        return curve;
    }

    private double[] simulate(PowerModel population, long[] chosen, Workers workers) {
        WorkEstimate work = new WorkEstimate(
                String.format(Locale.ROOT, "Simulating %,d studies", simulations),
                population.simulationSteps(chosen) * (double) simulations);
        boolean ungrouped =
                assumptions.cuts().length + assumptions.bestLevels() + assumptions.probabilities().length == 0;
        if (simulations < 1
                || work.steps() > MOST_STEPS
                || (ungrouped && Arrays.stream(chosen).sum() * (double) chosen.length > 2 * MOST_UNGROUPED)) {
            throw InputException.of(
                    "{simulate} needs a number of studies from 1 up, and these are too many or too large to draw. Ask for fewer, or give {planned-cuts}.");
        }
        long seed = RandomStreams.deriveSeed(settings.seed(), "power");
        List<Long> parts = workers.map(
                work, ResampleBlocks.divide(work, 0, simulations), task(population, chosen, seed, simulations));
        long rejected = parts.stream().mapToLong(Long::longValue).sum();
        double[] interval = Tails.clopperPearson((double) rejected, (double) simulations, MonteCarlo.CONFIDENCE);
        return new double[] {(double) rejected / simulations, interval[0], interval[1]};
    }

    private static Workers.Task<WorkEstimate.Range, Long> task(
            PowerModel population, long[] sizes, long seed, long studies) {
        return blocks -> {
            long[] rejected = {0};
            ResampleBlocks.forEach(seed, blocks, studies, (random, count) -> {
                for (int i = 0; i < count; i++) {
                    rejected[0] += population.simulateRejection(sizes, random) ? 1 : 0;
                }
            });
            return rejected[0];
        };
    }
}
