package io.binrank.internal.inference;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.math.Probability;
import io.binrank.internal.permutation.WorkEstimate;
import io.binrank.permutation.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Runs the analyses of a run: many small ones side by side, and each large one with the workers to itself. */
@Internal
public final class AnalysisRunner {
    /** Up to this many analyses are all shown in detail. */
    public static final int FEW = 20;
    /** Of more, only so many are, and only they keep their null distributions. */
    public static final int LEADING = 10;

    private static final double LARGE = 2e9;

    private AnalysisRunner() {}

    /** The analyses in the order of their counts, with each test's p-values adjusted across them. */
    public static <I, E> List<Analysis<E>> run(
            List<I> inputs, Analyser<I, E> analyser, Adjustment adjustment, Workers workers) {
        boolean few = inputs.size() <= FEW;
        boolean[] alone = new boolean[inputs.size()];
        IntStream.range(0, alone.length).forEach(i -> alone[i] = few || analyser.steps(inputs.get(i)) >= LARGE);
        Iterator<Analysis<E>> shared = share(
                        IntStream.range(0, alone.length)
                                .filter(i -> !alone[i])
                                .mapToObj(inputs::get)
                                .toList(),
                        analyser,
                        false,
                        workers)
                .iterator();
        List<Analysis<E>> analyses = new ArrayList<>();
        for (int i = 0; i < alone.length; i++) {
            analyses.add(alone[i] ? one(inputs.get(i), analyser, workers) : shared.next());
        }
        // Drawing these few again gives the same numbers, and costs less than keeping every distribution.
        List<Integer> leading = strongest(analyses).stream()
                .limit(LEADING)
                .filter(i -> !alone[i])
                .toList();
        Iterator<Analysis<E>> again = share(leading.stream().map(inputs::get).toList(), analyser, true, workers)
                .iterator();
        leading.forEach(i -> analyses.set(i, again.next()));
        return analyses.size() == 1 || adjustment == Adjustment.NONE ? analyses : adjusted(analyses, adjustment);
    }

    /** The positions of the analyses that have a result, smallest headline p-value first. */
    public static <E> List<Integer> strongest(List<Analysis<E>> analyses) {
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

    private static <I, E> List<Analysis<E>> share(
            List<I> inputs, Analyser<I, E> analyser, boolean inDetail, Workers workers) {
        if (inputs.isEmpty()) {
            return List.of();
        }
        WorkEstimate effort = new WorkEstimate(
                String.format(Locale.ROOT, "Testing %,d analyses", inputs.size()),
                inputs.stream().mapToDouble(analyser::steps).sum());
        List<List<I>> parts = effort.divide(0, inputs.size()).stream()
                .map(range -> List.copyOf(inputs.subList((int) range.from(), (int) range.to())))
                .toList();
        return workers
                .map(
                        effort,
                        parts,
                        part -> part.stream()
                                .map(input -> one(input, analyser, Workers.callingThread()))
                                .map(analysis -> inDetail ? analysis : analysis.with(TestOutcome::withoutDistribution))
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static <I, E> Analysis<E> one(I input, Analyser<I, E> analyser, Workers workers) {
        try {
            return analyser.analyse(input, workers);
        } catch (UndefinedTestException e) {
            return new Analysis<>(e.reason(), List.of(), null, List.of());
        } catch (InputException e) {
            Map<String, String> by = analyser.counts(input).by();
            throw by.isEmpty() ? e : InputException.of("In the analysis %s: %s", by, e.unworded());
        }
    }

    private static <E> List<Analysis<E>> adjusted(List<Analysis<E>> analyses, Adjustment adjustment) {
        Map<String, List<Probability>> families = new HashMap<>();
        analyses.stream()
                .flatMap(analysis -> analysis.tests().stream())
                .filter(finding -> finding.result() != null)
                .forEach(finding -> families.computeIfAbsent(finding.title(), title -> new ArrayList<>())
                        .add(finding.decisionP()));
        Map<String, Iterator<Probability>> next = new HashMap<>();
        families.forEach((title, raw) -> next.put(title, adjustment.apply(raw).iterator()));
        return analyses.stream()
                .map(analysis -> analysis.with(finding -> finding.result() == null
                        ? finding
                        : finding.with(requireNonNull(next.get(finding.title())).next())))
                .toList();
    }
}
