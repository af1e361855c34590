package io.binrank.internal.job.sample;

import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.Spellings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Warns when the values seem to be times, and a column that says which of them are censored has no role. */
final class UnusedEvents {
    private static final int ROWS = 1 << 12;

    private UnusedEvents() {}

    /** At most one warning, on the first of these unused columns that has such a name and holds both 0 and 1 and nothing else. */
    static Optional<Message> warning(Sampler sampler, String value, List<String> unused) {
        return unused.stream()
                .filter(name -> Spellings.NAME_OF_TIME.isIn(Spellings.wordsOf(value))
                        && Spellings.NAME_OF_CENSORING.isIn(Spellings.wordsOf(name)))
                .limit(3)
                .filter(name -> sampler.read(List.of(name), null, ROWS, 1).stream()
                        .map(row -> Labels.of(row.cells().get(0)))
                        .filter(cell -> !cell.isEmpty())
                        .collect(Collectors.toSet())
                        .equals(Set.of("0", "1")))
                .findFirst()
                .map(name -> Message.notice(
                        "sample-events-unused",
                        "Column %s may say which times in %s are censored, and all are taken as observed. If so, give {event} a column with 1 for an observed event.",
                        Labels.quote(name),
                        Labels.quote(value)));
    }
}
