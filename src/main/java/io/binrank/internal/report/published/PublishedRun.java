package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.RowAccount;
import io.binrank.internal.aggregate.Selection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What may be published of a run.
 *
 * @param titles the label of each column that has one
 * @param rows empty if any analysis is suppressed, since the total would reveal its size
 * @param suppressionNotice what a report says in place of a suppressed analysis's counts
 */
@Internal
public record PublishedRun<E extends PublishedEstimates>(
        Selection selection,
        Map<String, String> titles,
        Optional<RowAccount> rows,
        List<PublishedAnalysis<E>> analyses,
        Message suppressionNotice) {
    /** The analyses that have a result, smallest p-value of the primary test first. */
    public List<PublishedAnalysis<E>> bySignificance() {
        return analyses.stream()
                .filter(analysis -> analysis.primaryTest().isPresent())
                .sorted(Comparator.comparing(
                        analysis -> analysis.primaryResult().significance().p()))
                .toList();
    }

    /** What people call a column: its label, or else its name. */
    public String title(String column) {
        return titles.getOrDefault(column, column);
    }
}
