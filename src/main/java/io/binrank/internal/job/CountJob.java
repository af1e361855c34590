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

    /** Counts the source into tables, all of which are on the driver. */
    public AggregationResult<StratifiedTable> count(ExecutionContext context) {
        AggregationResult<StratifiedTable> result = InputAggregator.read(source, selection, context);
        if (result.analyses().stream().anyMatch(analysis -> analysis.table().isEmpty())) {
            throw InputException.of(
                    "The values are past the limit of %,d levels for saved counts. Use {cuts}.", Limits.LEVELS);
        }
        return result;
    }

    @Override
    public Report run(ExecutionContext context) {
        AggregationResult<StratifiedTable> result = count(context);
        Optional<SavedCounts> added = SavedCounts.of(context.filesRead(), context.hadoop());
        boolean ordered = selection.isWide()
                || !selection.grouping().groups().isEmpty()
                || added.filter(SavedCounts::isOrdered).isPresent();
        String origin = Arrays.asList(
                        context.filesRead().stream()
                                .map(file -> file.uri() + " " + file.length())
                                .toList(),
                        source.origin() instanceof Source.Table table ? table.name() : null,
                        source.origin() instanceof Source.Query query ? query.sql() : null,
                        source.where())
                .toString();
        return Reports.saved(
                result,
                Manifest.of(result, ordered, added.map(SavedCounts::parts).orElse(List.of()), origin),
                context.vocabulary());
    }
}
