package io.binrank.internal.aggregate.spec;

import io.binrank.InputException;
import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that say how the records were sampled (docs/surveys.md). Each may be absent.
 *
 * @param weight without it, each record weighs 1
 * @param cluster without it, each record is a cluster of its own
 * @param strata the survey strata, within which clusters are named and drawn
 */
@Internal
public record SurveyDesign(
        @Nullable String weight,
        @Nullable String cluster,
        @Nullable String strata,
        LonelyCluster lonely) implements Serializable {

    /** Independent records of equal weight. */
    public static final SurveyDesign NONE = new SurveyDesign(null, null, null, LonelyCluster.FAIL);

    /** What becomes of a survey stratum that has one cluster. */
    public enum LonelyCluster {
        /** A lonely cluster is an error. */
        FAIL,
        /** A lonely cluster is centred on the mean of all clusters. */
        ADJUST
    }

    /** Whether any column is named. */
    public boolean isDeclared() {
        return weight != null || cluster != null || strata != null;
    }

    /** Refuses a design, or its options, for something that has no design-based form. The subject starts the sentence. */
    public void refuseFor(String subject) {
        if (!equals(NONE)) {
            throw InputException.of(
                    "%s has no design-based form, so {survey-weight}, {cluster} and {survey-strata} do not apply. Only comparisons of records by scores take them, such as {compare-test=wilcoxon}.",
                    subject);
        }
    }

    /** A layout with the design's columns appended: survey stratum, cluster and weight. */
    public RowLayout after(RowLayout layout) {
        return layout.plus(
                        RowLayout.Role.SURVEY_STRATUM, Stream.ofNullable(strata).toList())
                .plus(RowLayout.Role.CLUSTER, Stream.ofNullable(cluster).toList())
                .plus(RowLayout.Role.WEIGHT, Stream.ofNullable(weight).toList());
    }

    /** The columns that are named. */
    public List<String> columns() {
        return after(RowLayout.EMPTY).names();
    }
}
