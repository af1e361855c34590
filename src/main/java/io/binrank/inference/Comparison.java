package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.Counted;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The requested tests, group summaries and pairs of one table. */
@Internal
public final class Comparison implements Analyser<Counted, Effects> {
    private static final long serialVersionUID = 1L;

    private final Request request;
    private final List<Procedure> procedures;
    private final int groupsOfRun;

    /** Checks the request, so that a mistake in it shows before any data are read. */
    public Comparison(Request request) {
        this(
                request,
                request.tests().stream()
                        .map(name -> Catalogue.named(name, request))
                        .toList(),
                0);
        if (procedures.isEmpty()
                || procedures.stream().map(Procedure::name).distinct().count() < procedures.size()) {
            throw new InputException("--test must name one or more tests, each once.");
        }
        if (request.levelScores().length > 0 && !has("custom")) {
            throw new InputException("--level-scores is given, but not used. Add --test custom.");
        }
        if (request.groupScores().length > 0 && !has("trend")) {
            throw new InputException("--group-scores is given, but not used. Add --test trend.");
        }
    }

    private Comparison(Request request, List<Procedure> procedures, int groupsOfRun) {
        this.request = request;
        this.procedures = procedures;
        this.groupsOfRun = groupsOfRun;
    }

    /** The analyses, in the order of their counts. */
    public List<Analysis<Effects>> run(List<Counted> counts, Adjustment adjustment, Workers workers) {
        int groups = Sample.groupsOfRun(counts);
        if (request.spacings() != null && groups != 2) {
            throw SpreadTest.notTwo(groups);
        }
        Pairs pairs = request.pairs();
        if (request.settings().alternative() != Alternative.TWO_SIDED
                && (pairs == null || pairs.control() == null)
                && procedures.stream().noneMatch(procedure -> procedure.isDirectional(groups))) {
            throw RankTest.noDirection(procedures, groups);
        }
        if (pairs != null) {
            pairs.check(counts);
        }
        return Analyses.run(counts, new Comparison(request, procedures, groups), adjustment, workers);
    }

    @Override
    public Map<String, String> by(Counted counted) {
        return counted.by();
    }

    @Override
    public double steps(Counted counted) {
        return procedures.size() * request.settings().steps(Sample.cells(counted));
    }

    @Override
    public Analysis<Effects> analyse(Counted counted, Workers workers) {
        Sample sample = new Sample(counted);
        List<String> warnings = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        for (Procedure procedure : procedures) {
            Settings settings = request.settings();
            if (settings.alternative() != Alternative.TWO_SIDED && !procedure.isDirectional(groupsOfRun)) {
                settings = settings.with(Alternative.TWO_SIDED);
                warnings.add(
                        procedure.name() + ": This test has no direction here, so --alternative does not apply to it.");
            }
            RankTest test = new RankTest(procedure, settings, workers);
            findings.add(Finding.of(procedure.name(), Map.of(), () -> test.test(sample, key(counted))));
        }
        Scores scores = leadingScores();
        List<Pair> pairs = List.of();
        if (request.pairs() != null) {
            Optional<Significance> whole = findings.stream()
                    .filter(finding -> finding.test().equals(scores.name()))
                    .flatMap(finding -> Stream.ofNullable(finding.result()))
                    .map(TestResult::significance)
                    .findFirst();
            Pairs.Result found = request.pairs().of(sample, scores, request.settings(), whole, key(counted), workers);
            pairs = found.pairs();
            warnings.addAll(found.warnings());
        }
        if (groupsOfRun == 2 && request.settings().alternative() != Alternative.TWO_SIDED) {
            warnings.addAll(counted.groups().noteOfOrder());
        }
        return Analysis.of(findings, new Effects(GroupSummary.of(sample, scores), pairs), warnings);
    }

    /** The scores of the groups' means and of the pairs: those of the first test that has any. */
    public Scores leadingScores() {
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
