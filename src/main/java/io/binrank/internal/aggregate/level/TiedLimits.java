package io.binrank.internal.aggregate.level;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds intervals with one blank end whose limit equals an exact value in the same analysis. Only then does it matter whether the interval
 * includes its limit. A time censored at t excludes t, and a test that includes it is biased wherever groups are censored differently.
 */
@Internal
public final class TiedLimits {
    /** Right-censored data with this many tied limits are taken for censored times. Fewer ties may be top codes or assay limits. */
    private static final int TIES_OF_TIMES = 3;

    /** The tied limits of one analysis, ascending, and whether it has nothing but exact values and lower limits. */
    private record Ties(String column, List<Double> limits, boolean onlyRightCensored) {

        String first() {
            return Interval.number(limits.get(0));
        }
    }

    /** The shares of an analysis's events that may tie with censored times on cuts: above the first is a warning, and above the second an error. */
    private static final double FEW_EVENTS = 0.01;

    private static final double MANY_EVENTS = 0.1;

    /** An event or a censored time of one analysis, and the cut that it lies on; NaN if it lies on no cut where a tie matters. */
    public record OnCut(String column, List<String> by, double cut, boolean censored) {
        /**
         * Finds the cut that a time lies on. Ties matter only with intervals closed on the left, and not at the last cut, past which the fit
         * leaves events out and says so.
         */
        public static OnCut of(String column, List<String> by, Cuts cuts, double time, boolean censored) {
            double[] points = cuts.points();
            boolean on =
                    cuts.closed() == Cuts.Closed.LEFT && Arrays.binarySearch(points, 0, points.length - 1, time) >= 0;
            return new OnCut(column, by, on ? time : Double.NaN, censored);
        }

        private List<Object> analysis() {
            return List.of(column, by);
        }
    }

    private TiedLimits() {}

    /** The warning if events tie with censored times on cuts. It fails if many do, unless the user has said which end is closed. */
    public static List<Message> checkCuts(Map<OnCut, Double> records, Binning binning) {
        Map<List<Object>, Double> events = new HashMap<>();
        Map<List<Object>, Double> tied = new HashMap<>();
        records.forEach((one, count) -> {
            if (!one.censored) {
                events.merge(one.analysis(), count, Double::sum);
                boolean ties =
                        !Double.isNaN(one.cut) && records.containsKey(new OnCut(one.column, one.by, one.cut, true));
                tied.merge(one.analysis(), ties ? count : 0, Double::sum);
            }
        });
        tied.replaceAll((analysis, count) -> count / events.getOrDefault(analysis, count));
        Optional<Map.Entry<List<Object>, Double>> worst = tied.entrySet().stream()
                .filter(share -> share.getValue() > FEW_EVENTS)
                .max(Map.Entry.<List<Object>, Double>comparingByValue()
                        .thenComparing(share -> share.getKey().toString()));
        if (worst.isEmpty()) {
            return List.of();
        }
        Message message = Message.notice(
                "events-tied-on-cuts",
                "In column %s, events lie on the same cuts as censored times. Intervals are closed on the left, so those events fall in the next one, which the censored records have left. "
                        + "That biases the result wherever groups are censored differently. Give {closed=right}.",
                Message.quoteName(worst.get().getKey().get(0).toString()));
        if (worst.get().getValue() > MANY_EVENTS && binning instanceof Binning.AtCuts at && at.closedUnspecified()) {
            throw new InputException(message);
        }
        return List.of(message);
    }

    /**
     * The warnings about limits that tie with exact values. It fails on data that look like censored times, unless the user has said which end
     * is closed.
     */
    static List<Message> check(
            List<StratifiedTable> tables, ValueColumns columns, Predicate<Cuts.Closed> savedInDoubt) {
        List<Message> warnings = new ArrayList<>();
        for (Cuts.Closed side : Cuts.Closed.values()) {
            boolean ofRecords = columns.mayHoldLimitByMistake(side);
            List<Ties> found = tables.stream()
                    .map(table -> tiesOf(table, side))
                    .filter(ties -> !ties.limits.isEmpty())
                    .toList();
            if (found.isEmpty() || !(ofRecords || savedInDoubt.test(side))) {
                continue;
            }
            Optional<Ties> times = found.stream()
                    .filter(ties -> ties.onlyRightCensored && ties.limits.size() >= TIES_OF_TIMES)
                    .findFirst();
            if (ofRecords && times.isPresent()) {
                throw new InputException(ofBlankUpper(times.get(), "Give"));
            }
            warnings.add(
                    side == Cuts.Closed.LEFT
                            ? ofBlankUpper(found.get(0), ofRecords ? "Give" : "Count again with")
                            : ofBlankLower(found.get(0)));
        }
        return warnings;
    }

    private static Message ofBlankUpper(Ties ties, String verb) {
        return Message.notice(
                "limit-tied-with-value",
                "In column %s, records with a blank upper end start at %s, which is also an exact value. By default they may equal it, but a censored time lies above it, and the tests are then biased. "
                        + "%s {closed=right} for censored times, or {closed=left} if they mean this value or more.",
                Message.quoteName(ties.column),
                ties.first(),
                Message.name(verb));
    }

    private static Message ofBlankLower(Ties ties) {
        return Message.notice(
                "limit-tied-with-value",
                "In column %s, records with a blank lower end stop at %s, which is also an exact value. With {closed=right} they may equal it. "
                        + "If they lie below it, as under a detection limit, count them with {closed=left} or with {qualifier}.",
                Message.quoteName(ties.column),
                ties.first());
    }

    private static Ties tiesOf(StratifiedTable table, Cuts.Closed side) {
        List<Interval> levels = table.pooled() instanceof CountTable pooled ? pooled.intervals() : List.of();
        Set<Interval> all = Set.copyOf(levels);
        boolean left = side == Cuts.Closed.LEFT;
        return new Ties(
                table.value(),
                levels.stream()
                        .filter(level -> left
                                ? level.lowClosed() && Double.isInfinite(level.high())
                                : level.highClosed() && Double.isInfinite(level.low()))
                        .map(level -> left ? level.low() : level.high())
                        .filter(limit -> all.contains(Interval.point(limit)))
                        .toList(),
                levels.stream().allMatch(level -> level.isPoint() || Double.isInfinite(level.high())));
    }
}
