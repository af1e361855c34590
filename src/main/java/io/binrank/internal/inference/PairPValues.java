package io.binrank.internal.inference;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.Message;
import io.binrank.internal.math.Generators;
import io.binrank.internal.permutation.FlatTables;
import io.binrank.internal.permutation.MaxT;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.ScoreStatistic;
import io.binrank.permutation.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The raw p-values of the pairs of one analysis. A pair has the normal law's where that is sound, and otherwise follows the method
 * that the tests do.
 */
final class PairPValues {
    /** The most pairs that get a permutation test each. More share one set of draws first. */
    private static final int MOST_ALONE = 50;

    private static final long RESAMPLES = 99_999;

    /** Shared draws may take this much work, and are not worth making if they would be fewer than so many. */
    private static final double SHARED_STEPS = 2e10;

    private static final long FEWEST_SHARED = 9_999;

    private final InformativeStrata sample;
    private final ScoreMoments moments;
    private final TestSettings settings;
    private final String key;
    private final Workers workers;
    private final Set<Message> warnings = new LinkedHashSet<>();

    /** The alternative of the settings is that of the pairs. */
    PairPValues(InformativeStrata sample, ScoreMoments moments, TestSettings settings, String key, Workers workers) {
        this.sample = sample;
        this.moments = moments;
        this.settings = settings;
        this.key = key;
        this.workers = workers;
    }

    List<Message> warnings() {
        return warnings.stream().map(text -> Message.of("pairs: %s", text)).toList();
    }

    /** One for each of these contrasts, which are all defined. */
    List<Significance> of(List<PairContrast> contrasts) {
        PValue.Method method = settings.pValue().method();
        List<Integer> permuted = IntStream.range(0, contrasts.size())
                .filter(i -> method != PValue.Method.ASYMPTOTIC && isDoubtful(contrasts.get(i)))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> -settings.alternative().orient(contrasts.get(i).z())))
                .toList();
        Significance[] found = new Significance[contrasts.size()];
        Optional<FlatTables> tables = permuted.isEmpty() ? Optional.empty() : sample.tables();
        if (tables.isPresent()) {
            ScoreStatistic scored = moments.sums(tables.get());
            if (permuted.size() > MOST_ALONE) {
                share(tables.get(), scored, contrasts, permuted, found);
            }
            permuted.stream()
                    .filter(i -> found[i] == null || needsMore(found[i]))
                    .limit(MOST_ALONE)
                    .forEach(i -> found[i] = alone(tables.get(), scored, contrasts.get(i)));
        }
        Arrays.setAll(found, i -> found[i] != null ? found[i] : normal(contrasts.get(i)));
        Arrays.stream(found).forEach(significance -> warnings.addAll(significance.warnings()));
        return List.of(found);
    }

    private Significance normal(PairContrast contrast) {
        return Significance.asymptotic(settings.alternative().normalP(contrast.z()), isDoubtful(contrast));
    }

    /** Draws tables for the step-down max-T of these contrasts. */
    MaxT.Exceedances maxT(List<PairContrast> contrasts) {
        FlatTables tables = sample.tables()
                .orElseThrow(
                        () -> InputException.of(
                                "{adjust=max-t} needs the table on the driver, and it is too large. Use {cuts}, or {adjust=holm}."));
        return joint(tables, moments.sums(tables), contrasts).run(stream(), resamples(), workers);
    }

    /** The tables that shared draws and max-T take. */
    long resamples() {
        return settings.pValue().resamples() > 0 ? settings.pValue().resamples() : RESAMPLES;
    }

    private boolean isDoubtful(PairContrast contrast) {
        return contrast.limit().isDoubtful(contrast.z(), settings.alternative());
    }

    private boolean needsMore(Significance shared) {
        return settings.pValue().method() != PValue.Method.MONTE_CARLO
                && shared.sampling() != null
                && shared.sampling().exceedances() < Inference.CLEAR_EXCEEDANCES;
    }

    private void share(
            FlatTables tables,
            ScoreStatistic scored,
            List<PairContrast> contrasts,
            List<Integer> chosen,
            Significance[] found) {
        MaxT joint = joint(tables, scored, chosen.stream().map(contrasts::get).toList());
        long resamples = (long) Math.min((double) resamples(), SHARED_STEPS / joint.steps());
        if (resamples < Math.min(FEWEST_SHARED, resamples())) {
            return;
        }
        long[] exceedances = joint.run(stream(), resamples, workers).raw();
        List<Significance> drawn = Significance.monteCarlo(settings.seed(), resamples, exceedances);
        IntStream.range(0, exceedances.length).forEach(i -> found[chosen.get(i)] = drawn.get(i));
    }

    private MaxT joint(FlatTables tables, ScoreStatistic scored, List<PairContrast> contrasts) {
        int sign = settings.alternative().sign();
        List<MaxT.Contrast> oriented = contrasts.stream()
                .map(contrast -> new MaxT.Contrast(contrast.a(), contrast.b(), sign * contrast.unit()))
                .toList();
        return new MaxT(tables, scored, oriented, settings.alternative() == Alternative.TWO_SIDED);
    }

    private long stream() {
        return Generators.derive(settings.seed(), key + "pairs");
    }

    private Significance alone(FlatTables tables, ScoreStatistic scored, PairContrast contrast) {
        List<String> names = sample.counted().groups().names();
        String own = key + "pairs\0" + names.get(contrast.a()) + "\0" + names.get(contrast.b());
        ObservedStatistic observed = ObservedStatistic.normal(
                        contrast.z(), settings.alternative(), new StatisticDetails.None())
                .withAsymptoticsDoubtful(isDoubtful(contrast));
        PermutationProblem problem = contrast.problem(tables, scored, settings.alternative());
        try {
            return permuted(observed, settings, own, problem);
        } catch (InputException outOfReach) {
            warnings.add(
                    Message.of(
                            "The method asked for is out of reach for some pairs. They have that of {p=auto}, and each names its own."));
            return permuted(observed, settings.with(PValue.auto()), own, problem);
        }
    }

    private Significance permuted(
            ObservedStatistic observed, TestSettings chosen, String own, PermutationProblem problem) {
        return new Inference(observed, chosen, own, workers)
                .run(() -> Optional.of(new TableLaw(problem)))
                .withoutDistribution();
    }
}
