package io.binrank.internal.inference.pairwise;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.Message;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.ScoreMoments;
import io.binrank.internal.inference.pvalue.Inference;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.inference.pvalue.TablePermutationNull;
import io.binrank.internal.math.RandomStreams;
import io.binrank.internal.permutation.JointTest;
import io.binrank.internal.permutation.MaxT;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.permutation.statistic.ScoreStatistic;
import io.binrank.permutation.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The unadjusted p-values of the pairwise contrasts of one analysis. A pair has the normal approximation's unless that is doubtful, and
 * otherwise follows the requested method. See docs/method.md, "Pairs".
 */
final class PairPValues {
    /** The most pairs that get a permutation test each. If there are more, all first get p-values from one shared set of draws. */
    static final int MAX_SEPARATE_TESTS = 50;

    private static final long RESAMPLES = 99_999;

    /** The budget of the shared draws, which are skipped if it pays for fewer than {@link #MIN_SHARED_RESAMPLES}. */
    private static final double SHARED_STEPS = 2e10;

    private static final long MIN_SHARED_RESAMPLES = 9_999;

    private final InformativeStrata data;
    private final ScoreMoments moments;
    private final TestSettings settings;
    private final String key;
    private final Workers workers;
    private final Set<Message> warnings = new LinkedHashSet<>();

    /** The settings must hold the pairs' alternative, which may differ from the overall test's. */
    PairPValues(InformativeStrata data, ScoreMoments moments, TestSettings settings, String key, Workers workers) {
        this.data = data;
        this.moments = moments;
        this.settings = settings;
        this.key = key;
        this.workers = workers;
    }

    List<Message> warnings() {
        return warnings.stream()
                .map(warning -> Message.of("pairs: %s", warning))
                .toList();
    }

    /** The p-value of each contrast. All the contrasts must be defined. */
    List<Significance> of(List<PairContrast> contrasts) {
        PValue.Method method = settings.pValue().method();
        List<Integer> permuted = IntStream.range(0, contrasts.size())
                .filter(i -> method != PValue.Method.ASYMPTOTIC && isDoubtful(contrasts.get(i)))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> -settings.alternative().orient(contrasts.get(i).z())))
                .toList();
        Significance[] found = new Significance[contrasts.size()];
        Optional<FlatTables> tables = permuted.isEmpty() ? Optional.empty() : data.flatTables();
        if (tables.isPresent()) {
            ScoreStatistic scored = moments.centredScores(tables.get());
            if (permuted.size() > MAX_SEPARATE_TESTS) {
                List<PairContrast> chosen =
                        permuted.stream().map(contrasts::get).toList();
                List<Significance> shared = sharedDraws(jointTest(tables.get(), scored, chosen));
                IntStream.range(0, shared.size()).forEach(i -> found[permuted.get(i)] = shared.get(i));
            }
            permuted.stream()
                    .filter(i -> found[i] == null || needsSeparateTest(found[i]))
                    .limit(MAX_SEPARATE_TESTS)
                    .forEach(i -> found[i] = separateTest(tables.get(), scored, contrasts.get(i)));
        }
        Arrays.setAll(found, i -> found[i] != null ? found[i] : contrasts.get(i).normalP(settings.alternative()));
        return Arrays.stream(found).map(this::noted).toList();
    }

    /** Keeps the warnings of a pair's p-value. */
    Significance noted(Significance significance) {
        note(significance.warnings());
        return significance;
    }

    void note(List<Message> messages) {
        warnings.addAll(messages);
    }

    /** Draws tables for the step-down max-T of these contrasts. */
    JointTest.Exceedances maxT(List<PairContrast> contrasts) {
        FlatTables tables = data.flatTables()
                .orElseThrow(
                        () -> InputException.of("{adjust=max-t} needs the table on the driver, and it is too large. "
                                + "Use {cuts}, or {adjust=holm}."));
        return jointTest(tables, moments.centredScores(tables), contrasts).run(streamSeed(), resamples(), workers);
    }

    /** The number of resamples for shared draws and for max-T. */
    long resamples() {
        return settings.pValue().resamples() > 0 ? settings.pValue().resamples() : RESAMPLES;
    }

    private boolean isDoubtful(PairContrast contrast) {
        return contrast.isDoubtful(settings.alternative());
    }

    private boolean needsSeparateTest(Significance shared) {
        return settings.pValue().method() != PValue.Method.MONTE_CARLO
                && shared.sampling() != null
                && shared.sampling().exceedances() < Inference.ENOUGH_EXCEEDANCES;
    }

    /** The p-values of all the contrasts from one set of draws, or none if too few draws are affordable. */
    private List<Significance> sharedDraws(JointTest joint) {
        long resamples = (long) Math.min((double) resamples(), SHARED_STEPS / joint.stepsPerDraw());
        if (resamples < Math.min(MIN_SHARED_RESAMPLES, resamples())) {
            return List.of();
        }
        long[] exceedances = joint.run(streamSeed(), resamples, workers).raw();
        return Significance.monteCarlo(settings.seed(), resamples, exceedances);
    }

    private JointTest jointTest(FlatTables tables, ScoreStatistic scored, List<PairContrast> contrasts) {
        if (data.choice().isRobust()) {
            return data.robust(moments.scores()).jointTest(contrasts, settings.alternative());
        }
        int sign = settings.alternative().sign();
        List<MaxT.Contrast> oriented = contrasts.stream()
                .map(contrast -> new MaxT.Contrast(contrast.a(), contrast.b(), sign * contrast.scale()))
                .toList();
        return new MaxT(tables, scored, oriented, settings.alternative() == Alternative.TWO_SIDED);
    }

    private long streamSeed() {
        return RandomStreams.deriveSeed(settings.seed(), key + "pairs");
    }

    private Significance separateTest(FlatTables tables, ScoreStatistic scored, PairContrast contrast) {

        ObservedStatistic observed = ObservedStatistic.normal(
                        contrast.z(), settings.alternative(), new StatisticDetails.None())
                .withAsymptoticsDoubtful(isDoubtful(contrast));
        PermutationProblem problem = data.choice().isRobust()
                ? data.robust(moments.scores()).problem(contrast, settings.alternative())
                : contrast.permutationProblem(tables, scored, settings.alternative());
        return separateTest(contrast.a(), contrast.b(), observed, () -> Optional.of(new TablePermutationNull(problem)));
    }

    /** The p-value of one pair by the requested method, with random numbers of its own. */
    Significance separateTest(int a, int b, ObservedStatistic observed, Supplier<Optional<PermutationNull>> methods) {
        List<String> names = data.table().groups().names();
        String own = key + "pairs\0" + names.get(a) + "\0" + names.get(b);
        Function<TestSettings, Significance> test = chosen ->
                new Inference(observed, chosen, own, workers).run(methods).withoutDistribution();
        try {
            return test.apply(settings);
        } catch (InputException refused) {
            warnings.add(Message.notice(
                    "pair-method-changed",
                    "The method asked for is out of reach for some pairs. "
                            + "They have that of {p=auto}, and each names its own."));
            return test.apply(settings.with(PValue.auto()));
        }
    }
}
