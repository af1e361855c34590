package io.binrank.inference.paired;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.Analyser;
import io.binrank.inference.Analysis;
import io.binrank.inference.Finding;
import io.binrank.inference.PValue;
import io.binrank.inference.Settings;
import io.binrank.inference.UndefinedTestException;
import io.binrank.permutation.Workers;
import io.binrank.table.Counted;
import io.binrank.table.Responses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What {@code paired} computes for each analysis.
 *
 * @param combined whether the groups' results are also combined
 * @param weights one for each group of the run; if empty they are equal, or by {@code inverseScale} one over the mean difference
 * @param subsets positions of responses; empty to compare all with each other
 * @param separately whether each subset may be permuted on its own, which allows permutation p-values
 */
@Internal
public record Pairing(
        List<String> tests,
        boolean combined,
        boolean dropZeros,
        double[] weights,
        boolean inverseScale,
        int[][] subsets,
        boolean separately,
        Settings settings)
        implements Analyser<Responses, Counted> {
    /** The names of the tests. */
    public static final List<String> TESTS =
            List.of("signed-rank", "sign", "signed-normal", "symmetry", "friedman", "aligned");

    private static final List<String> OF_BLOCKS = List.of("friedman", "aligned");

    /** Checks that the choices fit each other, and so many responses. */
    public void check(int responses) {
        for (String test : tests) {
            if (!TESTS.contains(test)) {
                throw InputException.of("paired has no test '%s'. Its tests are %s.", test, String.join(", ", TESTS));
            }
            if (responses < 2 || (responses > 2 && (inverseScale || !OF_BLOCKS.contains(test)))) {
                throw new InputException(
                        "paired needs at least two responses in --value. With more than two, only --test friedman and aligned apply, and not --weights inverse-scale.");
            }
        }
        if (Set.copyOf(tests).size() < tests.size()) {
            throw new InputException("--test must name each test once.");
        }
        if (settings.alternative() != Alternative.TWO_SIDED && OF_BLOCKS.containsAll(tests)) {
            throw new InputException(
                    "friedman and aligned have no direction. Drop --alternative, or for two responses use --test signed-rank.");
        }
        if (Arrays.stream(weights).anyMatch(weight -> !(weight >= 0 && weight < 1e100))
                || (weights.length > 0 && Arrays.stream(weights).sum() == 0)) {
            throw new InputException("--weights must be 0 or more, and not all 0. Give one for each group.");
        }
        int[] used = Arrays.stream(subsets).flatMapToInt(Arrays::stream).toArray();
        if (subsets.length > 0
                && (!OF_BLOCKS.containsAll(tests)
                        || Arrays.stream(subsets).anyMatch(subset -> subset.length < 2)
                        || Arrays.stream(used)
                                        .filter(j -> j >= 0 && j < responses)
                                        .distinct()
                                        .count()
                                < used.length)) {
            throw new InputException(
                    "--subsets is for friedman and aligned, and takes sets of two or more of the responses that share none, as in a+b,c+d.");
        }
        PValue.Method method = settings.pValue().method();
        if (method == PValue.Method.TAIL
                || (isRobust() && method != PValue.Method.AUTO && method != PValue.Method.ASYMPTOTIC)) {
            throw new InputException(
                    method == PValue.Method.TAIL
                            ? "paired has no far-tail method. Use --p exact, monte-carlo or asymptotic."
                            : "Permuting subsets is valid only if each may be permuted on its own. If so, add --covariance permutation; else use --p asymptotic.");
        }
    }

    /** Whether the tests need no more than the order of a record's responses. */
    public boolean needsOnlyOrder() {
        return !inverseScale && Set.of("sign", "friedman").containsAll(tests);
    }

    private boolean isRobust() {
        return subsets.length > 0 && !separately;
    }

    @Override
    public Map<String, String> by(Responses data) {
        return data.outline().by();
    }

    @Override
    public double steps(Responses data) {
        return 3 * tests.size() * settings.steps(data.size());
    }

    /** Its estimates are a table of each group's records: by the sign of the difference, or by the response that is highest. */
    @Override
    public Analysis<Counted> analyse(Responses data, Workers workers) {
        if (data.outline().total() == 0) {
            throw new UndefinedTestException("There are no complete records.");
        }
        if (data.censored()) {
            throw new InputException(
                    "A paired test takes no censored values. Cap all of a record's responses at its least limit.");
        }
        Counted.Groups groups = data.outline().groups();
        List<Differences> differences = OF_BLOCKS.containsAll(tests) && !inverseScale
                ? List.of()
                : Differences.of(data, combined && tests.contains("symmetry"));
        double[] chosen = combined ? chosenWeights(groups, differences) : null;
        List<Finding> all = new ArrayList<>();
        List<String> warnings = new ArrayList<>(weights.length > 0 ? groups.noteOfOrder() : List.of());
        for (String test : tests) {
            Settings own = settings;
            if (OF_BLOCKS.contains(test)) {
                own = settings.with(isRobust() ? PValue.asymptotic() : settings.pValue())
                        .with(Alternative.TWO_SIDED);
                if (settings.alternative() != Alternative.TWO_SIDED) {
                    warnings.add(test + ": This test has no direction, so --alternative does not apply to it.");
                }
            }
            Findings findings = new Findings(test, groups.names(), own, key(data), workers);
            int[][] sets = subsets.length > 0
                    ? subsets
                    : new int[][] {IntStream.range(0, data.names().size()).toArray()};
            switch (test) {
                case "friedman" -> new BlockRanks(data, BlockScores.friedman(sets), isRobust()).test(chosen, findings);
                case "aligned" ->
                    new BlockRanks(data, BlockScores.aligned(data, sets), isRobust()).test(chosen, findings);
                case "symmetry" -> Symmetry.test(differences, chosen, settings.alpha(), findings);
                default -> SignedRanks.test(test, differences.subList(0, groups.size()), dropZeros, chosen, findings);
            }
            all.addAll(findings.finish());
        }
        all.stream()
                .filter(finding -> finding.result() == null)
                .forEach(finding -> warnings.add(finding.title() + ": " + finding.reason()));
        return Analysis.of(all, highest(data), warnings);
    }

    private double[] chosenWeights(Counted.Groups groups, List<Differences> differences) {
        if (weights.length > 0 && weights.length != groups.all().size()) {
            throw InputException.of(
                    "%d weights are given, but there are %d groups. Give one for each, in the order of the groups.",
                    weights.length, groups.all().size());
        }
        return IntStream.range(0, groups.size())
                .mapToDouble(i -> inverseScale
                        ? differences.get(i).inverseScale()
                        : weights.length > 0 ? weights[groups.positions()[i]] : 1)
                .toArray();
    }

    /** Each group's records by the response that alone is highest, with those that have none last. */
    private static Counted highest(Responses data) {
        int width = data.names().size() + 1;
        Counted outline = data.outline();
        double[] cells = data.counts().sum(outline.groups().size() * width, (group, values, count, sums) -> {
            double top = Arrays.stream(values).max().orElseThrow();
            int[] tops = IntStream.range(0, values.length)
                    .filter(j -> values[j] == top)
                    .toArray();
            sums.add(group * width + (tops.length == 1 ? tops[0] : width - 1), (double) count);
        });
        List<String> levels = Stream.concat(
                        data.names().stream().map(name -> name + (width == 3 ? " higher" : " highest")),
                        Stream.of("tied"))
                .toList();
        return outline.with(
                outline.value(),
                levels,
                IntStream.range(0, outline.groups().size())
                        .mapToObj(i -> Arrays.copyOfRange(cells, i * width, (i + 1) * width))
                        .toArray(double[][]::new));
    }
}
