package io.binrank.internal.inference.regress;

import io.binrank.inference.Link;
import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.survey.DesignTest;
import io.binrank.internal.math.Tails;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.model.ModelTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The warnings on one regression. Each names the terms that it concerns. docs/validation.md shows what happens on both sides of their limits. */
final class RegressionWarnings {
    /** The events for each term (Peduzzi and others 1996), and those of one level, below which Wald's intervals are in doubt. */
    private static final double EVENTS_FOR_A_TERM = 10;

    private static final double EVENTS_OF_A_LEVEL = 5;

    /** The factor by which the other covariates may multiply a coefficient's variance unremarked. */
    private static final double MOST_INFLATION = 100;

    /** A ratio may differ by this factor between one part of the scale and the whole. That of a number is over two standard deviations. */
    private static final double NOTABLE = Math.log(1.2);

    /** A lognormal law fits badly if it misplaces more than this share of the records, beyond what chance explains. */
    private static final double POOR_FIT = 0.05;

    private static final double MANY_LACKING = 0.05;
    private static final int FEW_DF = 8;

    private RegressionWarnings() {}

    static List<Message> of(
            Fitting fitting,
            Estimates found,
            Precision precision,
            Lines lines,
            List<Estimate> coefficients,
            RegressionDetails.Check check) {
        List<Message> warnings = new ArrayList<>(fitting.census.warnings);
        warnings.addAll(ofUnknown(fitting, found));
        ofLacking(fitting.table).ifPresent(warnings::add);
        ofFewEvents(fitting, found, lines).ifPresent(warnings::add);
        if (found.fit.model instanceof CoxModel cox) {
            cox.ofCensoringInBands().ifPresent(warnings::add);
        }
        Terms terms = fitting.terms;
        BiConsumer<IntPredicate, Function<Object, Message>> warn = (affected, text) -> {
            if (IntStream.range(0, terms.size()).anyMatch(affected)) {
                warnings.add(text.apply(fitting.named(affected)));
            }
        };
        double[] inflations = inflations(found, terms);
        warn.accept(
                t -> inflations[t] > MOST_INFLATION,
                names -> Message.notice(
                        "terms-nearly-collinear",
                        "The terms %s nearly follow from the other covariates, so their effects cannot be told apart and their intervals are wide. Drop one of those covariates.",
                        names));
        warn.accept(
                precision::isUnseen,
                names -> Message.notice(
                        "few-clusters",
                        "The terms %s rest on single clusters, or on too few for some replicate to estimate them, so they have no interval. Merge those levels, or drop the covariate.",
                        names));
        warn.accept(
                t -> precision.has(t, DesignTest::isDoubtful),
                names -> Message.notice(
                        "few-clusters",
                        "The terms %s rest on few clusters, so their p-values may be too small and their intervals too narrow. With survey strata they are not corrected for that.",
                        names));
        if (precision.design != null && precision.design.df() < FEW_DF) {
            warnings.add(Message.notice(
                    "few-degrees-of-freedom",
                    "The design has only %,d degrees of freedom here, so variances are unsteady and tests weak. Pool more clusters if you can.",
                    precision.design.df()));
        }
        double chance = Tails.normalCritical(0.025 / Math.max(1, check.parts().size() * terms.size()));
        warn.accept(
                t -> check.parts().stream()
                        .anyMatch(part -> departs(
                                terms,
                                t,
                                coefficients.get(t),
                                part.coefficients().get(t),
                                chance)),
                names -> Message.notice(
                        "effect-not-constant",
                        fitting.options.link() == null
                                ? "The hazard ratios of %s change notably over time, so each is only an average. See them by period in the report, or give a factor as {strata}."
                                : "The effects of %s differ notably between low and high values, so each is only an average. See them by cut in the report, or fit one of the {cuts} at a time.",
                        names));
        double effective = (double) fitting.table.total() / (fitting.table.design() == null ? 1 : 4);
        if (check.law().stream()
                .anyMatch(share ->
                        Math.abs(share.observed() - share.fitted()) > Math.max(POOR_FIT, 1.2 / Math.sqrt(effective)))) {
            warnings.add(
                    Message.notice(
                            "lognormal-fits-badly",
                            "The lognormal law fits these values badly, which biases the adjusted shares, and with limits the ratios too. {link=logit} assumes no law."));
        }
        return warnings;
    }

    /** The messages on the terms that have no estimate. */
    static List<Message> ofUnknown(Fitting fitting, Estimates found) {
        List<Estimates.Fault> faults = found.faults.subList(0, fitting.terms.size());
        List<Message> messages = new ArrayList<>();
        if (faults.contains(Estimates.Fault.ALIASED)) {
            messages.add(Message.notice(
                    "terms-collinear",
                    "The terms %s are collinear: they are constant, within any strata, or follow from one another. They have no estimates. Drop one of the covariates, or merge levels.",
                    fitting.named(t -> faults.get(t) == Estimates.Fault.ALIASED)));
        }
        if (faults.contains(Estimates.Fault.SEPARATED)) {
            messages.add(Message.notice(
                    "terms-separate",
                    "The terms %s separate the records, as when a level has no events or only the lowest values, so they have no finite estimates. Merge such a level with another, or if it is the reference, give another {reference}.",
                    fitting.named(t -> faults.get(t) == Estimates.Fault.SEPARATED)));
        }
        return messages;
    }

    private static Optional<Message> ofLacking(ModelTable table) {
        long any = table.lacking().getOrDefault("", 0L);
        return Optional.of(any)
                .filter(count -> (double) count > MANY_LACKING * (double) (count + table.total()))
                .map(count -> Message.notice(
                        "covariates-missing",
                        "%,d of the %,d records with a value lack a covariate, and are left out: %s. That biases the result if they differ from the rest. Drop the covariate, or give its missing values a level with {derive}.",
                        count,
                        count + table.total(),
                        Message.joined(
                                ", ",
                                table.lacking().entrySet().stream()
                                        .filter(own -> !own.getKey().isEmpty())
                                        .map(own -> Message.of(
                                                "%,d lack %s", own.getValue(), Message.quoteName(own.getKey())))
                                        .toList())));
    }

    private static Optional<Message> ofFewEvents(Fitting fitting, Estimates found, Lines lines) {
        boolean cox = fitting.options.link() == null;
        if (fitting.options.link() == Link.LOGNORMAL
                && fitting.census.informative == (double) fitting.table.total()
                && fitting.table.design() == null) {
            return Optional.empty();
        }
        Object events = Message.name(cox ? "events" : "records outside the commonest level");
        if (fitting.census.informative < EVENTS_FOR_A_TERM * found.fit.kept.length) {
            return Optional.of(Message.notice(
                    "few-events",
                    "There are only %,d %s for the terms %s, where each needs about ten. Effects are then overstated, and intervals and p-values are rough. Fit fewer terms.",
                    (long) fitting.census.informative,
                    events,
                    fitting.named(t -> true)));
        }
        List<String> rare = lines.all.stream()
                .filter(line -> line.setting() >= 0
                        && (line.effect() < 0 || found.all.get(line.effect()).isKnown()))
                .filter(line -> (line.events() < EVENTS_OF_A_LEVEL && (!cox || line.events() > 0))
                        || (!cox
                                && fitting.table.outcomes().size() == 2
                                && line.records() - line.events() < EVENTS_OF_A_LEVEL))
                .map(Lines.Line::name)
                .toList();
        return rare.isEmpty()
                ? Optional.empty()
                : Optional.of(Message.notice(
                        "few-events",
                        "The levels %s have under five %s, so their intervals and p-values are rough. Merge them with others.",
                        Message.name(Groups.listed(rare)),
                        cox || fitting.table.outcomes().size() > 2
                                ? events
                                : Message.name("records with one of the two values")));
    }

    /** For each term, its variance over what it would be without the other covariates. Products are collinear with their parts by nature, so there are none then. */
    private static double[] inflations(Estimates found, Terms terms) {
        double[] inflations = new double[terms.size()];
        for (int c = 0; c < terms.covariates.size() && !terms.hasProducts(); c++) {
            int[] own = IntStream.range(terms.firsts[c], terms.firsts[c + 1])
                    .filter(t -> found.all.get(t).isKnown())
                    .toArray();
            Newton.inverse(found.fit.profile.information, own)
                    .ifPresent(alone ->
                            Arrays.stream(own).forEach(t -> inflations[t] = found.fit.covariance[t][t] / alone[t][t]));
        }
        return inflations;
    }

    /** Whether a term's coefficient in one part lies notably far from the common one. The variance of the difference is Hausman's, with a floor. */
    private static boolean departs(Terms terms, int term, Estimate common, Estimate part, double chance) {
        double span = terms.covariateOf(term)
                .map(own -> own.isFactor() ? 1 : own.knots().length > 0 ? 0 : 2 * own.scale())
                .orElse(0.0);
        double error =
                Math.sqrt(Math.max(part.se() * part.se() - common.se() * common.se(), part.se() * part.se() / 4));
        double distance = Math.abs(part.value() - common.value());
        return distance * span > NOTABLE && distance > chance * error;
    }
}
