package io.binrank.internal.aggregate.saved;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.survey.ClusterCells;
import io.binrank.internal.aggregate.survey.SurveyState;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.ExactSums;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * The two files in which saved counts keep a survey design: all clusters, and the cells of each. Their sums of weights have every
 * digit, so that they add up exactly. Their names start with an underscore, so that Spark does not take them for counts.
 */
@Internal
public final class SavedClusters {
    /** The file of the clusters. A row without a cluster counts records that are each their own. */
    public static final String CLUSTERS = "_clusters.csv";

    /** The file of the cells. */
    public static final String CELLS = "_cluster-cells.csv";

    private SavedClusters() {}

    /** The survey design that some folders share. It fails if theirs differ, or if the user asks for another. */
    static SurveyDesign designOf(List<SavedFolder> folders, SurveyDesign asked) {
        SavedFolder first = folders.get(0);
        SurveyDesign saved = designOf(first, asked);
        for (SavedFolder other : folders) {
            if (!describe(designOf(other, asked)).equals(describe(saved))) {
                throw InputException.of(
                        "The saved counts do not add up: %s has %s, but %s has %s. Count both the same way.",
                        first.name(), describe(saved), other.name(), describe(designOf(other, asked)));
            }
        }
        Replicates named = asked.replicates().isDeclared() && saved.replicates().isDeclared()
                ? asked.replicates().among(saved.replicates().columns(), List.of())
                : asked.replicates();
        if (asked.isDeclared()
                && !describe(asked.with(new Replicates(
                                named.columns(),
                                saved.replicates().method(),
                                saved.replicates().df())))
                        .equals(describe(saved))) {
            throw InputException.of(
                    "%s was counted with %s, and that cannot be changed now. Drop {survey-weight}, {cluster}, {survey-strata}, {population} and {replicate-weights}, or count again.",
                    first.name(), describe(saved));
        }

        return saved;
    }

    private static SurveyDesign designOf(SavedFolder folder, SurveyDesign asked) {
        Manifest.Design design = folder.manifest().design();
        Replicates saved = design == null || design.replicates() == null ? Replicates.NONE : design.replicates();
        Replicates given = asked.replicates();
        // The method and the degrees of freedom do not change the sums, so a run may give others.
        Replicates replicates = new Replicates(
                saved.columns(),
                given.method() != null ? given.method() : saved.method(),
                given.df() != null ? given.df() : saved.df());
        return design == null
                ? new SurveyDesign(null, null, null, asked.lonely(), null, replicates)
                : new SurveyDesign(
                        design.weight(),
                        design.cluster(),
                        design.surveyStrata(),
                        asked.lonely(),
                        design.population(),
                        replicates);
    }

    private static String describe(SurveyDesign design) {
        List<String> parts = Stream.of(
                        Stream.ofNullable(design.weight()).map(name -> "the weight " + Labels.quote(name)),
                        Stream.ofNullable(design.cluster()).map(name -> "the cluster " + Labels.quote(name)),
                        Stream.ofNullable(design.strata()).map(name -> "the survey strata " + Labels.quote(name)),
                        Stream.ofNullable(design.population()).map(name -> "the population " + Labels.quote(name)),
                        Stream.of(design.replicates())
                                .filter(Replicates::isDeclared)
                                .map(own -> "the replicate weights " + String.join(", ", own.columns()) + " by "
                                        + own.method()
                                        + (own.df() == null ? "" : " on " + own.df() + " degrees of freedom")))
                .flatMap(part -> part)
                .toList();
        return parts.isEmpty()
                ? "no survey design"
                : String.join(" and ", parts).toLowerCase(Locale.ROOT);
    }

    /**
     * Enrols the clusters of some folders in one design, and notes any that several folders have. It fails if records surely count twice, and
     * returns a warning if they may.
     */
    static Optional<Message> enrol(
            List<SavedFolder> folders, Configuration hadoop, SurveyState state, Consumer<Message> notes) {
        long[] named = {0};
        List<RepeatedRecords.Enrolment> unnamed = new ArrayList<>();
        SavedFile.forEach(folders, CLUSTERS, hadoop, file -> {
            Manifest.Design design = requireNonNull(file.folder().manifest().design());
            Map<String, Long> records = new HashMap<>();
            file.readRows(design.clusterRows(), fields -> {
                long count = Long.parseUnsignedLong(fields.get(2));
                state.enrol(new ClusterCells.Cluster(fields.get(0), fields.get(1)), (double) count);
                records.merge(fields.get(0), count, Long::sum);
                named[0] += fields.get(1).isEmpty() ? 0 : 1;
            });
            Objects.requireNonNullElse(design.populations(), Map.<String, Double>of())
                    .forEach((stratum, size) -> state.populations().add(stratum, new double[] {size, size}));
            if (design.cluster() == null) {
                unnamed.add(new RepeatedRecords.Enrolment(file.folder(), records));
            }
        });
        if (named[0] > state.namedClusterCount()) {
            notes.accept(
                    Message.notice(
                            "layout-clusters-merged",
                            "Some clusters are in several folders. Those of one name, in one survey stratum, are taken to be one."));
        }
        return RepeatedRecords.check(unnamed, hadoop);
    }

    /** Visits each cell of a folder's {@link #CELLS}, with its survey stratum, cluster and weights in the order of {@link SurveyDesign#after}. */
    static void read(SavedFile file, BiConsumer<SavedFolder.Cell, List<Object>> each) {
        Manifest.Design design = requireNonNull(file.folder().manifest().design());
        file.readCells(design.cellRows(), 3, (cell, rest) -> {
            ExactSums sums = new ExactSums(2);
            for (int i = 0; i < 2; i++) {
                BigDecimal sum = new BigDecimal(rest.get(2 + i));
                if (!(sum.doubleValue() > 0 && Double.isFinite(sum.doubleValue()))) {
                    throw new NumberFormatException("a sum of weights is " + sum);
                }
                sums.add(i, sum);
            }
            List<Object> cells = new ArrayList<>();
            cells.addAll(design.surveyStrata() == null ? List.of() : List.of(rest.get(0)));
            cells.addAll(design.cluster() == null ? List.of() : List.of(rest.get(1)));
            cells.addAll(design.weight() == null ? List.of() : List.of(new RowSink.SummedWeights(sums, 0)));
            cells.addAll(design.population() == null ? List.of() : List.of(""));
            for (int r = 0;
                    design.replicates() != null
                            && r < design.replicates().columns().size();
                    r++) {
                BigDecimal sum = new BigDecimal(rest.get(4 + r));
                if (!Double.isFinite(sum.doubleValue())) {
                    throw new NumberFormatException("a sum of weights is " + sum);
                }
                ExactSums own = new ExactSums(1);
                own.add(0, sum);
                cells.add(new RowSink.SummedWeights(own, 0));
            }
            each.accept(cell, cells);
        });
    }
}
