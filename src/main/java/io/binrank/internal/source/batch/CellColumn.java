package io.binrank.internal.source.batch;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.Time;
import io.binrank.internal.source.text.Decoder;
import io.binrank.table.Cuts;
import java.math.BigDecimal;
import java.nio.charset.CharacterCodingException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link RowBatch}, dictionary-encoded: each row has the code of its cell. A reader sets each row from what its
 * format stores, and no object is made for a cell that has been met before. The {@link NumberRule} is applied here, for all formats.
 */
@Internal
public final class CellColumn {
    /** The code of an empty cell, and of no other. */
    public static final int NULL = 0;

    /** The code of every plain number, if they are listed, and of the lowest level, if they are binned. */
    static final int PLAIN = 1;

    private static final double EXACT_WHOLE = 0x1p53;
    private static final int BYTES_OF_A_CELL = 120;

    final int[] codes = new int[RowBatch.CAPACITY];
    final double[] numbers = new double[RowBatch.CAPACITY];

    private final List<@Nullable Object> cells = new ArrayList<>();
    private final boolean listed;
    private final double least;
    private final boolean labelled;
    private final boolean unused;
    private final boolean parsesNumbers;
    private final @Nullable Cuts cuts;
    private final NumberRule.@Nullable BinnedTimes timeLevels;
    private final ZoneId zone;
    private final double[] missing;
    private final PlainNumbers parser;
    private final Decoder decoder;
    private final int fixedCells;
    private Known known = new Known();
    private Object dictionary = new Object();
    private boolean codesRepeats;

    /** The codes of the cells that have been met, by how they were stored. */
    private static final class Known {
        final CodeTable shortTexts = new CodeTable();
        final CodeTable longTexts = new CodeTable();
        final CodeTable doubles = new CodeTable();
        final CodeTable wholes = new CodeTable();
        final Map<Object, Integer> others = new HashMap<>();
        long bytes;
    }

    /** The column of one wanted cell. */
    public CellColumn(Projection projection, int position, Decoder decoder) {
        NumberRule rule = projection.request().rules().get(position);
        this.decoder = decoder;
        missing = projection.request().missing();
        parser = new PlainNumbers(projection.style());
        listed = rule instanceof NumberRule.Listed || rule instanceof NumberRule.Weights;
        least = rule instanceof NumberRule.Weights
                ? 1 / Limits.WEIGHT
                : rule instanceof NumberRule.Listed list ? list.least() : Double.NEGATIVE_INFINITY;
        labelled = rule instanceof NumberRule.Labelled;
        cuts = rule instanceof NumberRule.Binned binned ? binned.cuts() : null;
        timeLevels = rule instanceof NumberRule.BinnedTimes binned ? binned : null;
        zone = projection.request().zone();
        unused = rule instanceof NumberRule.Unused;
        parsesNumbers = listed || unused || cuts != null;
        cells.add(null);
        cells.addAll(
                rule instanceof NumberRule.Binned binned
                        ? binned.cells()
                        : rule instanceof NumberRule.BinnedTimes times
                                ? times.cells()
                                : listed ? List.of(rule) : unused ? List.of(NumberRule.Unused.NO_LABEL) : List.of());
        fixedCells = cells.size();
    }

    /** Sets an empty cell. */
    public void setNull(int row) {
        codes[row] = NULL;
    }

    /** Sets text, from its bytes. */
    public void setText(int row, byte[] bytes, int from, int to) throws CharacterCodingException {
        if (parsesNumbers && setPlain(row, parser.parse(bytes, from, to))) {
            return;
        }
        int length = to - from;
        if (length < Long.BYTES) {
            long key = Words.partial(bytes, from, length) | (long) length << 56;
            int code = known.shortTexts.find(key);
            codes[row] =
                    code != CodeTable.ABSENT ? code : known.shortTexts.put(key, null, add(decode(bytes, from, to), 0));
            return;
        }
        long hash = Words.at(bytes, to - Long.BYTES);
        for (int at = from; at < to - Long.BYTES; at += Long.BYTES) {
            hash = Long.rotateLeft(hash * CodeTable.SCATTER, 29) + Words.at(bytes, at);
        }
        int code = known.longTexts.find(hash, bytes, from, to);
        codes[row] = code != CodeTable.ABSENT
                ? code
                : known.longTexts.put(hash, Arrays.copyOfRange(bytes, from, to), add(decode(bytes, from, to), length));
    }

    /** Sets a double. */
    public void setNumber(int row, double number) {
        if (!setPlain(row, number)) {
            codes[row] = codeOf(number);
        }
    }

    /** Marks a row's cell as one of few distinct values. A listed number then gets a code, since counting it is cheaper than listing it. */
    public void markRepeating(int row) {
        if (codesRepeats && codes[row] == PLAIN) {
            codes[row] = codeOf(numbers[row]);
        }
    }

    private int codeOf(double number) {
        long key = Double.doubleToLongBits(number);
        int code = known.doubles.find(key);
        return code != CodeTable.ABSENT ? code : known.doubles.put(key, null, add(number, 0));
    }

    /** Sets a float as the decimal that it was written as. Finding that decimal is slow, so it is skipped where it cannot change the level. */
    public void setFloat(int row, float number) {
        boolean farFromCuts = cuts != null
                && missing.length == 0
                && cuts.levelOf(Math.nextDown(number)) == cuts.levelOf(Math.nextUp(number));
        if (!farFromCuts || !setPlain(row, number)) {
            setNumber(row, NumberStyle.asWritten(number));
        }
    }

    /** Sets a whole number. */
    public void setWhole(int row, long number) {
        if (!setPlain(row, (double) number)) {
            int code = known.wholes.find(number);
            codes[row] = code != CodeTable.ABSENT ? code : known.wholes.put(number, null, add(number, 0));
        }
    }

    /** Sets a decimal number. One with more digits than a double holds is passed on unchanged if rounding could change its level. */
    public void setDecimal(int row, BigDecimal number) {
        double rounded = parsesNumbers ? number.doubleValue() : Double.NaN;
        boolean doubtful = cuts != null
                && cuts.levelOf(Math.nextDown(rounded)) != cuts.levelOf(Math.nextUp(rounded))
                && number.stripTrailingZeros().precision() > 15;
        if (doubtful || !setPlain(row, rounded)) {
            setCell(row, number);
        }
    }

    /** Sets a {@link Time}. A column that has times has no whole numbers. */
    public void setTime(int row, ColumnType.Kind kind, long micros) {
        if (timeLevels != null && timeLevels.kind() == kind) {
            int found = Arrays.binarySearch(timeLevels.cuts(), micros);
            codes[row] = PLAIN + (found >= 0 ? found + 1 : -found - 1);
            return;
        }
        int code = known.wholes.find(micros);
        codes[row] = code != CodeTable.ABSENT
                ? code
                : known.wholes.put(
                        micros,
                        null,
                        add(new Time(kind, micros, kind == ColumnType.Kind.INSTANT ? zone : ZoneOffset.UTC), 0));
    }

    /** Sets a String or a Number as it is. */
    public void setCell(int row, Object cell) {
        codes[row] = known.others.computeIfAbsent(cell, absent -> add(cell, 0));
    }

    /** Sets a row to the {@link #code} and {@link #number} that an earlier one had, with the same {@link #dictionary}. */
    public void set(int row, int code, double number) {
        codes[row] = code;
        numbers[row] = number;
    }

    /**
     * Sets the rows {@code first + from..to} from the ids of another dictionary, by the code and number that each id is known to have.
     * It stops at an id whose code is {@link #NULL}, and returns how far it came.
     */
    public int recode(int first, int[] ids, int from, int to, int[] codeOfId, double[] numberOfId) {
        int end = from;
        for (; end < to && codeOfId[ids[end]] != NULL; end++) {
            codes[first + end] = codeOfId[ids[end]];
        }
        for (int i = from; listed && i < end; i++) {
            numbers[first + i] = numberOfId[ids[i]];
        }
        return end;
    }

    /** The code of a row. */
    public int code(int row) {
        return codes[row];
    }

    /** The number of a row, if it is listed. */
    public double number(int row) {
        return numbers[row];
    }

    /** The cell of a row. */
    public @Nullable Object cell(int row) {
        return cells.get(codes[row]);
    }

    /** A token that stays the same for as long as codes keep their meaning. */
    public Object dictionary() {
        return dictionary;
    }

    /** The cells of all levels from that of one row to that of another, if both rows are binned. */
    public Optional<List<@Nullable Object>> levelsBetween(int lowRow, int highRow) {
        return !listed && codes[lowRow] >= PLAIN && codes[lowRow] <= codes[highRow] && codes[highRow] < fixedCells
                ? Optional.of(cells.subList(codes[lowRow], codes[highRow] + 1))
                : Optional.empty();
    }

    /** Whether one of the first rows has a plain number. */
    boolean hasPlain(int rows) {
        for (int i = 0; i < rows; i++) {
            if (codes[i] == PLAIN) {
                return true;
            }
        }
        return false;
    }

    boolean isListed() {
        return listed;
    }

    List<@Nullable Object> cells() {
        return cells;
    }

    /** An estimate of the dictionary's memory in bytes. */
    long bytes() {
        return known.bytes;
    }

    void clearDictionary() {
        cells.subList(fixedCells, cells.size()).clear();
        known = new Known();
        dictionary = new Object();
    }

    /** Turns {@link #markRepeating} on or off. */
    void codeRepeats(boolean wanted) {
        dictionary = wanted == codesRepeats ? dictionary : new Object();
        codesRepeats = wanted;
    }

    private String decode(byte[] bytes, int from, int to) throws CharacterCodingException {
        try {
            return decoder.decode(bytes, from, to);
        } catch (CharacterCodingException e) {
            if (unused) {
                return NumberRule.Unused.NO_LABEL;
            }
            throw e;
        }
    }

    private boolean setPlain(int row, double number) {
        if (!parsesNumbers
                || !(Math.abs(number) < EXACT_WHOLE)
                || number < least
                || (missing.length > 0 && Arrays.binarySearch(missing, number + 0.0) >= 0)) {
            return false;
        }
        codes[row] = cuts == null ? PLAIN : PLAIN + cuts.levelOf(number);
        numbers[row] = number + 0.0;
        return true;
    }

    private int add(Object cell, int length) {
        known.bytes += BYTES_OF_A_CELL + 3L * length;
        cells.add(labelled ? Labels.of(cell) : cell);
        return cells.size() - 1;
    }
}
