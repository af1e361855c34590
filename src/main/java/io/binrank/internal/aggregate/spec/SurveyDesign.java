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
 * @param population the number of clusters that each survey stratum has in all; without it, they are drawn with replacement
 */
@Internal
public record SurveyDesign(
        @Nullable String weight,
        @Nullable String cluster,
        @Nullable String strata,
        LonelyCluster lonely,
        @Nullable String population,
        Replicates replicates)
        implements Serializable {

    /** Independent records of equal weight. */
    public static final SurveyDesign NONE = new SurveyDesign(null, null, null, LonelyCluster.FAIL);

    /** A design whose clusters are drawn with replacement, and which has no replicate weights. */
    public SurveyDesign(
            @Nullable String weight, @Nullable String cluster, @Nullable String strata, LonelyCluster lonely) {
        this(weight, cluster, strata, lonely, null, Replicates.NONE);
    }

    /** What becomes of a survey stratum that has one cluster. */
    public enum LonelyCluster {
        /** A lonely cluster is an error. */
        FAIL,
        /** A lonely cluster is centred on the mean of all clusters. */
        ADJUST
    }

    /** Whether any column is named. */
    public boolean isDeclared() {
        return weight != null || cluster != null || strata != null || population != null || replicates.isDeclared();
    }

    /** This design with other replicate weights. */
    public SurveyDesign with(Replicates others) {
        return new SurveyDesign(weight, cluster, strata, lonely, population, others);
    }

    /** Refuses options that do not fit together. */
    public void check() {
        if (strata == null && lonely != LonelyCluster.FAIL) {
            throw InputException.of("{lonely-cluster} applies to {survey-strata}. Name those, or drop it.");
        }
        if (!replicates.isDeclared() && !replicates.equals(Replicates.NONE)) {
            throw InputException.of(
                    "{replicate-method} and {design-df} apply to {replicate-weights}. Name those columns.");
        }
        if (replicates.isDeclared() && (weight == null || replicates.method() == null)) {
            throw InputException.of(
                    "{replicate-weights} needs the full sample's {survey-weight}, and {replicate-method}: brr, fay:RHO, sdr (ACS, CPS), jk1, jk2 (CHIS), bootstrap or scale:C. The survey's documentation says which.");
        }
        if (replicates.isDeclared() && (cluster != null || strata != null || population != null)) {
            throw InputException.of(
                    "{replicate-weights} carry the whole design. Drop {cluster}, {survey-strata} and {population}, or drop the replicates.");
        }
    }

    /** Refuses a design, or its options, for something that has no design-based form. The subject starts the sentence. */
    public void refuseFor(String subject) {
        if (!equals(NONE)) {
            throw InputException.of(
                    "%s has no design-based form, so {survey-weight}, {cluster}, {survey-strata} and the other parts of a design do not apply. Only describe, regress, and comparisons of records by scores such as {compare-test=wilcoxon}, take them.",
                    subject);
        }
    }

    /** A layout with the design's columns appended: survey stratum, cluster, weight, population and replicate weights. */
    public RowLayout after(RowLayout layout) {
        return layout.plus(
                        RowLayout.Role.SURVEY_STRATUM, Stream.ofNullable(strata).toList())
                .plus(RowLayout.Role.CLUSTER, Stream.ofNullable(cluster).toList())
                .plus(RowLayout.Role.WEIGHT, Stream.ofNullable(weight).toList())
                .plus(RowLayout.Role.POPULATION, Stream.ofNullable(population).toList())
                .plus(RowLayout.Role.REPLICATE, replicates.columns());
    }

    /** The columns that are named. */
    public List<String> columns() {
        return after(RowLayout.EMPTY).names();
    }

    /** A copy with this column of weights. */
    public SurveyDesign withWeight(String column) {
        return new SurveyDesign(column, cluster, strata, lonely, population, replicates);
    }

    /** A copy with this column of clusters. */
    public SurveyDesign withCluster(String column) {
        return new SurveyDesign(weight, column, strata, lonely, population, replicates);
    }

    /** A copy with this column of survey strata. */
    public SurveyDesign withStrata(String column) {
        return new SurveyDesign(weight, cluster, column, lonely, population, replicates);
    }

    /** A copy with this column of the strata's numbers of clusters. */
    public SurveyDesign withPopulation(String column) {
        return new SurveyDesign(weight, cluster, strata, lonely, column, replicates);
    }

    /** A copy with this treatment of lonely clusters. */
    public SurveyDesign with(LonelyCluster rule) {
        return new SurveyDesign(weight, cluster, strata, rule, population, replicates);
    }
}
