package io.binrank.internal.report.published;

import io.binrank.InputException;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.describe.Margin;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.estimate.Quartiles;
import io.binrank.internal.inference.estimate.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which figures of a run are published under suppression by cell (docs/describe.md, "Small cells"). A measure that is not listed here is withheld. */
final class CellPattern {
    private static final Set<Measure> AT_A_THRESHOLD =
            Set.of(Thresholds.SHARE, Description.STANDARDISED, Thresholds.RATIO);
    private static final Set<Measure> OF_ALL_VALUES =
            Set.of(Quartiles.PERCENTILE, Description.MEAN, Description.GEOMETRIC_MEAN);

    private final Map<String, CellSuppression> ofValues = new LinkedHashMap<>();
    private final List<String> by;
    private final boolean grouped;
    private final double[] ascending;
    private final Set<List<@Nullable String>> touched = new HashSet<>();

    CellPattern(Findings.Cells cells, List<String> by, long least) {
        this.by = by;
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
                        .add(labels(line.by(), line.group()), line.records()));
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
        return shows(
                analysis,
                group,
                Double.isNaN(threshold) ? -1L : TableLine.bitsOf(Arrays.binarySearch(ascending, threshold)));
    }

    private boolean shows(PublishedAnalysis<?> analysis, @Nullable String group, long counts) {
        CellSuppression table = ofValues.get(analysis.value());
        TableLine line = table == null ? null : table.lines().get(labels(analysis.by(), group));
        return line != null && (line.withheld & counts) == 0;
    }

    /** Whether a row is published. An expected count gives away the total's. */
    boolean shows(PublishedAnalysis<?> analysis, EstimateRow.Key key) {
        Measure measure = key.measure();
        if (measure.equals(Description.RECORDS) || measure.equals(Thresholds.EXPECTED)) {
            return shows(analysis, key.group(), TableLine.SIZE)
                    && (Double.isNaN(key.at()) || shows(analysis, null, key.at()));
        }
        if (AT_A_THRESHOLD.contains(measure) || measure.equals(Thresholds.OBSERVED_EXPECTED)) {
            return shows(analysis, key.group(), key.at())
                    && ((key.versus() == null && AT_A_THRESHOLD.contains(measure))
                            || shows(analysis, key.versus(), key.at()));
        }
        return OF_ALL_VALUES.contains(measure) && shows(analysis, key.group(), Double.NaN);
    }
}
