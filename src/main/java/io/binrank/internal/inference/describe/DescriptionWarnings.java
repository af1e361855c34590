package io.binrank.internal.inference.describe;

import io.binrank.internal.Message;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** The warnings on the rows of one analysis of a description. They name no group, since the table marks each row. */
final class DescriptionWarnings {
    private DescriptionWarnings() {}

    static List<Message> of(List<EstimateRow> rows, boolean words) {
        List<Message> warnings = new ArrayList<>();
        BiConsumer<Predicate<EstimateRow>, Message> warn = (condition, warning) -> {
            if (rows.stream().anyMatch(condition)) {
                warnings.add(warning);
            }
        };
        warn.accept(
                row -> words,
                Message.notice(
                        "levels-not-numbers",
                        "The levels are not numbers or intervals in ascending order, so the records are only counted. For the share of a level, make a column of 0 and 1 with {derive}, and give it {threshold=1}."));
        warn.accept(
                row -> row.key().measure().equals(Description.SURVIVAL) && row.range() != null,
                Message.notice(
                        "threshold-in-band",
                        "A time of {at} lies inside a band, so some survivals are only bounded. If {cuts} made that band, cut at that time too."));
        warn.accept(
                row -> row.key().measure().unit() == Measure.Unit.SHARE
                        && row.range() != null
                        && !row.key().measure().equals(Description.SURVIVAL),
                Message.notice(
                        "threshold-in-band",
                        "A threshold lies inside a band or a limit, so some shares are only bounded. If {cuts} made that band, cut at the threshold too, closed on the left."));
        warn.accept(
                row -> row.key().measure().equals(Description.STANDARDISED)
                        && Double.isNaN(row.value())
                        && row.range() == null,
                Message.notice(
                        "stratum-lacking",
                        "Some standardised shares are undefined, since their groups lack a stratum of the standard. Use wider {strata}."));
        warn.accept(
                row -> row.flags().contains(Description.POOR_FIT),
                Message.notice(
                        "lognormal-fits-badly",
                        "Some geometric means rest on a lognormal law that fits their bands and limits badly. Publish percentiles or shares in their place."));
        warn.accept(
                row -> row.flags().contains(Description.MOSTLY_BELOW_LIMIT),
                Message.notice(
                        "mostly-below-limit",
                        "In some groups over half the records are below a limit, or in a lowest band, so their geometric means rest mostly on the lognormal assumption. Publish percentiles or shares in their place."));
        warn.accept(
                row -> row.flags().contains(Description.FEW_CLUSTERS),
                Message.notice(
                        "few-degrees-of-freedom",
                        "The design has under 8 degrees of freedom in some groups, so their intervals are unsteady. Merge them, or pool more clusters."));
        return warnings;
    }
}
