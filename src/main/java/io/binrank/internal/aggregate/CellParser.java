package io.binrank.internal.aggregate;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides what the cells of value and count columns mean. An instance belongs to one thread. */
@Internal
public final class CellParser {
    private static final int REMEMBERED_LABELS = 10_000;

    /** What a cell means. */
    public sealed interface Meaning {}

    /** No value. */
    public record Missing() implements Meaning {}

    /** A number, or the position of a level. The unit is empty unless a label carried one. */
    public record At(double number, String unit) implements Meaning {}

    /** An interval, to be ordered among the other values once all are known. */
    public record Within(String label, String unit) implements Meaning {}

    /** Nothing that can be used. */
    public record Bad(RowFault fault) implements Meaning {}

    private final Binning binning;
    private final NumberStyle style;
    private final List<String> missing;
    private final double[] missingNumbers;
    private final Map<String, Meaning> labels = new HashMap<>();

    /** Reads cells as the selection says, in a file of this style. */
    public CellParser(Selection selection, NumberStyle style) {
        this.binning = selection.binning();
        this.style = style;
        missing = selection.missing();
        missingNumbers = missingNumbers(selection);
    }

    /** The codes of {@code --missing} that are numbers, ascending. They match however the number is written. */
    public static double[] missingNumbers(Selection selection) {
        return selection.missing().stream()
                .map(NumberStyle.PLAIN::parse)
                .filter(Objects::nonNull)
                .mapToDouble(number -> number.doubleValue() + 0.0)
                .sorted()
                .toArray();
    }

    /** Whether a group, stratum or analysis has no label. */
    public boolean isMissingLabel(String label) {
        return label.isEmpty() || missing.contains(label);
    }

    /** What a cell of a value column means. */
    public Meaning value(@Nullable Object cell) {
        if (cell instanceof RowSink.Bin bin) {
            return new At(bin.level(), "");
        }
        if (binning instanceof Binning.Named named) {
            String text = Labels.of(cell);
            return remembered(text, () -> level(named.levels(), text));
        }
        Meaning number = number(cell);
        if (number instanceof At at && binning instanceof Binning.AtCuts cuts) {
            return new At(cuts.cuts().levelOf(at.number), "");
        }
        if (number instanceof Bad bad && bad.fault == RowFault.WORD) {
            String text = Labels.of(cell);
            return remembered(text, () -> interval(text));
        }
        return number;
    }

    /** What a cell means where only a plain number will do. */
    public Meaning number(@Nullable Object cell) {
        if (cell instanceof Double number) {
            return number.isNaN() ? new Missing() : finite(number);
        }
        String text = cell instanceof Number ? "0" : Labels.of(cell);
        if (cell instanceof Number || !(Labels.meansMissing(text) || missing.contains(text))) {
            BigDecimal number = cell instanceof Number ? new BigDecimal(cell.toString()) : style.parse(text);
            if (number == null) {
                return new Bad(whyNoNumber(text));
            }
            // Whole numbers past 2^53 would tie with their neighbours, and tiny ones with zero.
            double value = number.doubleValue();
            boolean blurred = Math.abs(value) >= 0x1p53
                    && Double.isFinite(value)
                    && number.stripTrailingZeros().precision() > 15
                    && number.scale() == 0
                    && !(binning instanceof Binning.AtCuts);
            return blurred || (value == 0 && number.signum() != 0) ? new Bad(RowFault.OUT_OF_RANGE) : finite(value);
        }
        return new Missing();
    }

    /** What a cell of a count column means. It is never missing. */
    public Meaning count(@Nullable Object cell) {
        String text = Labels.of(cell);
        BigDecimal count = cell instanceof Number ? NumberStyle.POINT.parse(text) : style.parse(text);
        if (count == null) {
            RowFault fault = whyNoNumber(text);
            return new Bad(fault == RowFault.WORD ? RowFault.COUNT : fault);
        }
        if (count.signum() < 0 || count.compareTo(BigDecimal.valueOf(Limits.RECORDS)) > 0) {
            return new Bad(RowFault.COUNT);
        }
        return count.stripTrailingZeros().scale() > 0 ? new Bad(RowFault.FRACTION) : new At(count.doubleValue(), "");
    }

    private Meaning finite(double number) {
        if (Arrays.binarySearch(missingNumbers, number + 0.0) >= 0) {
            return new Missing();
        }
        return Double.isFinite(number) ? new At(number + 0.0, "") : new Bad(RowFault.OUT_OF_RANGE);
    }

    private RowFault whyNoNumber(String text) {
        if (style.isAmbiguous(text)) {
            return RowFault.AMBIGUOUS;
        }
        return NumberStyle.shownBy(text) != null ? RowFault.OTHER_MARK : RowFault.WORD;
    }

    private Meaning remembered(String text, Supplier<Meaning> meaning) {
        if (labels.size() > REMEMBERED_LABELS) {
            labels.clear();
        }
        return labels.computeIfAbsent(text, unused -> meaning.get());
    }

    private Meaning interval(String text) {
        Optional<IntervalLabel> label = IntervalLabel.parse(text, style);
        if (label.isEmpty()) {
            boolean markMatters = IntervalLabel.parse(text, NumberStyle.POINT).isPresent()
                    && IntervalLabel.parse(text, NumberStyle.COMMA).isPresent();
            return new Bad(markMatters ? RowFault.AMBIGUOUS : RowFault.WORD);
        }
        if (binning instanceof Binning.AtCuts cuts) {
            OptionalInt level = label.get().levelIn(cuts.cuts());
            return level.isPresent() ? new At(level.getAsInt(), label.get().unit()) : new Bad(RowFault.ACROSS_CUT);
        }
        return label.get().interval().isPoint()
                ? new At(label.get().interval().low(), label.get().unit())
                : new Within(text, label.get().unit());
    }

    /** A named level matches as written, or failing that in another case or as the same number. */
    private Meaning level(List<String> levels, String text) {
        if (levels.contains(text)) {
            return new At(levels.indexOf(text), "");
        }
        if (number(text) instanceof Missing) {
            return new Missing();
        }
        List<String> alike =
                levels.stream().filter(level -> isAlike(level, text)).toList();
        return alike.size() == 1 ? new At(levels.indexOf(alike.get(0)), "") : new Bad(RowFault.UNLISTED);
    }

    private boolean isAlike(String level, String text) {
        BigDecimal number = style.parse(text);
        BigDecimal named = NumberStyle.PLAIN.parse(level);
        return (number != null && named != null)
                ? number.compareTo(named) == 0
                : level.toLowerCase(Locale.ROOT).equals(text.toLowerCase(Locale.ROOT));
    }
}
