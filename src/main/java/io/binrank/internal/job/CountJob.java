package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.saved.Manifest;
import io.binrank.internal.aggregate.saved.SavedCounts;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.Reports;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The {@code count} command: count, and describe the tables so that they can be saved. */
@Internal
public record CountJob(Source source, Selection selection) implements Job {
    @Override
    public List<String> inputs() {
        return source.files();
    }

    @Override
    public Report run(ExecutionContext engine) {
        AggregationResult<StratifiedTable> census = InputAggregator.read(source, selection, engine);
        if (census.analyses().stream().anyMatch(counted -> counted.table().isEmpty())) {
            throw InputException.of(
                    "The values are past the limit of %,d levels for saved counts. Use {cuts}.", Limits.LEVELS);
        }
        Optional<SavedCounts> added = SavedCounts.of(engine.filesRead(), engine.hadoop());
        boolean ordered = source.wide()
                || !selection.groups().isEmpty()
                || added.filter(SavedCounts::isOrdered).isPresent();
        String origin = Arrays.asList(
                        engine.filesRead().stream()
                                .map(file -> file.uri() + " " + file.length())
                                .toList(),
                        source.table(),
                        source.sql(),
                        source.where())
                .toString();
        return Reports.saved(
                census,
                Manifest.of(census, ordered, added.map(SavedCounts::parts).orElse(List.of()), origin),
                engine.vocabulary());
    }
}
