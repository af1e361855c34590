package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.permutation.Effort;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.Counted;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Runs the requested tests on each analysis. An analysis's results depend on its own counts and labels alone. */
@Internal
public final class Comparison implements Serializable {
    private static final long serialVersionUID = 1L;

    /** With more analyses than this, the small ones are the parts that workers share, and keep no null distribution. */
    private static final int FEW = 20;

    /** An analysis with more work than this has the workers to itself. */
    private static final double LARGE = 2e9;

    private final Request request;
    private final List<Procedure> procedures;

    /** Checks the request, so that a mistake in it shows before any data are read. */
    public Comparison(Request request) {
        this.request = request;
        procedures = request.tests().stream()
                .map(name -> Catalogue.named(name, request))
                .toList();
        if (procedures.isEmpty()
                || procedures.stream().map(Procedure::name).distinct().count() < procedures.size()) {
            throw new InputException("--test must name one or more tests, each once.");
        }
        if (request.levelScores().length > 0 && !has("custom")) {
            throw new InputException("--level-scores is given, but not used. Add --test custom.");
        }
    }

    /** The analyses, in the order of their counts. */
    public List<Analysis> run(List<Counted> counts, Workers workers) {
        int groups = filled(counts);
        if (counts.stream().noneMatch(counted -> counted.groups().size() > 1)) {
            throw new InputException("No analysis has two groups with records, so there is nothing to compare. "
                    + "Check --group, --groups, --by and --where.");
        }
        if (request.settings().alternative() != Alternative.TWO_SIDED
                && procedures.stream().noneMatch(procedure -> procedure.isDirectional(groups))) {
            throw RankTest.noDirection(procedures, groups);
        }
        boolean few = counts.size() <= FEW;

        Analysis[] analyses = new Analysis[counts.size()];
        int[] small = IntStream.range(0, counts.size())
                .filter(i -> !few && steps(counts.get(i)) < LARGE)
                .toArray();
        List<Analysis> shared = share(Arrays.stream(small).mapToObj(counts::get).toList(), groups, workers);
        for (int i = 0; i < small.length; i++) {
            analyses[small[i]] = shared.get(i);
        }
        for (int i = 0; i < analyses.length; i++) {
            analyses[i] = analyses[i] != null ? analyses[i] : analyse(counts.get(i), groups, few, workers);
        }
        return List.of(analyses);
    }

    /** The number of groups that have records anywhere in the run. */
    private static int filled(List<Counted> counts) {
        return (int) counts.stream()
                .flatMapToInt(counted -> Arrays.stream(counted.groups().positions()))
                .distinct()
                .count();
    }

    private List<Analysis> share(List<Counted> counts, int groups, Workers workers) {
        if (counts.isEmpty()) {
            return List.of();
        }
        Effort effort = new Effort(
                String.format(Locale.ROOT, "Testing %,d analyses", counts.size()),
                counts.stream().mapToDouble(this::steps).sum());
        List<List<Counted>> parts = effort.divide(0, counts.size()).stream()
                .map(range -> List.copyOf(counts.subList((int) range.from(), (int) range.to())))
                .toList();
        return workers
                .map(
                        effort,
                        parts,
                        part -> part.stream()
                                .map(counted -> analyse(counted, groups, false, Workers.callingThread()))
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** A rough guess that only decides who does the work. */
    private double steps(Counted counted) {
        if (counted.table().isEmpty()) {
            return Double.POSITIVE_INFINITY;
        }
        double cells = (double) counted.groups().size()
                * counted.strata().size()
                * (double) counted.pooled().filledLevels();
        PValue method = request.settings().pValue();
        double resamples = switch (method.method()) {
            case ASYMPTOTIC -> 50;
            case MONTE_CARLO -> (double) method.resamples();
            case AUTO -> 3e4;
            case EXACT, TAIL -> 1e6;
        };
        return procedures.size() * (2e4 + 10 * cells * resamples);
    }

    private Analysis analyse(Counted counted, int groupsOfRun, boolean inDetail, Workers workers) {
        List<String> warnings = new ArrayList<>();
        Sample sample;
        try {
            sample = new Sample(counted);
        } catch (UndefinedTestException e) {
            return new Analysis(e.getMessage(), List.of(), List.of(), warnings);
        }
        List<Finding> findings = new ArrayList<>();
        for (Procedure procedure : procedures) {
            Settings settings = request.settings();
            if (settings.alternative() != Alternative.TWO_SIDED && !procedure.isDirectional(groupsOfRun)) {
                settings = settings.with(Alternative.TWO_SIDED);
                warnings.add(
                        procedure.name() + ": This test has no direction here, so --alternative does not apply to it.");
            }
            try {
                TestResult result = new RankTest(procedure, settings, workers).test(sample, key(counted));
                result.warnings().forEach(warning -> warnings.add(procedure.name() + ": " + warning));
                findings.add(
                        new Finding(procedure.name(), inDetail ? result : result.withoutDistribution(), null, null));
            } catch (UndefinedTestException e) {
                findings.add(new Finding(procedure.name(), null, e.getMessage(), null));
            }
        }
        String reason = findings.stream().allMatch(finding -> finding.result() == null)
                ? findings.get(0).reason()
                : null;
        return new Analysis(reason, GroupSummary.of(sample, leadingScores()), findings, warnings);
    }

    /** What gives an analysis its own random numbers. It leaves out the value column's name, which a wide table lacks. */
    private static String key(Counted counted) {
        return String.join(
                "", counted.by().values().stream().map(label -> label + "\0").toList());
    }

    private Scores leadingScores() {
        return procedures.stream()
                .filter(ScoreTest.class::isInstance)
                .map(procedure -> ((ScoreTest) procedure).scores())
                .findFirst()
                .orElse(Scores.WILCOXON);
    }

    private boolean has(String test) {
        return procedures.stream().anyMatch(procedure -> procedure.name().equals(test));
    }
}
