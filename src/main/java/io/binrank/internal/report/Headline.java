package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.inference.Estimate;
import io.binrank.internal.inference.RankEffect;
import io.binrank.internal.inference.SeparatePairs;
import io.binrank.internal.inference.Superiority;
import io.binrank.internal.inference.estimate.RecordEstimates;
import io.binrank.internal.inference.estimate.ThresholdShare;
import io.binrank.internal.inference.estimate.ValueEstimates;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Who is higher in one comparison, and by how much: by the shares at the first threshold if they are all known, and otherwise by the medians
 * and the contrast of two groups whose effects lie far apart.
 */
record Headline(PublishedAnalysis<PublishedEstimates.Compare> analysis, StratifiedTable table, double alpha) {

    /** Two groups, the first against the second. What is not known is NaN. */
    private record Contrast(Estimate shift, Estimate superiority, Estimate ratio) {}

    /** The description of the sample. */
    Finding describe() {
        List<ThresholdShare> shares = analysis.estimates().values().leadingShares();
        return shares.isEmpty() ? ofMedians() : ofShares(shares);
    }

    /** Whether the interval of some group's effect shows it to be higher or lower than the average. */
    boolean hasDirection() {
        return analysis.estimates().groups().stream()
                .anyMatch(group -> group.effect().direction() != 0);
    }

    private RankEffect effect(int group) {
        return analysis.estimates().groups().get(group).effect();
    }

    /** The groups that can be compared with the one whose effect is clearest, from the lowest effect to the highest. */
    private List<Integer> comparable() {
        List<Integer> known = IntStream.range(0, table.groups().size())
                .filter(k -> effect(k).component() >= 0)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> effect(k).estimate().value()))
                .toList();
        int component = known.stream()
                .max(Comparator.comparingInt(k -> Math.abs(effect(k).direction())))
                .map(k -> effect(k).component())
                .orElse(-1);
        return known.stream().filter(k -> effect(k).component() == component).toList();
    }

    /** The furthest group among those that are shown to lie on one side, if any are; and else the furthest of all. */
    private int furthest(List<Integer> groups, int direction) {
        return Collections.max(
                groups,
                Comparator.<Integer, Boolean>comparing(k -> effect(k).direction() == direction)
                        .thenComparingDouble(
                                k -> direction * effect(k).estimate().value()));
    }

    private String name(int group) {
        String name = Medium.PAGE.label(analysis.groups().names().get(group));
        return name.chars().anyMatch(Character::isLetter) ? name : "group " + name;
    }

    private String level() {
        return Phrases.percent(1 - alpha);
    }

    private boolean isStratified() {
        return table.strata().size() > 1;
    }

    private Finding ofShares(List<ThresholdShare> shares) {
        int[] order = Vectors.sortedIndices(
                shares.stream().mapToDouble(ThresholdShare::least).toArray());
        int low = order[0];
        int high = order[order.length - 1];
        double at = shares.get(0).at();
        String subject = (isStratified() ? "With the strata pooled, the" : "The") + " share at or above "
                + Interval.number(at) + " is ";
        IntFunction<String> share = k -> Phrases.perCent(shares.get(k).least()) + "%";
        if (shares.get(low).least() == shares.get(high).least()) {
            return new Finding(subject + share.apply(low) + " in every group.", "");
        }
        Estimate ratio = contrast(high, low, at).ratio;
        boolean reversed = ratio.value() < 1;
        return new Finding(
                subject + share.apply(high) + " in " + name(high) + (order.length > 2 ? ", the highest, and " : " and ")
                        + share.apply(low) + " in " + name(low) + (order.length > 2 ? ", the lowest" : "")
                        + (reversed ? ", but within strata their order is reversed." : "."),
                Double.isNaN(ratio.value())
                        ? ""
                        : (isStratified() ? "Within strata, the" : "The") + " first is "
                                + ValueBlocks.ratio(ratio.value()) + " times the second"
                                + interval(ratio, ValueBlocks::ratio) + "." + (reversed ? "" : picked()));
    }

    private Finding ofMedians() {
        List<Integer> order = comparable();
        if (order.size() < 2) {
            return new Finding("The groups cannot be put in order.", "");
        }
        int low = furthest(order, -1);
        int high = furthest(order, 1);
        if (effect(high).estimate().value() - effect(low).estimate().value() < 1e-12) {
            return new Finding("All groups have the same mean rank.", "");
        }
        IntFunction<String> group = k -> name(k) + (isStratified() ? " (pooled median " : " (median ")
                + Medium.PAGE.label(GroupBlocks.median(analysis.estimates(), k)) + ")";
        Contrast contrast = contrast(high, low, Double.NaN);
        String shift = Double.isNaN(contrast.shift.value())
                ? ""
                : "The typical difference between the two is " + Numbers.value(contrast.shift.value())
                        + interval(contrast.shift, Numbers::value) + ". ";
        DoubleFunction<String> percent = share -> Phrases.perCent(share) + "%";
        String chance = Double.isNaN(contrast.superiority.value())
                ? "Their mean percentiles are "
                        + Phrases.perCent(effect(high).estimate().value()) + " and "
                        + Phrases.perCent(effect(low).estimate().value()) + "; the average is 50."
                : "A record of the first is above one of the second " + percent.apply(contrast.superiority.value())
                        + " of the time" + interval(contrast.superiority, percent) + ", with ties counting half."
                        + picked();
        if (!analysis.estimates().ordered() && hasDirection() && !isConfirmed(high, low)) {
            return new Finding("The groups' limits or bands differ, so only their pairs can tell which is higher.", "");
        }
        if (!hasDirection()) {
            return new Finding(
                    (order.size() > 2
                                    ? "No group is shown to be above or below the average. Furthest apart are "
                                    : "Neither group is shown to be the higher: ")
                            + group.apply(high) + " and " + group.apply(low) + ".",
                    shift + chance);
        }
        boolean extremes = order.size() > 2
                && GroupBlocks.isOrdered(analysis.estimates())
                && low == order.get(0)
                && high == order.get(order.size() - 1);
        return new Finding(
                (isStratified() ? "Within strata, values" : "Values")
                        + (extremes
                                ? " rank highest in " + group.apply(high) + " and lowest in "
                                : " rank higher in " + group.apply(high) + " than in ")
                        + group.apply(low) + ".",
                analysis.estimates().ordered()
                        ? shift + chance
                        : "These need not be the highest and the lowest. The groups' limits or bands differ, so only "
                                + "their pairs can put them in order.");
    }

    /** Whether two groups alone lie in this order too. Without the run's own pair, that is known only of independent records. */
    private boolean isConfirmed(int high, int low) {
        List<String> names = analysis.groups().names();
        return analysis.estimates().pairs().stream()
                .filter(pair -> Set.of(pair.a(), pair.b()).equals(Set.of(names.get(high), names.get(low))))
                .findFirst()
                .map(pair -> (pair.a().equals(names.get(high)) ? pair.z() : -pair.z()) > 0)
                .orElseGet(() -> analysis.estimates().survey() == null && SeparatePairs.isAbove(table, high, low));
    }

    private String interval(Estimate estimate, DoubleFunction<String> number) {
        return estimate.interval() == null ? "" : " (" + level() + " interval " + Phrases.ends(estimate, number) + ")";
    }

    private String picked() {
        return table.groups().size() > 2
                ? " The two were picked as the extremes, which may overstate the contrast."
                : "";
    }

    /** That of the run's own pair, or else of a table of independent records on the driver. */
    private Contrast contrast(int a, int b, double threshold) {
        List<String> names = List.of(
                analysis.groups().names().get(a), analysis.groups().names().get(b));
        for (PublishedEstimates.Pair pair : analysis.estimates().pairs()) {
            if (names.contains(pair.a()) && names.contains(pair.b())) {
                Contrast own = of(requireNonNull(pair.values()), requireNonNull(pair.superiority()));
                return names.get(0).equals(pair.a())
                        ? own
                        : new Contrast(
                                reversed(own.shift, shift -> 0 - shift),
                                reversed(own.superiority, chance -> 1 - chance),
                                reversed(own.ratio, ratio -> ratio > 0 ? 1 / ratio : Double.NaN));
            }
        }
        if (analysis.estimates().survey() != null || table.table().isEmpty()) {
            return new Contrast(Estimate.UNKNOWN, Estimate.UNKNOWN, Estimate.UNKNOWN);
        }
        List<int[]> pair = List.<int[]>of(new int[] {a, b});
        return of(
                new RecordEstimates(table, Double.isNaN(threshold) ? new double[0] : new double[] {threshold}, alpha)
                        .pairs(pair)
                        .get(0),
                table.overlaps()
                        ? Superiority.UNKNOWN
                        : Superiority.of(table.strata(), pair, alpha).get(0));
    }

    private static Contrast of(ValueEstimates.Pair values, Superiority over) {
        return new Contrast(
                values.shift(),
                new Estimate(over.estimate(), over.low(), over.high()),
                values.ratios().isEmpty()
                        ? Estimate.UNKNOWN
                        : values.ratios().get(0).ratio());
    }

    private static Estimate reversed(Estimate estimate, DoubleUnaryOperator falling) {
        return new Estimate(
                falling.applyAsDouble(estimate.value()),
                falling.applyAsDouble(estimate.high()),
                falling.applyAsDouble(estimate.low()));
    }
}
