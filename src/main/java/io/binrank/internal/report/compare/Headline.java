package io.binrank.internal.report.compare;

import io.binrank.internal.inference.ComparisonDetails;
import io.binrank.internal.inference.FeaturedPair;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Thresholds;
import io.binrank.internal.report.EstimateBlocks;
import io.binrank.internal.report.Finding;
import io.binrank.internal.report.Medium;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.table.Interval;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;

/** Words who is higher in one comparison, and by how much: by the shares at the first threshold if they are all known, and otherwise by the medians. */
record Headline(PublishedAnalysis<ComparisonDetails> analysis, double alpha) {
    /** The description of the sample, in which these two groups are featured. */
    Finding describe(Optional<FeaturedPair> featured) {
        List<EstimateRow> shares = Thresholds.leadingShares(analysis.estimates());
        return featured.map(pair -> shares.isEmpty() ? ofMedians(pair) : ofShares(pair, shares))
                .orElse(new Finding("The groups cannot be put in order.", ""));
    }

    private double effect(int group) {
        return analysis.estimates()
                .first(ComparisonDetails.EFFECT, analysis.groups().names().get(group), null)
                .value();
    }

    private String name(int group) {
        return name(analysis.groups().names().get(group));
    }

    /** A group as a sentence names it. */
    static String name(String group) {
        return (group.chars().anyMatch(Character::isLetter) ? "" : "group ") + Medium.PAGE.label(group);
    }

    /** Such as "140 of 1,068"; or a dash if the row has no count. */
    static String counts(EstimateRow row) {
        EstimateRow.Records records = row.records();
        return records == null || records.count() == null
                ? "-"
                : Numbers.count(records.count()) + " of " + Numbers.count(records.n());
    }

    private boolean isStratified() {
        return analysis.details().stratified();
    }

    private Finding ofShares(FeaturedPair pair, List<EstimateRow> shares) {
        int low = pair.low();
        int high = pair.high();
        double at = shares.get(0).key().at();
        String subject = (isStratified() ? "With the strata pooled, the" : "The") + " share at or above "
                + Interval.number(at) + " is ";
        IntFunction<String> share = k -> Phrases.perCent(shares.get(k).value()) + "%";
        if (shares.get(low).value() == shares.get(high).value()) {
            return new Finding(subject + share.apply(low) + " in every group.", "");
        }
        Estimate ratio = pair.ratio();
        DoubleFunction<String> times = EstimateBlocks.writer(Measure.Unit.RATIO);
        boolean reversed = ratio.value() < 1;
        boolean extremes = shares.stream()
                .allMatch(row -> row.value() <= shares.get(high).value()
                        && row.value() >= shares.get(low).value());
        IntFunction<String> clear = k -> name(k) + " (" + share.apply(k) + ", " + counts(shares.get(k)) + " records)";
        return new Finding(
                (extremes
                                ? subject + share.apply(high) + " in " + name(high)
                                        + (shares.size() > 2 ? ", the highest, and " : " and ") + share.apply(low)
                                        + " in " + name(low) + (shares.size() > 2 ? ", the lowest" : "")
                                : subject + "most clearly high in " + clear.apply(high) + " and most clearly low in "
                                        + clear.apply(low))
                        + (reversed ? ", but within strata their order is reversed." : "."),
                Double.isNaN(ratio.value())
                        ? ""
                        : (isStratified() ? "Within strata, the" : "The") + " first is "
                                + times.apply(ratio.value()) + " times the second"
                                + interval(ratio, times) + "." + (reversed ? "" : picked()));
    }

    private Finding ofMedians(FeaturedPair pair) {
        int low = pair.low();
        int high = pair.high();
        if (effect(high) - effect(low) < 1e-12) {
            return new Finding("All groups have the same mean rank.", "");
        }
        IntFunction<String> group = k -> name(k) + (isStratified() ? " (pooled median " : " (median ")
                + Medium.PAGE.label(GroupBlocks.median(analysis, k)) + ")";

        String shift = Double.isNaN(pair.shift().value())
                ? ""
                : "The typical difference between the two is "
                        + Numbers.value(pair.shift().value()) + interval(pair.shift(), Numbers::value) + ". ";
        DoubleFunction<String> percent = share -> Phrases.perCent(share) + "%";
        String chance = Double.isNaN(pair.superiority().value())
                ? "Their mean percentiles are "
                        + Phrases.perCent(effect(high)) + " and "
                        + Phrases.perCent(effect(low)) + "; the average is 50."
                : "A record of the first is above one of the second "
                        + percent.apply(pair.superiority().value())
                        + " of the time" + interval(pair.superiority(), percent) + ", with ties counting half."
                        + picked();
        if (analysis.details().hasDirection() && !pair.confirmed()) {
            return new Finding("The groups' limits or bands differ, so only their pairs can tell which is higher.", "");
        }
        if (!analysis.details().hasDirection()) {
            return new Finding(
                    (pair.comparable() > 2
                                    ? "No group is shown to be above or below the average. Furthest apart are "
                                    : "Neither group is shown to be the higher: ")
                            + group.apply(high) + " and " + group.apply(low) + ".",
                    shift + chance);
        }

        return new Finding(
                (isStratified() ? "Within strata, values" : "Values")
                        + (pair.extremes()
                                ? " rank highest in " + group.apply(high) + " and lowest in "
                                : " rank higher in " + group.apply(high) + " than in ")
                        + group.apply(low) + ".",
                analysis.details().ordered()
                        ? shift + chance
                        : "These need not be the highest and the lowest. The groups' limits or bands differ, so only "
                                + "their pairs can put them in order.");
    }

    private String interval(Estimate estimate, DoubleFunction<String> number) {
        return estimate.interval() == null
                ? ""
                : " (" + Phrases.percent(1 - alpha) + " interval " + Phrases.ends(estimate, number) + ")";
    }

    private String picked() {
        return analysis.groups().size() > 2
                ? " The two were picked as the extremes, which may overstate the contrast."
                : "";
    }
}
