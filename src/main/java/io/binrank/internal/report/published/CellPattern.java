package io.binrank.internal.report.published;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.describe.Margin;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which figures of a run are published under suppression by cell (docs/describe.md, "Small cells"). A measure that is not listed here is withheld. */
final class CellPattern {
    private static final Set<Measure> AT_A_THRESHOLD = Set.of(
            Thresholds.SHARE,
            Description.STANDARDISED,
            Thresholds.RATIO,
            Thresholds.OBSERVED_EXPECTED,
            Description.SURVIVAL);
    private static final Set<Measure> OF_ALL_VALUES =
            Set.of(Quartiles.PERCENTILE, Description.MEAN, Description.GEOMETRIC_MEAN);

    private static final Message WEIGHT_WITHHELD =
            Message.of("It is withheld, since with the weighted shares of totals it would give a withheld count away.");

    private final Map<String, CellSuppression> ofValues = new LinkedHashMap<>();
    private final List<String> by;
    private final boolean grouped;
    private final boolean weighted;
    private final double[] ascending;
    private final Set<List<@Nullable String>> touched = new HashSet<>();
    /** For the line of all groups of an analysis, the withheld counts that the strata's totals would give away. */
    private final Map<TableLine, Long> exposedByStrata = new HashMap<>();

    CellPattern(Findings.Cells cells, Selection selection, long least) {
        by = selection.by();
        weighted = selection.design().weight() != null;
        grouped = cells.lines().stream().anyMatch(line -> line.group() != null);
        ascending = Arrays.stream(cells.thresholds()).sorted().toArray();
        if (ascending.length > TableLine.MOST_THRESHOLDS || by.size() > Margin.MOST_COLUMNS) {
            throw InputException.of(
                    "Suppression by cell has a limit of %d of {threshold} and %d columns of {by}. Give fewer.",
                    TableLine.MOST_THRESHOLDS, Margin.MOST_COLUMNS);
        }
        cells.lines()
                .forEach(line -> ofValues.computeIfAbsent(
                                line.value(), unused -> new CellSuppression(least, ascending.length))
                        .add(labels(line.by(), line.group()), line));
        ofValues.values().forEach(CellSuppression::withholdSmall);
        // Whole lines come first, since they may protect other counts at no further cost.
        for (boolean more = true; more; ) {
            shareSizes();
            more = ofValues.values().stream().anyMatch(table -> table.protect(TableLine.SIZE))
                    || ofValues.values().stream().anyMatch(table -> table.protect(-1L));
        }
        withheld(-1L).forEach(labels -> touched.add(labels.subList(0, by.size())));
    }

    private Stream<List<@Nullable String>> withheld(long counts) {
        return ofValues.values().stream()
                .flatMap(table -> table.lines().values().stream())
                .filter(line -> (line.withheld & counts) != 0)
                .map(line -> line.labels);
    }

    /** Value columns are of the same records, so the size of a line in one tells its size in another. */
    private void shareSizes() {
        for (List<@Nullable String> labels : withheld(TableLine.SIZE).toList()) {
            ofValues.values().stream()
                    .flatMap(table -> Stream.ofNullable(table.lines().get(labels)))
                    .forEach(line -> line.withheld = line.closure(TableLine.SIZE));
        }
    }

    private List<@Nullable String> labels(Map<String, String> analysis, @Nullable String group) {
        List<@Nullable String> labels = new ArrayList<>();
        by.forEach(column -> labels.add(analysis.get(column)));
        if (grouped) {
            labels.add(group);
        }
        return labels;
    }

    /** Whether anything is withheld of the analyses with these labels. */
    boolean touches(Map<String, String> analysis) {
        return touched.contains(labels(analysis, null).subList(0, by.size()));
    }

    /** Whether a line's counts at a threshold are published; or for NaN, all its counts. */
    boolean shows(PublishedAnalysis<?> analysis, @Nullable String group, double threshold) {
        return shows(analysis, group, bitsOf(threshold));
    }

    private long bitsOf(double threshold) {
        return Double.isNaN(threshold) ? -1L : TableLine.bitsOf(Arrays.binarySearch(ascending, threshold));
    }

    private boolean shows(PublishedAnalysis<?> analysis, @Nullable String group, long counts) {
        return line(analysis, group)
                .filter(line -> (line.withheld & counts) == 0)
                .isPresent();
    }

    private Optional<TableLine> line(PublishedAnalysis<?> analysis, @Nullable String group) {
        return Optional.ofNullable(ofValues.get(analysis.value()))
                .map(table -> table.lines().get(labels(analysis.by(), group)));
    }

    /** Whether figures may be published that depend on the counts of all groups together in each stratum, as an expected count does. */
    boolean showsStrata(PublishedAnalysis<?> analysis, double threshold) {
        return shows(analysis, null, threshold)
                && (exposedByStrata.computeIfAbsent(line(analysis, null).orElseThrow(), this::exposedByStrata)
                                & (bitsOf(threshold) | TableLine.SIZE))
                        == 0;
    }

    private long exposedByStrata(TableLine all) {
        List<TableLine> groups = grouped ? all.parts.get(by.size()) : List.of();
        if (groups.stream()
                        .flatMap(line -> line.kindsInStrata.keySet().stream())
                        .distinct()
                        .count()
                < 2) {
            return 0;
        }
        List<TableLine> hidden =
                groups.stream().filter(line -> line.withheld != 0).toList();
        long exposed = 0;
        for (TableLine line : hidden) {
            for (long left = line.hidden() & ~exposed; left != 0; left &= left - 1) {
                long count = Long.lowestOneBit(left);
                exposed |= hidden.stream()
                                .anyMatch(other -> line.canTradeWith(other, count) || other.canTradeWith(line, count))
                        ? 0
                        : count;
            }
        }
        return exposed;
    }

    /** What is published of a row of an analysis that has something withheld. */
    EstimateRow published(PublishedAnalysis<?> analysis, EstimateRow row) {
        TableLine line = line(analysis, row.key().group()).orElse(null);
        if (line == null || !shows(analysis, line, row.key())) {
            return row.reducedTo(Estimate.UNKNOWN, EstimateRow.WITHHELD);
        }
        if (row.key().measure().equals(Description.RECORDS) && weighted && line.withheld != 0) {
            return Description.RECORDS
                    .row(row.key().group(), Double.NaN, Estimate.UNKNOWN)
                    .of(null, requireNonNull(row.records()).n())
                    .because(WEIGHT_WITHHELD);
        }
        return row;
    }

    private boolean shows(PublishedAnalysis<?> analysis, TableLine line, EstimateRow.Key key) {
        Measure measure = key.measure();
        boolean sized = (line.withheld & TableLine.SIZE) == 0;
        if (measure.equals(Description.EVENTS)) {
            return shows(analysis, key.group(), Double.MAX_VALUE) && (!weighted || line.withheld == 0);
        }
        if (OF_ALL_VALUES.contains(measure)) {
            return line.withheld == 0
                    || (sized && line.varied && (Double.isNaN(key.at()) || line.isFarFromWithheld(key.at())));
        }
        if (measure.equals(Description.RECORDS) || measure.equals(Thresholds.EXPECTED)) {
            return sized
                    && (Double.isNaN(key.at())
                            || ((!weighted || line.withheld == 0) && showsStrata(analysis, key.at())));
        }
        boolean ofStrata = measure.equals(Thresholds.OBSERVED_EXPECTED)
                || (measure.equals(Description.STANDARDISED) && key.group() == null);
        return AT_A_THRESHOLD.contains(measure)
                && shows(analysis, key.group(), key.at())
                && (key.versus() == null || shows(analysis, key.versus(), key.at()))
                && (!ofStrata || showsStrata(analysis, key.at()));
    }

    /** A row of any analysis, rounded if with all its digits it would be an equation in withheld records, or in the counts of a line's strata. */
    EstimateRow rounded(PublishedAnalysis<?> analysis, EstimateRow row) {
        Measure measure = row.key().measure();
        if (measure.equals(Description.SURVIVAL)) {
            // The numbers at risk would give the censored records of each period away, and all the digits would give
            // those numbers. So would the exact limit of a survival of 1.
            return Double.isNaN(row.value())
                    ? measure.row(row.key().group(), row.key().at(), Estimate.UNKNOWN)
                            .because(row.reason())
                    : row.reducedTo(
                                    row.value() == 1 ? Estimate.of(1) : Rounding.asPrinted(row.estimate(), true),
                                    "rounded")
                            .flaggedIf(row.flags().contains(Description.FEW_AT_RISK), Description.FEW_AT_RISK);
        }
        boolean ofAllGroups = measure.equals(Thresholds.EXPECTED) || measure.equals(Thresholds.OBSERVED_EXPECTED);
        boolean ofRecords = measure.equals(Description.MEAN)
                || measure.equals(Description.GEOMETRIC_MEAN)
                || (weighted
                        && (ofAllGroups
                                || measure.equals(Description.EVENTS)
                                || measure.equals(Thresholds.SHARE)
                                || measure.equals(Description.RECORDS)));
        boolean telling = measure.equals(Description.STANDARDISED)
                || (ofRecords
                        && line(analysis, ofAllGroups ? null : row.key().group())
                                .filter(line -> line.withheld != 0 || line.hasWithheldPart())
                                .isPresent());
        return telling && !Double.isNaN(row.value())
                ? new EstimateRow(
                                row.key(),
                                Rounding.asPrinted(
                                        row.estimate(),
                                        measure.equals(Thresholds.SHARE) || measure.equals(Description.STANDARDISED)),
                                row.range(),
                                row.records(),
                                row.flags(),
                                row.reason())
                        .flaggedIf(true, "rounded")
                : row;
    }
}
