package io.binrank.api;

import io.binrank.internal.inference.GroupSummary;
import io.binrank.internal.inference.survey.DesignSummary;
import io.binrank.internal.math.Optionals;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The weighted estimates of one design-based analysis. Clusters and survey strata are counted if they hold one of its records. */
public final class SurveyResult {
    private final DesignSummary survey;
    private final List<GroupSummary> summaries;

    SurveyResult(DesignSummary survey, List<GroupSummary> summaries) {
        this.survey = survey;
        this.summaries = summaries;
    }

    /** The number of clusters, which are records if no column names them. */
    public long clusters() {
        return survey.clusters();
    }

    /** The degrees of freedom of the design: its clusters less its survey strata. */
    public long df() {
        return survey.df();
    }

    /** The groups, in the order of {@link AnalysisResult#groups}. */
    public List<Group> groups() {
        return IntStream.range(0, summaries.size())
                .mapToObj(
                        k -> new Group(survey.groups().get(k), summaries.get(k).median()))
                .toList();
    }

    /** The weighted estimates of one group. */
    public static final class Group {
        private final DesignSummary.Group group;
        private final String median;

        private Group(DesignSummary.Group group, String median) {
            this.group = group;
            this.median = median;
        }

        /** The sum of its records' weights. */
        public double weightedTotal() {
            return group.weight();
        }

        /** The number of clusters that hold it. */
        public long clusters() {
            return group.clusters();
        }

        /** The name of the level that holds its weighted median. */
        public String medianLevel() {
            return median;
        }

        /** Its weighted mean midrank from 0 to 1, within any strata. It is empty if no stratum sets it beside another group. */
        public Optional<IntervalEstimate> meanRank() {
            return IntervalEstimate.of(group.meanRank());
        }

        /** The variance of its mean rank, over that in a simple random sample of as many records. It is empty if they all tie, or lie in one cluster. */
        public OptionalDouble designEffect() {
            return Optionals.of(group.designEffect());
        }

        /** Its weighted share at each level of {@link ComparisonResult.Analysis#table}. There are none for over 50 levels, or intervals that overlap. */
        public List<IntervalEstimate> shares() {
            return group.shares().stream()
                    .flatMap(share -> IntervalEstimate.of(share).stream())
                    .toList();
        }
    }
}
