package io.binrank.internal.inference.paired;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Alternative;
import io.binrank.inference.TestResult;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Scope;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.pvalue.Inference;
import io.binrank.internal.inference.pvalue.ObservedStatistic;
import io.binrank.internal.inference.pvalue.ObservedStatistic.OwnPValue;
import io.binrank.internal.inference.pvalue.PermutationNull;
import io.binrank.internal.inference.pvalue.Significance;
import io.binrank.internal.inference.pvalue.StatisticDetails;
import io.binrank.internal.math.Probability;
import io.binrank.internal.math.Tails;
import io.binrank.permutation.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Computes and collects the p-values of one paired test in one analysis: for each group, and for their combinations. */
@Internal
public final class PairedTestRunner {
    /** The fewest informative records for a trusted asymptotic p-value. docs/validation.md has sizes of tests on both sides of it. */
    static final double MIN_RECORDS = 30;

    /**
     * The fewest signs m for a trusted asymptotic p-value. Their sum moves in steps of 2 / sqrt(m) standard deviations, which with fewer
     * swing the size by over 1.5 points.
     */
    static final double MIN_SIGNS = 64;

    private final PairedProcedure test;
    private final List<String> groups;
    private final TestSettings settings;
    private final String key;
    private final Workers workers;
    private final List<TestOutcome> all = new ArrayList<>();
    /** Whether some group's p-value is only an upper bound. */
    private boolean hasUpperBound;

    PairedTestRunner(PairedProcedure test, List<String> groups, TestSettings settings, String key, Workers workers) {
        this.test = test;
        this.groups = groups;
        this.settings = settings;
        this.key = key;
        this.workers = workers;
    }

    TestSettings settings() {
        return settings;
    }

    /** Tests one group. Its p-value is empty if the method that was asked for is refused. */
    Optional<Probability> testGroup(
            int group, ObservedStatistic observed, Supplier<Optional<PermutationNull>> methods) {
        Optional<Significance> significance = add(new Scope(Scope.Kind.GROUP, groups.get(group)), observed, methods);
        hasUpperBound |= significance.filter(Significance::isUpperBound).isPresent();
        return significance.map(Significance::p);
    }

    /** Tests a combination of the groups. */
    void testCombination(Scope.Kind kind, ObservedStatistic observed, Supplier<Optional<PermutationNull>> methods) {
        add(Scope.of(kind), observed, methods);
    }

    /** A group's p-value that only goes into Fisher's combination. */
    Probability unreportedP(int group, ObservedStatistic observed, Supplier<Optional<PermutationNull>> methods) {
        return new Inference(observed, settings, key + test.key() + "\0aside\0" + groups.get(group), workers)
                .run(methods)
                .p();
    }

    /** Fisher's combination of the p-values of the groups that have variance. Given both directions, it doubles the smaller result. */
    void combineByFisher(List<List<Optional<Probability>>> directions, Alternative side) {
        Scope scope = Scope.of(Scope.Kind.FISHER);
        if (directions.get(0).stream().anyMatch(Optional::isEmpty)) {
            all.add(TestOutcome.undefined(test, scope, Message.of("A group has no p-value to combine.")));
            return;
        }
        double statistic = Double.NEGATIVE_INFINITY;
        for (List<Optional<Probability>> ps : directions) {
            double logProduct =
                    ps.stream().mapToDouble(p -> p.orElseThrow().log()).sum();
            statistic = Math.max(statistic, 0 - 2 * logProduct);
        }
        int df = 2 * directions.get(0).size();
        Probability p = Probability.ofLog(Tails.logChiSquareTail(statistic, df)).times(directions.size());
        Double critical = df == 0 ? null : Tails.chiSquareCritical(settings.alpha() / directions.size(), df);
        List<Message> warnings = hasUpperBound
                ? List.of(Message.notice(
                        "p-upper-bound", "A group's p-value is an upper bound, so Fisher's combination is one too."))
                : List.of();
        OwnPValue asymptotics = new OwnPValue(side, p, critical, df);
        ObservedStatistic observed = ObservedStatistic.of(statistic, asymptotics, new StatisticDetails.None());
        all.add(TestOutcome.of(
                test, scope, () -> TestResult.asymptotic(test, observed.withWarnings(warnings), settings)));
    }

    /**
     * All outcomes. It throws if the requested method was refused for every one.
     *
     * @param combined whether the run combines its groups, as its report will say
     */
    List<TestOutcome> finish(boolean combined) {
        List<Scope.Kind> kinds =
                all.stream().map(outcome -> outcome.scope().kind()).toList();
        if (combined && !kinds.containsAll(List.of(Scope.Kind.WEIGHTED, Scope.Kind.FISHER))) {
            throw new IllegalStateException("The " + test.key() + " test did not combine its groups");
        }
        if (all.stream().allMatch(outcome -> outcome.result() == null)) {
            throw new InputException(requireNonNull(all.get(0).reason()));
        }
        return all;
    }

    /** Adds one outcome. A refused method leaves only that outcome undefined, since a smaller group may still afford it. */
    private Optional<Significance> add(
            Scope scope, ObservedStatistic observed, Supplier<Optional<PermutationNull>> methods) {
        try {
            String scopeKey = key + test.key() + scope.fields().values();
            Significance significance = new Inference(observed, settings, scopeKey, workers).run(methods);
            all.add(TestOutcome.of(test, scope, () -> new TestResult(test.key(), observed, significance)));
            return Optional.of(significance);
        } catch (InputException e) {
            all.add(TestOutcome.undefined(test, scope, e.unworded()));
            return Optional.empty();
        }
    }
}
