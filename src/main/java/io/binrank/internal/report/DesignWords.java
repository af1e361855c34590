package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.SurveyDesign;

/** A survey design as JSON and in words. */
@Internal
public final class DesignWords {
    private DesignWords() {}

    /** The keys that name the design's columns. */
    public static Json json(SurveyDesign design) {
        Replicates replicates = design.replicates();
        return new Json()
                .put("weight_column", design.weight())
                .put("cluster_column", design.cluster())
                .put("survey_strata_column", design.strata())
                .putIfPresent("population_column", design.population())
                .putIfPresent(
                        "replicates",
                        replicates.isDeclared() ? replicates.columns().size() : null)
                .putIfPresent("replicate_method", replicates.method());
    }

    /** Such as "80 replicate weights (sdr), on 79 degrees of freedom". */
    public static String replicates(Replicates replicates) {
        return Numbers.count(replicates.columns().size()) + " replicate weights (" + replicates.method() + "), on "
                + Numbers.count(replicates.replication().df(), "degree", "degrees") + " of freedom";
    }

    /** The sentences of a methods paragraph that say where the variances came from. */
    public static String variances(SurveyDesign design) {
        if (design.replicates().isDeclared()) {
            return "Variances came from " + replicates(design.replicates()) + ", about the full sample's estimates.";
        }
        return "Variances were linearised. "
                + (design.cluster() == null ? "Records" : "Clusters of " + design.cluster())
                + " were taken as drawn "
                + (design.population() == null
                        ? "with replacement"
                        : "without replacement, from the populations in " + design.population() + ",")
                + (design.strata() == null ? "" : " within the survey strata of " + design.strata())
                + (design.population() != null && design.strata() == null ? "" : ",")
                + " and all of the input stayed in the design for every subpopulation."
                + (design.lonely() == SurveyDesign.LonelyCluster.ADJUST
                        ? " Any cluster that was alone in its stratum was centred on the mean of all."
                        : "");
    }
}
