package io.binrank.internal.report;

import io.binrank.internal.Vocabulary;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.RowAccount;
import io.binrank.internal.aggregate.saved.Manifest;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.table.StratifiedTable;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The result of {@code count}. */
record SavedCountsReport(AggregationResult<StratifiedTable> aggregated, Manifest manifest, Vocabulary vocabulary)
        implements Report {
    @Override
    public String text() {
        long records = manifest.values().stream()
                .mapToLong(Manifest.Value::records)
                .max()
                .orElse(0);
        return "Saved " + Numbers.count(records, "record", "records") + " as "
                + Numbers.count(aggregated.analyses().size(), "table", "tables") + " with "
                + Numbers.count(manifest.cells(), "filled cell", "filled cells") + ".\n"
                + Phrases.rows(aggregated.rows())
                + "\n";
    }

    @Override
    public void json(Writer out, boolean complete) throws IOException {
        new Json()
                .put("format_version", FORMAT_VERSION)
                .put("rows", Json.of(aggregated.rows()))
                .put("tables", aggregated.analyses().size())
                .put("cells", manifest.cells())
                .write(out);
    }

    @Override
    public List<String> warnings() {
        return aggregated.warnings().stream()
                .map(warning -> warning.in(vocabulary))
                .toList();
    }

    @Override
    public Map<String, Content> files(String version) {
        Map<String, Content> files = new LinkedHashMap<>();
        files.put(FileListing.MANIFEST, manifest::write);
        files.put(Manifest.COUNTS, ResultTables.counts(aggregated.selection(), aggregated.analyses())::writeCsv);
        return files;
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
