package io.binrank.internal.source;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a sink wants from the rows of any file.
 *
 * @param columns the name of each wanted cell's column, and {@code rules} what may become of its numbers
 * @param missing the numeric missing-value codes, ascending, to which no rule applies
 * @param zone the time zone in which instants are shown
 * @param inOrder whether each row must come on its own and in order, without pre-aggregation
 */
@Internal
public record ScanRequest(
        List<String> columns, List<NumberRule> rules, double[] missing, ZoneId zone, Pruner pruner, boolean inOrder)
        implements Serializable {
    /** Lets a reader skip parts of a file that a filter would drop. */
    @FunctionalInterface
    public interface Pruner extends Serializable {
        /** The pruner that skips nothing. */
        Pruner NONE = position -> Optional.empty();

        /** A test of one wanted cell that is false only if the filter drops every row with that cell; empty if the filter gives no such test. */
        Optional<Predicate<@Nullable Object>> mayPass(int position);
    }

    /** A request for each row on its own and in order, with these columns' cells unchanged. */
    public static ScanRequest inOrder(List<String> columns, ZoneId zone) {
        return new ScanRequest(
                columns,
                Collections.nCopies(columns.size(), new NumberRule.Kept()),
                new double[0],
                zone,
                Pruner.NONE,
                true);
    }

    /** This request, without skipping any part of a file. */
    public ScanRequest unpruned() {
        return new ScanRequest(columns, rules, missing, zone, Pruner.NONE, inOrder);
    }

    /** This request, followed by the columns that a filter needs. */
    public ScanRequest plus(List<String> more, List<NumberRule> moreRules, Pruner filter) {
        return new ScanRequest(
                Lists.concat(columns, more), Lists.concat(rules, moreRules), missing, zone, filter, inOrder);
    }
}
