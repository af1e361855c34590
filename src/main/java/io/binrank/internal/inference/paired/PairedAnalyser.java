package io.binrank.internal.inference.paired;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analyser;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.paired.PairedOptions.GroupWeights;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.permutation.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The paired tests of each analysis. See docs/method.md, "The other procedures". */
@Internal
public record PairedAnalyser(List<PairedProcedure> tests, PairedOptions options, TestSettings settings)
        implements Analyser<ResponseCounts, StratifiedTable> {

    /** Checks that the choices fit each other and the number of responses. */
    public void check(int responses) {
        boolean blocks = tests.stream().allMatch(test -> test.input() == PairedProcedure.Input.BLOCK);
        if (responses < 2 || (responses > 2 && (hasInverseScaleWeights() || !blocks))) {
            throw InputException.of(
                    "paired needs at least two responses in {value}. With more than two, only {test=friedman} and aligned apply, and not {weights=inverse-scale}.");
        }
        if (settings.continuity()
                && !List.of(SignedRankTest.SIGNED_RANK, SignedRankTest.SIGN).containsAll(tests)) {
            throw InputException.of(
                    "Of the paired tests, {continuity} applies to signed-rank and sign alone. Drop it, or run the others apart.");
        }
        if (Set.copyOf(tests).size() < tests.size()) {
            throw InputException.of("{test} must name each test once.");
        }
        if (settings.alternative() != Alternative.TWO_SIDED && blocks) {
            throw InputException.of(
                    "friedman and aligned have no direction. Drop {alternative}, or for two responses use {test=signed-rank}.");
        }
        if (options.weights() instanceof GroupWeights.Given given
                && (given.weights().stream().anyMatch(weight -> !(weight >= 0 && weight < 1e100))
                        || given.weights().stream().allMatch(weight -> weight == 0))) {
            throw InputException.of("{weights} must be 0 or more, and not all 0. Give one for each group.");
        }
        List<List<Integer>> subsets = options.subsets();
        List<Integer> used = subsets.stream().flatMap(List::stream).toList();
        long valid =
                used.stream().filter(j -> j >= 0 && j < responses).distinct().count();
        if (!subsets.isEmpty()
                && (!blocks || valid < used.size() || subsets.stream().anyMatch(set -> set.size() < 2))) {
            throw InputException.of(
                    "{subsets} is for friedman and aligned, and takes sets of two or more of the responses that share none, as in {subsets=a+b,c+d}.");
        }
        PValue.Method method = settings.pValue().method();
        if (method == PValue.Method.TAIL) {
            throw InputException.of("paired has no far-tail method. Use {p=exact}, {p=monte-carlo} or {p=asymptotic}.");
        }
        if (options.isRobust() && method != PValue.Method.AUTO && method != PValue.Method.ASYMPTOTIC) {
            throw InputException.of(
                    "Permuting subsets is valid only if each may be permuted on its own. If so, add {covariance=permutation}; else use {p=asymptotic}.");
        }
    }

    /** Whether the tests need no more than the order of a record's responses. */
    public boolean needsOnlyOrder() {
        return !hasInverseScaleWeights() && tests.stream().allMatch(PairedProcedure::needsOnlyOrder);
    }

    private boolean hasInverseScaleWeights() {
        return options.weights() instanceof GroupWeights.InverseScale;
    }

    @Override
    public AnalysisCounts counts(ResponseCounts data) {
        return data;
    }

    @Override
    public double estimatedSteps(ResponseCounts data) {
        return 3 * tests.size() * settings.steps(data.numbersOnDriver());
    }

    /** Runs the tests. The estimates are a table of each group's records: by the sign of the difference, or by the response that is highest. */
    @Override
    public Analysis<StratifiedTable> analyse(ResponseCounts data, Workers workers) {
        if (data.total() == 0) {
            throw UndefinedTestException.of("There are no complete records.");
        }
        if (data.censored()) {
            throw InputException.of(
                    "A paired test takes no censored values. Cap all of a record's responses at its least limit.");
        }
        boolean combined = !(options.weights() instanceof GroupWeights.None);
        PairedSample sample =
                new PairedSample(data, options, combined && tests.stream().anyMatch(PairedProcedure::poolsGroups));
        List<TestOutcome> all = new ArrayList<>();
        List<Message> warnings = new ArrayList<>(
                options.weights() instanceof GroupWeights.Given ? data.groups().orderNote() : List.of());
        for (PairedProcedure test : tests) {
            TestSettings own = settings;
            if (test.input() == PairedProcedure.Input.BLOCK) {
                own = settings.with(options.isRobust() ? PValue.asymptotic() : settings.pValue())
                        .with(Alternative.TWO_SIDED);
                if (settings.alternative() != Alternative.TWO_SIDED) {
                    warnings.add(Message.notice(
                            "no-direction",
                            "%s: This test has no direction, so {alternative} does not apply to it.",
                            Message.name(test.key())));
                }
            }
            PairedTestRunner outcomes = new PairedTestRunner(test, data.groups().names(), own, seedKey(data), workers);
            test.testGroupsAndCombinations(sample, outcomes);
            all.addAll(outcomes.finish(combined));
        }
        for (TestOutcome outcome : all) {
            if (outcome.result() == null) {
                warnings.add(
                        Message.notice("test-undefined", "%s: %s", Message.name(outcome.title()), outcome.reason()));
            }
        }
        return Analysis.of(all, countByHighestResponse(data), warnings);
    }

    /** Each group's records by the response that alone is highest, with those that have none last. */
    private static StratifiedTable countByHighestResponse(ResponseCounts data) {
        int width = data.names().size() + 1;

        double[] cells = data.counts().sum(data.groups().size() * width, (group, values, count, sums) -> {
            double top = Vectors.max(values);
            int[] tops = Vectors.indicesWhere(values.length, j -> values[j] == top);
            sums.add(group * width + (tops.length == 1 ? tops[0] : width - 1), (double) count);
        });
        List<String> levels = Stream.concat(
                        data.names().stream().map(name -> name + (width == 3 ? " higher" : " highest")),
                        Stream.of("tied"))
                .toList();
        double[][] rows =
                Matrices.ofRows(data.groups().size(), i -> Arrays.copyOfRange(cells, i * width, (i + 1) * width));
        return data.withLevels(data.value(), levels, rows);
    }
}
