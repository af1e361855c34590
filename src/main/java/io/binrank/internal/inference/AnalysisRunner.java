package io.binrank.internal.inference;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.work.WorkEstimate;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.permutation.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Runs the analyses of a run: many small ones in parallel, and each large one with all the workers. */
@Internal
public final class AnalysisRunner {
    /** A run of up to this many analyses has them all shown in detail. */
    public static final int MAX_ALL_DETAILED = 20;
    /** In a larger run, only so many of the most significant are shown in detail and sure to keep their null distributions. */
    public static final int TOP_DETAILED = 10;

    private static final double LARGE_STEPS = 2e9;

    private AnalysisRunner() {}

    /** The analyses in the order of their counts, with each test's p-values adjusted across them. */
    public static <I, D> List<Analysis<D>> run(
            List<I> inputs, Analyser<I, D> analyser, Adjustment adjustment, Workers workers) {
        List<Integer> small = IntStream.range(0, inputs.size())
                .filter(i -> inputs.size() > MAX_ALL_DETAILED && analyser.estimatedSteps(inputs.get(i)) < LARGE_STEPS)
                .boxed()
                .toList();
        Map<Integer, Analysis<D>> batched =
                runInParallel(inputs, small, analyser, TestOutcome::withoutDistribution, workers);
        List<Analysis<D>> analyses = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            analyses.add(batched.containsKey(i) ? batched.get(i) : runOne(inputs.get(i), analyser, workers));
        }
        // Running these few again gives the same numbers, and costs less than keeping every distribution.
        List<Integer> detailed = bySignificance(analyses).stream()
                .limit(TOP_DETAILED)
                .filter(batched::containsKey)
                .toList();
        runInParallel(inputs, detailed, analyser, whole -> whole, workers).forEach(analyses::set);
        return adjusted(analyses, adjustment);
    }

    /** The positions of the analyses that have a result, by ascending p-value of their primary test. */
    public static List<Integer> bySignificance(List<? extends Analysis<?>> analyses) {
        List<Optional<TestResult>> results = analyses.stream()
                .map(analysis -> analysis.primaryTest().map(TestOutcome::result))
                .toList();
        return IntStream.range(0, analyses.size())
                .boxed()
                .filter(i -> results.get(i).isPresent())
                .sorted(Comparator.comparing(
                        i -> results.get(i).orElseThrow().significance().p()))
                .toList();
    }

    /** Runs the analyses at these positions side by side, each on one thread, and trims each before it is sent back. */
    private static <I, D> Map<Integer, Analysis<D>> runInParallel(
            List<I> all,
            List<Integer> positions,
            Analyser<I, D> analyser,
            Workers.Task<TestOutcome, TestOutcome> trim,
            Workers workers) {
        if (positions.isEmpty()) {
            return Map.of();
        }
        List<I> inputs = positions.stream().map(all::get).toList();
        WorkEstimate work = new WorkEstimate(
                String.format(Locale.ROOT, "Testing %,d analyses", inputs.size()),
                inputs.stream().mapToDouble(analyser::estimatedSteps).sum());
        List<List<I>> parts = work.divide(0, inputs.size()).stream()
                .map(range -> List.copyOf(inputs.subList((int) range.from(), (int) range.to())))
                .toList();
        Workers.Task<List<I>, List<Analysis<D>>> task = part -> part.stream()
                .map(input -> runOne(input, analyser, Workers.callingThread()).mapTests(trim::run))
                .toList();
        Map<Integer, Analysis<D>> results = new HashMap<>();
        for (List<Analysis<D>> part : workers.map(work, parts, task)) {
            part.forEach(analysis -> results.put(positions.get(results.size()), analysis));
        }
        return results;
    }

    private static <I, D> Analysis<D> runOne(I input, Analyser<I, D> analyser, Workers workers) {
        try {
            return analyser.analyse(input, workers);
        } catch (UndefinedTestException e) {
            return Analysis.undefined(e.reason());
        } catch (InputException e) {
            throw located(e, analyser.counts(input));
        }
    }

    /** An error of one analysis, which says of which if there may be several. */
    public static InputException located(InputException error, AnalysisCounts counts) {
        return counts.by().isEmpty()
                ? error
                : InputException.of("In the analysis %s: %s", counts.by(), error.unworded());
    }

    /** Adjusts each test's p-values across the analyses. */
    public static <D> List<Analysis<D>> adjusted(List<Analysis<D>> analyses, Adjustment adjustment) {
        if (analyses.size() == 1 || adjustment == Adjustment.NONE) {
            return analyses;
        }
        Map<String, List<Probability>> families = new HashMap<>();
        analyses.stream()
                .flatMap(analysis -> analysis.tests().stream())
                .filter(outcome -> outcome.result() != null)
                .forEach(outcome -> families.computeIfAbsent(outcome.title(), title -> new ArrayList<>())
                        .add(outcome.decisionP()));
        Map<String, Iterator<Probability>> next = new HashMap<>();
        families.forEach((title, raw) -> next.put(title, adjustment.apply(raw).iterator()));
        UnaryOperator<TestOutcome> adjust = outcome -> outcome.result() == null
                ? outcome
                : outcome.withAdjustedP(
                        requireNonNull(next.get(outcome.title())).next());
        return analyses.stream().map(analysis -> analysis.mapTests(adjust)).toList();
    }
}
