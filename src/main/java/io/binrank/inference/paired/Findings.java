package io.binrank.inference.paired;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.Details;
import io.binrank.inference.Finding;
import io.binrank.inference.Inference;
import io.binrank.inference.NullLaw;
import io.binrank.inference.Observed;
import io.binrank.inference.Settings;
import io.binrank.inference.Significance;
import io.binrank.inference.TestResult;
import io.binrank.math.Probability;
import io.binrank.math.Tails;
import io.binrank.permutation.Workers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Collects the findings of one test of one analysis. */
final class Findings {
    /** A rule of thumb for the records that count. docs/validation.md has the sizes of tests on both sides of it. */
    static final double FEWEST_RECORDS = 30;

    /** A count of signs moves in steps of 2 / sqrt(m) standard deviations, which swing its size by 1.5 points up to this m. */
    static final double FEWEST_SIGNS = 64;

    private final String test;
    private final List<String> groups;
    private final Settings settings;
    private final String key;
    private final Workers workers;
    private final List<Finding> all = new ArrayList<>();
    private final List<Significance> ofGroups = new ArrayList<>();

    Findings(String test, List<String> groups, Settings settings, String key, Workers workers) {
        this.test = test;
        this.groups = groups;
        this.settings = settings;
        this.key = key;
        this.workers = workers;
    }

    Alternative alternative() {
        return settings.alternative();
    }

    /** Tests one group. Its p-value is empty if the method that was asked for is refused. */
    Optional<Probability> group(int group, Observed observed, Supplier<Optional<NullLaw>> law) {
        Map<String, String> scope = new LinkedHashMap<>(Map.of("scope", "group"));
        scope.put("group", groups.get(group));
        Optional<Significance> significance = add(scope, observed, law);
        significance.ifPresent(ofGroups::add);
        return significance.map(Significance::p);
    }

    /** Tests a combination of the groups. */
    void combined(String scope, Observed observed, Supplier<Optional<NullLaw>> law) {
        add(Map.of("scope", scope), observed, law);
    }

    /** A p-value of a group that is not reported itself. */
    Probability aside(int group, Observed observed, Supplier<Optional<NullLaw>> law) {
        return new Inference(observed, settings, key + test + "\0aside\0" + groups.get(group), workers)
                .run(law)
                .p();
    }

    /**
     * Fisher's combination of the groups' p-values, for those that have any variance. Given those of both directions, it
     * doubles the smaller result.
     */
    void fisher(List<List<Optional<Probability>>> directions, Alternative side) {
        Map<String, String> scope = Map.of("scope", "fisher");
        if (directions.get(0).stream().anyMatch(Optional::isEmpty)) {
            all.add(new Finding(test, scope, null, "A group has no p-value to combine.", null));
            return;
        }
        double statistic = directions.stream()
                .mapToDouble(ps -> 0
                        - 2
                                * ps.stream()
                                        .mapToDouble(p -> p.orElseThrow().log())
                                        .sum())
                .max()
                .orElseThrow();
        int df = 2 * directions.get(0).size();
        Probability p = Probability.ofLog(Tails.logChiSquare(statistic, df)).times(directions.size());
        Observed observed = Observed.withLimit(
                        statistic,
                        df,
                        new Observed.Limit(
                                side,
                                p,
                                df == 0 ? null : Tails.chiSquareCritical(settings.alpha() / directions.size(), df)),
                        Details.NONE)
                .withWarnings(
                        ofGroups.stream().anyMatch(Significance::isBound)
                                ? List.of("A group's p-value is an upper bound, so Fisher's combination is one too.")
                                : List.of());
        all.add(new Finding(test, scope, TestResult.asymptotic(test, observed, settings), null, null));
    }

    /** All findings. If the method was refused for every one, the run is. */
    List<Finding> finish() {
        if (all.stream().allMatch(finding -> finding.result() == null)) {
            throw new InputException(String.valueOf(all.get(0).reason()));
        }
        return all;
    }

    /** A small group may have an exact p-value where a large one cannot, so a refusal is that finding's alone. */
    private Optional<Significance> add(Map<String, String> scope, Observed observed, Supplier<Optional<NullLaw>> law) {
        try {
            Significance significance =
                    new Inference(observed, settings, key + test + scope.values(), workers).run(law);
            all.add(new Finding(test, scope, new TestResult(test, observed, significance), null, null));
            return Optional.of(significance);
        } catch (InputException e) {
            all.add(new Finding(test, scope, null, e.getMessage(), null));
            return Optional.empty();
        }
    }
}
