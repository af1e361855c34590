package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.RowGrouping;
import io.binrank.internal.aggregate.RowRules;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.ValueColumns;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is counted. */
final class CountFlags {
    private static final String QUANTILES = "quantiles:";

    @Option(names = "--group", paramLabel = "COL", description = "The column of groups.")
    @Nullable
    String group;

    @Option(names = "--value", paramLabel = "COL,...", description = "The column of values; each is its own analysis.")
    List<String> values = new ArrayList<>();

    @Option(names = "--count", paramLabel = "COL", description = "Each row stands for this many records.")
    @Nullable
    String count;

    @Option(names = "--wide", description = "The input is a table: a row for each group, a column for each level.")
    boolean wide;

    @Option(
            names = "--cuts",
            paramLabel = "A,B,...",
            description = "Bin the values at these points, or with quantiles:N into N about equally filled intervals.")
    List<String> cuts = new ArrayList<>();

    @Option(
            names = "--closed",
            paramLabel = "left|right",
            description = "Intervals are [a, b), the default, or (a, b].")
    @Nullable
    String closed;

    @Option(names = "--levels", paramLabel = "A,B,...", description = "The order of word labels, lowest first.")
    List<String> levels = new ArrayList<>();

    @Option(names = "--groups", paramLabel = "A,B,...", description = "Which groups, in which order.")
    List<String> groups = new ArrayList<>();

    @Option(names = "--by", paramLabel = "COL,...", description = "A separate analysis for each combination.")
    List<String> by = new ArrayList<>();

    @Option(names = "--strata", paramLabel = "COL,...", description = "One analysis that compares within strata.")
    List<String> strata = new ArrayList<>();

    @Option(names = "--missing", paramLabel = "A,B,...", description = "Further texts or codes that mean missing.")
    List<String> missing = new ArrayList<>();

    @Option(
            names = "--on-bad",
            paramLabel = "fail|skip",
            description = "Stop at a row that cannot be read, the default, or exclude and count it.")
    String onBad = "fail";

    /** The value columns, as the responses of one record. */
    List<String> responses() {
        List<String> responses = FlagValues.split(values);
        if (responses.isEmpty() || responses.size() > ValueColumns.MOST_RESPONSES) {
            throw InputException.of(
                    "Name the responses with --value, up to the limit of %d.", ValueColumns.MOST_RESPONSES);
        }
        return responses;
    }

    Selection selection() {
        return selection(null);
    }

    Selection selection(@Nullable ValueColumns joint) {
        if (joint != null && (wide || !strata.isEmpty())) {
            throw InputException.of(
                    "This command needs records, a row each, so --wide and --strata do not apply. Use --count for rows that stand for many, and --group or --by.");
        }
        if (joint != null && group == null && !groups.isEmpty()) {
            throw InputException.of("--groups picks among the labels of --group. Give that too.");
        }
        if (wide && (!values.isEmpty() || count != null)) {
            throw InputException.of("A --wide table has its levels as columns, so --value and --count do not apply. "
                    + "Drop them, or drop --wide.");
        }

        return new Selection(
                new RowGrouping(group, FlagValues.split(groups), FlagValues.split(by), FlagValues.split(strata)),
                joint != null
                        ? joint
                        : wide ? new ValueColumns.Wide() : new ValueColumns.Separate(FlagValues.split(values)),
                binning(),
                new RowRules(
                        count, FlagValues.split(missing), FlagValues.choice("--on-bad", onBad, RowRules.OnBad.class)));
    }

    private Binning binning() {
        Cuts.Closed end = FlagValues.choice("--closed", closed == null ? "left" : closed, Cuts.Closed.class);
        if (cuts.isEmpty()) {
            if (closed != null) {
                throw InputException.of("--closed says which end of an interval holds its cut. Give --cuts too.");
            }
            return levels.isEmpty() ? new Binning.Distinct() : new Binning.Named(FlagValues.split(levels));
        }
        if (!levels.isEmpty()) {
            throw InputException.of("--cuts makes levels from numbers, and --levels orders labels. Give one of them.");
        }
        List<String> items = FlagValues.split(cuts);
        if (items.size() == 1 && items.get(0).startsWith(QUANTILES)) {
            long intervals = FlagValues.whole("--cuts quantiles", items.get(0).substring(QUANTILES.length()));
            return new Binning.Quantiles((int) Math.max(0, Math.min(Integer.MAX_VALUE, intervals)), end);
        }
        return new Binning.AtCuts(Cuts.at(FlagValues.numbers("--cuts", cuts)).with(end), closed == null);
    }
}
