package io.binrank.internal.aggregate.row;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.level.TiedLimits;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowRules;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.CompositeState;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.Tally;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.Spellings;
import io.binrank.internal.table.AnalysisCounts;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The diagnostics that merge beside every aggregation's state: row counts by outcome, faults, remarks on cells, and the keys
 * whose record a {@link RecordPicker} had to choose.
 *
 * @param rows by the reason for excluding them, or {@link #USED}
 * @param missing the records without a value, with all strata together
 * @param bands the records at each band, if rows have counts
 * @param onCuts the events and censored times that are binned, by the cut that they lie on
 */
@Internal
public record InputDiagnostics(
        Tally<String, Double> rows,
        Tally<Fault, Occurrences> faults,
        Tally<Remark, String> remarks,
        Tally<String, Double> choices,
        Tally<TableRow, Double> missing,
        Tally<NestedBands.Cell, Double> bands,
        Tally<TiedLimits.OnCut, Double> onCuts)
        implements CompositeState<InputDiagnostics> {
    /** The outcome of rows that have no reason to be excluded. */
    public static final String USED = "";

    /** Text that cannot be read. The column is empty if the fault is the whole row's. */
    public record Fault(RowFault kind, String column, String text) {
        static final String TEXT_OMITTED = "...";

        /** The cause and the remedy, as a sentence without its full stop. */
        public Message describe() {
            return kind.describe(column, text);
        }
    }

    /** How often a fault was met, and where first. */
    public record Occurrences(long count, long firstLocation) {
        Occurrences plus(Occurrences other) {
            return new Occurrences(count + other.count, Math.min(firstLocation, other.firstLocation));
        }
    }

    /** Empty diagnostics. */
    public InputDiagnostics() {
        this(
                Tally.ofCounts(String.class),
                new Tally<>(Fault.class, Occurrences.class, Occurrences::plus),
                Remark.tally(),
                Tally.ofCounts(String.class),
                Tally.ofCounts(TableRow.class),
                Tally.ofCounts(NestedBands.Cell.class),
                Tally.ofCounts(TiedLimits.OnCut.class));
    }

    @Override
    public List<MergeableState<?>> parts() {
        return List.of(rows, faults, remarks, choices, missing, bands, onCuts);
    }

    /** Accounts for rows: as {@link #USED}, or under the reason for excluding them. */
    public void addRows(String outcome, long count) {
        rows.add(outcome, (double) count);
    }

    /** Records that a fault was met so often, first at a location. */
    public void addFault(Fault fault, long count, long location) {
        faults.add(fault, new Occurrences(count, location));
    }

    /** The numbers of used and excluded rows. */
    public RowAccount account() {
        SortedMap<String, Long> excluded = new TreeMap<>();
        rows.totals().forEach((outcome, count) -> excluded.put(outcome, count.longValue()));
        Long used = excluded.remove(USED);
        return new RowAccount(used == null ? 0 : used, excluded);
    }

    /** Whether a fault will fail the run, so that the rows may not all have been read. */
    public boolean isBoundToFail(Selection selection) {
        return faults.totals().keySet().stream()
                .anyMatch(fault -> fault.kind == RowFault.FATAL
                        || (fault.kind == RowFault.MALFORMED
                                && selection.rules().onBad() == RowRules.OnBad.FAIL));
    }

    /** The faults in reading order. Faults without a location come last, sorted by their text. */
    public List<Fault> sortedFaults() {
        return faults.totals().keySet().stream()
                .sorted(Comparator.comparingLong(this::firstLocation)
                        .thenComparing(fault -> fault.text.equals(Fault.TEXT_OMITTED))
                        .thenComparing(Fault::text)
                        .thenComparing(Fault::column)
                        .thenComparing(Fault::kind))
                .toList();
    }

    /**
     * Fails on the first fault, or tells of it if faults are skipped; and fails if a column mixes units or repeats its counts in wider bands.
     *
     * @param hasValues whether anything could be read in a value column
     */
    public void failOrReportFaults(Selection selection, InputContext context, Predicate<String> hasValues) {
        boolean skip = selection.rules().onBad() == RowRules.OnBad.SKIP;
        List<Fault> sorted = sortedFaults();
        for (Fault fault : sorted) {
            if (fault.kind == RowFault.FATAL && (skip || fault.equals(sorted.get(0)))) {
                throw InputException.of("%s: %s.", context.locations().describe(firstLocation(fault)), fault.text);
            }
        }
        if (!sorted.isEmpty()) {
            Fault first = sorted.get(0);
            if (first.kind == RowFault.WORD
                    && selection.values().contains(first.column)
                    && !hasValues.test(first.column)) {
                throw unorderedWords(
                        "Column " + Labels.quote(first.column) + " holds",
                        sorted.stream()
                                .filter(fault -> fault.kind == RowFault.WORD && fault.column.equals(first.column))
                                .map(Fault::text)
                                .toList());
            }
            // Excel may have made dates of a few bands, but hardly of a whole column.
            Fault shown = first.kind == RowFault.DATE && !hasValues.test(first.column)
                    ? new Fault(RowFault.STORED_DATE, first.column, first.text)
                    : first;
            Message text = Message.of("%s: %s", context.locations().describe(firstLocation(first)), shown.describe());
            if (!skip) {
                boolean harmless = sorted.stream().allMatch(fault -> fault.kind.mayBeSkipped(fault.text));
                throw InputException.of(
                        harmless ? "%s. {on-bad=skip} excludes such rows and counts them." : "%s.", text);
            }
            long skipped = faults.totals().values().stream()
                    .mapToLong(Occurrences::count)
                    .sum();
            context.notes()
                    .accept(Message.notice(
                            "input-rows-skipped", "Skipped %,d that could not be read. The first: %s.", skipped, text));
        }
        selection.values().forEach(column -> Remark.checkUnits(remarks.totals(), column));
        if (!(selection.binning() instanceof Binning.Named)) {
            Remark.checkCodes(remarks.totals());
        }
        checkBands(selection);
        RowAccount account = account();
        if (!selection.grouping().groups().isEmpty() && account.read() > account.ofOtherGroups()) {
            account.requireUsed();
        }
    }

    /** The warnings that the cells of these analyses call for, followed by some others. */
    public List<Message> warningsBefore(
            List<Message> others, Selection selection, List<? extends AnalysisCounts> analyses) {
        return Stream.of(
                        Remark.warnings(remarks.totals(), selection),
                        RecordPicker.warnings(choices.totals()),
                        checkBands(selection),
                        FlagSense.warningsOnEvents(selection),
                        UnevenMissing.warnings(missing.totals(), analyses),
                        others,
                        TiedLimits.checkCuts(onCuts.totals(), selection.binning()))
                .flatMap(List::stream)
                .toList();
    }

    private List<Message> checkBands(Selection selection) {
        return NestedBands.check(
                bands.totals(),
                selection.isWide(),
                column -> remarks.totals().containsKey(new Remark(Remark.Kind.MEASUREMENT, column, "")));
    }

    private long firstLocation(Fault fault) {
        return requireNonNull(faults.totals().get(fault)).firstLocation;
    }

    /** The error for words that have no order. The subject is the start of its first sentence. */
    public static InputException unorderedWords(String subject, List<String> words) {
        List<String> unanswered =
                words.stream().filter(Spellings.NONRESPONSE::isIn).toList();
        String example = String.join(
                ",",
                words.stream()
                        .filter(word -> !unanswered.contains(word))
                        .sorted(Comparator.comparing(word -> !word.matches("(?i)false|no")))
                        .toList());
        return InputException.of(
                "%s words, which have no order of their own: %s. List them from lowest to highest with {levels}, "
                        + "as in {levels=%s} if that is their order.%s",
                subject,
                Labels.quoteAll(words),
                example.matches("[\\w,]{1,200}") && words.size() <= 12 ? example : "\"low,medium,high\"",
                unanswered.isEmpty() ? "" : Message.of(" Name %s with {missing}.", Labels.quoteAll(unanswered)));
    }
}
