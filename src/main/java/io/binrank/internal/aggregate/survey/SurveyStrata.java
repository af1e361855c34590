package io.binrank.internal.aggregate.survey;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The survey strata of a design, from a state whose clusters have been {@link SurveyState#pooled pooled}. */
@Internal
public record SurveyStrata(SurveyState pooled, SurveyDesign design) {
    /** The clusters of each survey stratum in the whole input. */
    public Map<String, Double> clusters() {
        return pooled.unnamedClusters().totals();
    }

    /** The warnings on survey strata or clusters whose names look alike. */
    public List<Message> lookalikes() {
        List<Message> warnings = new ArrayList<>(Labels.warningsAbout(
                String.valueOf(design.strata()),
                design.strata() == null
                        ? List.of()
                        : pooled.unnamedClusters().totals().keySet().stream()
                                .sorted()
                                .toList()));
        pooled.lookalikes()
                .totals()
                .values()
                .forEach(names -> warnings.add(Message.notice(
                        "clusters-look-alike",
                        "The clusters %s in column %s differ only in case or leading zeros, and are kept apart. If they are one, write them alike.",
                        names,
                        Message.quoteName(String.valueOf(design.cluster())))));
        return warnings;
    }

    /** The share of each survey stratum's clusters that were not drawn; none if they were drawn with replacement. It fails on a lonely cluster. */
    public Map<String, Double> unsampled() {
        Map<String, Double> unsampled = new HashMap<>();
        populations().forEach((stratum, size) -> {
            double drawn = requireNonNull(clusters().get(stratum));
            if (size < drawn) {
                throw InputException.of(
                        "{population} is %s%s, but %,d clusters were drawn. Give the number of clusters in the population, and not a sampling fraction.",
                        Interval.number(size), in(stratum), (long) drawn);
            }
            unsampled.put(stratum, 1 - drawn / size);
        });
        checkLonelyClusters(unsampled);
        return unsampled;
    }

    /** The number of clusters that each survey stratum has in all; none unless the design names them. */
    public Map<String, Double> populations() {
        Map<String, Double> sizes = new TreeMap<>();
        for (String stratum : design.population() == null
                ? Set.<String>of()
                : new TreeSet<>(clusters().keySet())) {
            double[] range = pooled.populations().totals().get(stratum);
            if (range == null || range[0] != range[1]) {
                throw InputException.of(
                        "{population} must be one number for each survey stratum, but it is %s%s. Give the number of clusters that the stratum has in all.",
                        range == null
                                ? "missing"
                                : "both " + Interval.number(range[0]) + " and " + Interval.number(range[1]),
                        in(stratum));
            }
            sizes.put(stratum, range[0]);
        }
        return sizes;
    }

    private static String in(String stratum) {
        return stratum.isEmpty() ? "" : " in " + Labels.quote(stratum);
    }

    /** A stratum that was taken whole has no variance to show, and is not lonely. */
    private void checkLonelyClusters(Map<String, Double> unsampled) {
        List<String> lonely = LabelOrder.sorted(clusters().keySet().stream()
                .filter(stratum ->
                        requireNonNull(clusters().get(stratum)) == 1 && unsampled.getOrDefault(stratum, 1.0) > 0)
                .toList());
        if (!lonely.isEmpty() && design.strata() == null) {
            throw InputException.of(
                    "The whole input is one cluster, which shows nothing of the variance. Check {cluster}.");
        }
        if (!lonely.isEmpty() && design.lonely() == SurveyDesign.LonelyCluster.FAIL) {
            throw InputException.of(
                    "A survey stratum needs two clusters to show its variance, and in column %s there is only one in %s. If the input is part of a survey, "
                            + "give all of it and pick the part with {where}. Otherwise merge such strata with others, or add {lonely-cluster=adjust}.",
                    Labels.quote(String.valueOf(design.strata())), Labels.quoteAll(lonely));
        }
    }
}
