package io.binrank.internal.report.command;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.aggregate.saved.Manifest;
import io.binrank.internal.aggregate.saved.SavedClusters;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.survey.ClusterListing;
import io.binrank.internal.report.Caller;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.ResultTables;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.table.StratifiedTable;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of {@code count}. Its files are the saved counts, which are never suppressed. It has clusters if there is a survey design. */
@Internal
public record SavedCountsReport(
        AggregationResult<StratifiedTable> aggregated,
        Manifest manifest,
        @Nullable ClusterListing clusters,
        Caller caller)
        implements Report {
    @Override
    public String text() {
        long records = manifest.values().stream()
                .mapToLong(Manifest.Value::records)
                .max()
                .orElse(0);
        return "Saved " + Numbers.count(records, "record", "records") + " as "
                + Numbers.count(aggregated.analyses().size(), "table", "tables") + " with "
                + Numbers.count(manifest.cells(), "filled cell", "filled cells")
                + (clusters == null ? "" : ", and their survey design") + ".\n"
                + caller.preparation().stream().map(sentence -> sentence + "\n").collect(Collectors.joining())
                + Phrases.rows(aggregated.rows())
                + "\n";
    }

    @Override
    public void json(Writer out, boolean complete) throws IOException {
        caller.header()
                .put("rows", Json.of(aggregated.rows()))
                .put("tables", aggregated.analyses().size())
                .put("cells", manifest.cells())
                .put("notices", Caller.inResult(notices()))
                .write(out);
    }

    @Override
    public Stream<Message> unworded() {
        return aggregated.warnings().stream();
    }

    @Override
    public Map<String, TidyTable<?>> tables() {
        return Map.of("counts", ResultTables.counts(aggregated.selection(), aggregated.analyses()));
    }

    @Override
    public Map<String, Content> files(String version) {
        Map<String, Content> files = new LinkedHashMap<>();
        files.put(FileListing.MANIFEST, manifest::write);
        files.put(Manifest.COUNTS, requireNonNull(tables().get("counts"))::writeCsv);
        if (clusters != null) {
            files.put(SavedClusters.CLUSTERS, clusterTable(clusters)::writeCsv);
            files.put(SavedClusters.CELLS, cellTable(clusters)::writeCsv);
        }
        return files;
    }

    private static TidyTable<?> clusterTable(ClusterListing listing) {
        return new TidyTable<>(listing::clusters)
                .text("survey_stratum", ClusterListing.Clusters::stratum)
                .text("cluster", ClusterListing.Clusters::label)
                .integer("clusters", ClusterListing.Clusters::count);
    }

    private TidyTable<?> cellTable(ClusterListing listing) {
        Selection selection = aggregated.selection();
        TidyTable<ClusterListing.Cell> table = new TidyTable<>(listing::cells)
                .text("value", cell -> cell.row().value())
                .text("group", cell -> cell.row().labels().group().get(0))
                .text("level", ClusterListing.Cell::level)
                .integer("count", ClusterListing.Cell::records)
                .text("survey_stratum", cell -> cell.cluster().stratum())
                .text("cluster", cell -> cell.cluster().label())
                .text("weight", cell -> cell.weight().toPlainString())
                .text("squared_weight", cell -> cell.squaredWeight().toPlainString());
        IntStream.range(0, selection.design().replicates().columns().size())
                .forEach(r -> table.text(
                        "replicate_" + (r + 1),
                        cell -> requireNonNull(cell.replicates()).exact(r).toPlainString()));
        return table.prependLabels(
                Stream.concat(selection.by().stream(), selection.tableStrata().stream())
                        .toList(),
                cell -> Stream.concat(cell.row().labels().by().stream(), cell.row().labels().stratum().stream())
                        .toList());
    }

    @Override
    public Optional<RowAccount> rows() {
        return Optional.of(aggregated.rows());
    }

    /** Spark takes every file of a folder for data, unless its name starts with an underscore. */
    @Override
    public String runFile() {
        return "_run.json";
    }
}
