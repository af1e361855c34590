package io.binrank.internal.aggregate.row;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.aggregate.IntervalText;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.Category;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MergedCell;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.NumberedTime;
import io.binrank.table.Cuts;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides what the cells of one column mean. An instance belongs to one thread. */
@Internal
public final class CellParser {
    private static final int MOST_CACHED_LABELS = 10_000;

    /** The meaning of a cell. */
    public sealed interface Parsed {
        /** The interval label that the cell was written as; null for a plain number or a named level. */
        default @Nullable IntervalLabel label() {
            return null;
        }
    }

    /** A missing value. */
    public record Missing() implements Parsed {}

    /** A number, or the position of a level. */
    public record Point(double number, @Nullable IntervalLabel label) implements Parsed {}

    /** An interval or a titre, to be ordered among the other values once all are known. */
    public record Range(String text, NumberStyle style, IntervalLabel label) implements Parsed {
        public IntervalText in(String column, List<String> by) {
            return new IntervalText(column, by, text, style);
        }
    }

    /** A cell that cannot be read. */
    public record Unreadable(RowFault fault) implements Parsed {}

    private final Binning binning;
    private final NumberStyle style;
    private final MissingCodes.OfColumn missing;
    private final MissingCodes.OfColumn ownCodes;
    private final Map<Object, Parsed> labels = new HashMap<>();

    /** Reads a column's cells as the selection says, in a file of this style. */
    public CellParser(Selection selection, String column, NumberStyle style) {
        // A value in two columns is binned only after both cells have been combined.
        this.binning = selection.valueColumns().spansColumns() ? new Binning.Distinct() : selection.binning();
        this.style = style;
        missing = selection.rules().missing().of(column);
        ownCodes = selection.rules().missing().only(column);
    }

    /** Whether a group, stratum or analysis has no label. */
    public boolean isMissingLabel(@Nullable Object cell) {
        return Labels.of(cell).isEmpty() || missing.hasLabel(cell);
    }

    /** Parses a cell of a value column. */
    public Parsed value(@Nullable Object cell) {
        if (cell instanceof RowSink.Bin bin) {
            return new Point(bin.level(), null);
        }
        if (cell instanceof MergedCell) {
            return number(cell);
        }
        if (cell instanceof LabelledCode labelled) {
            return labelled.code() instanceof Category category
                    ? category(category, labelled.label())
                    : cached(labelled, () -> labelled(labelled));
        }
        if (binning instanceof Binning.Named named) {
            String text = Labels.of(cell);
            Parsed level = cached(text, () -> level(named.levels(), text));
            return level instanceof Unreadable && cell instanceof NumberedTime time ? value(time.doubleValue()) : level;
        }
        Parsed number = number(cell);
        if (number instanceof Point point && binning instanceof Binning.AtCuts cuts) {
            return new Point(levelOf(cell, point.number, cuts.cuts()), null);
        }
        if (number instanceof Unreadable bad && bad.fault == RowFault.WORD) {
            String text = Labels.of(cell);
            return cached(text, () -> interval(text));
        }
        return number;
    }

    /** The level of a cell's number. An exact number that only rounds to a cut stays on its own side of it. */
    private static int levelOf(@Nullable Object cell, double number, Cuts cuts) {
        int cut = cell instanceof BigDecimal || cell instanceof Long ? Arrays.binarySearch(cuts.points(), number) : -1;
        if (cut < 0) {
            return cuts.levelOf(number);
        }
        BigDecimal exact = new BigDecimal(String.valueOf(cell)).stripTrailingZeros();
        int side = exact.precision() > 15 ? exact.compareTo(BigDecimal.valueOf(number)) : 0;
        return side == 0 ? cuts.levelOf(number) : side < 0 ? cut : cut + 1;
    }

    /** Parses a cell that must be a plain number. */
    public Parsed number(@Nullable Object cell) {
        if (cell instanceof Double number) {
            return number.isNaN() ? new Missing() : finite(number);
        }
        if (cell instanceof NumberedTime time) {
            return missing.hasLabel(time) ? new Missing() : finite(time.doubleValue());
        }
        if (cell instanceof LabelledCode labelled) {
            return missing.hasLabel(labelled)
                    ? new Missing()
                    : labelled.code() instanceof Double code ? new Point(code, null) : number(labelled.code());
        }
        if (cell instanceof MergedCell) {
            return new Unreadable(RowFault.MERGED);
        }
        String text = cell instanceof Number ? "0" : Labels.of(cell);
        if (cell instanceof Number || !(Labels.meansMissing(text) || missing.hasLabel(text))) {
            BigDecimal number = cell instanceof Number ? new BigDecimal(cell.toString()) : style.parse(text);
            if (number == null) {
                return new Unreadable(whyNoNumber(text));
            }
            // Whole numbers past 2^53 would tie with their neighbours, and tiny ones with zero.
            double value = number.doubleValue();
            boolean inexact = Math.abs(value) >= 0x1p53
                    && Double.isFinite(value)
                    && number.stripTrailingZeros().precision() > 15
                    && number.scale() == 0
                    && !(binning instanceof Binning.AtCuts);
            return inexact || (value == 0 && number.signum() != 0)
                    ? new Unreadable(RowFault.OUT_OF_RANGE)
                    : finite(value);
        }
        return new Missing();
    }

    /** Parses a cell of a count column. A blank is unreadable, and never missing. */
    public Parsed count(@Nullable Object stored) {
        if (stored instanceof MergedCell) {
            return new Unreadable(RowFault.MERGED);
        }
        if (stored instanceof LabelledCode labelled
                && labelled.hasLabel()
                && !labelled.label().replaceFirst("(?i)^(none|zero)$", "0").equals(Labels.of(labelled.code()))) {
            return new Unreadable(RowFault.COUNT);
        }
        Object cell = NumberedTime.numberOf(LabelledCode.codeOf(stored));
        String text = Labels.of(cell);
        BigDecimal count = cell instanceof Number ? NumberStyle.POINT.parse(text) : style.parse(text);
        if (count == null) {
            RowFault fault = whyNoNumber(text);
            return new Unreadable(fault == RowFault.WORD ? RowFault.COUNT : fault);
        }
        if (count.signum() < 0 || count.compareTo(BigDecimal.valueOf(Limits.RECORDS)) > 0) {
            return new Unreadable(RowFault.COUNT);
        }
        return count.stripTrailingZeros().scale() > 0
                ? new Unreadable(RowFault.FRACTION)
                : new Point(count.doubleValue(), null);
    }

    /** Parses a survey weight. A missing-value code given for all columns applies only if it could not be a weight, as with a negative number. */
    public Parsed weight(@Nullable Object stored) {
        Object cell = NumberedTime.numberOf(LabelledCode.codeOf(stored));
        String text = Labels.of(cell);
        BigDecimal number =
                cell instanceof MergedCell ? null : (cell instanceof Number ? NumberStyle.POINT : style).parse(text);
        double weight = number == null ? Double.NaN : number.doubleValue();
        if (Labels.meansMissing(text)
                || ownCodes.has(weight)
                || (!(weight >= 0) && (missing.hasLabel(text) || missing.has(weight)))) {
            return new Missing();
        }
        if (number == null) {
            RowFault fault = cell instanceof MergedCell ? RowFault.MERGED : whyNoNumber(text);
            return new Unreadable(fault == RowFault.WORD ? RowFault.WEIGHT : fault);
        }
        return number.signum() == 0 || (weight >= 1 / Limits.WEIGHT && weight <= Limits.WEIGHT)
                ? new Point(weight, null)
                : new Unreadable(number.signum() < 0 ? RowFault.NEGATIVE_WEIGHT : RowFault.WEIGHT);
    }

    private Parsed finite(double number) {
        if (missing.has(number)) {
            return new Missing();
        }
        return Double.isFinite(number) ? new Point(number + 0.0, null) : new Unreadable(RowFault.OUT_OF_RANGE);
    }

    private RowFault whyNoNumber(String text) {
        if (Labels.isSheetError(text)) {
            return RowFault.ofSheetError(text);
        }
        if (style.isAmbiguous(text)) {
            return RowFault.AMBIGUOUS;
        }
        return NumberStyle.provenBy(text) != null ? RowFault.OTHER_MARK : RowFault.WORD;
    }

    private Parsed cached(Object cell, Supplier<Parsed> parsed) {
        if (labels.size() > MOST_CACHED_LABELS) {
            labels.clear();
        }
        return labels.computeIfAbsent(cell, unused -> parsed.get());
    }

    private Parsed interval(String text) {
        Optional<IntervalLabel> label = IntervalLabel.parse(text, style);
        if (label.isEmpty() && text.equalsIgnoreCase("Not stated")) {
            return new Missing();
        }
        if (label.isEmpty()) {
            boolean markMatters = IntervalLabel.parse(text, NumberStyle.POINT).isPresent()
                    && IntervalLabel.parse(text, NumberStyle.COMMA).isPresent();
            return new Unreadable(
                    markMatters ? RowFault.AMBIGUOUS : Labels.isDate(text) ? RowFault.DATE : RowFault.WORD);
        }
        if (binning instanceof Binning.AtCuts cuts) {
            OptionalInt level = label.get().levelIn(cuts.cuts());
            return level.isPresent() ? new Point(level.getAsInt(), label.get()) : new Unreadable(RowFault.ACROSS_CUT);
        }
        return label.get().interval().isPoint() && !label.get().isTitre()
                ? new Point(label.get().interval().low(), label.get())
                : new Range(text, style, label.get());
    }

    /** Parses an ordered category, which has its rank unless its text, or the label that a codebook gave it, decides. */
    private Parsed category(Category cell, String label) {
        boolean byText = binning instanceof Binning.Named
                || binning instanceof Binning.AtCuts
                || IntervalLabel.isOffScale(label);
        if (!label.equals(Labels.of(cell.text()))) {
            Parsed renamed = value(new LabelledCode(cell.text(), label));
            if (byText || renamed instanceof Missing) {
                return renamed;
            }
        }
        Parsed text = value(cell.text());
        return byText || text instanceof Missing ? text : new Point(cell.rank(), null);
    }

    /** Parses a labelled code, which is ranked by its code. With cuts, a label such as 5-9 decides the level if the code lies outside it. */
    private Parsed labelled(LabelledCode cell) {
        if (binning instanceof Binning.Named named) {
            return cell.names().stream()
                    .map(name -> level(named.levels(), name))
                    .filter(level -> !(level instanceof Unreadable))
                    .findFirst()
                    .orElse(new Unreadable(RowFault.UNLISTED));
        }
        Parsed code = number(cell);
        if (!(code instanceof Point point) || IntervalLabel.isOffScale(cell.label())) {
            return code instanceof Missing ? code : interval(cell.label());
        }
        if (binning instanceof Binning.AtCuts at) {
            return cell.isBandWithoutItsCode()
                    ? interval(cell.label())
                    : new Point(at.cuts().levelOf(point.number), null);
        }
        return point;
    }

    /** Finds a named level: by its exact text, or else ignoring case or as the same number. */
    private Parsed level(List<String> levels, String text) {
        if (levels.contains(text)) {
            return new Point(levels.indexOf(text), null);
        }
        if (number(text) instanceof Missing) {
            return new Missing();
        }
        List<String> alike =
                levels.stream().filter(level -> isAlike(level, text)).toList();
        return alike.size() == 1
                ? new Point(levels.indexOf(alike.get(0)), null)
                : new Unreadable(Labels.isSheetError(text) ? RowFault.ofSheetError(text) : RowFault.UNLISTED);
    }

    private boolean isAlike(String level, String text) {
        BigDecimal number = style.parse(text);
        BigDecimal named = NumberStyle.PRESUMED_POINT.parse(level);
        return (number != null && named != null)
                ? number.compareTo(named) == 0
                : level.toLowerCase(Locale.ROOT).equals(text.toLowerCase(Locale.ROOT));
    }
}
