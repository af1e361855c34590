package io.binrank.internal.report.published;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.aggregate.spec.Selection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What may be published of a run.
 *
 * @param titles the label of each column that has one
 * @param rows empty if they would reveal the size of a suppressed analysis, or of a small group that was left out
 * @param ranking the positions of the analyses that have a result, by the unrounded p-value of the primary test
 * @param suppressionNotice what a report says in place of a suppressed analysis's counts
 */
@Internal
public record PublishedRun<D>(
        Selection selection,
        Map<String, String> titles,
        Optional<RowAccount> rows,
        List<PublishedAnalysis<D>> analyses,
        List<Integer> ranking,
        Message suppressionNotice) {
    /** The analyses that have a result, smallest p-value of the primary test first. */
    public List<PublishedAnalysis<D>> bySignificance() {
        return ranking.stream().map(analyses::get).toList();
    }

    /** What people call a column: its label, or else its name. */
    public String title(String column) {
        return titles.getOrDefault(column, column);
    }
}
