package io.binrank.internal.source.filter;

import io.binrank.Internal;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberedTime;
import io.binrank.internal.source.cell.Time;
import io.binrank.internal.source.cell.ValueLabels;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the cells of a column hold, from which its SQL type follows. Profiles add up, and the sum does not depend on the order of the rows. */
@Internal
public final class ColumnProfile implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Decimals of up to so many digits stay apart as doubles. */
    static final int DIGITS_OF_A_DOUBLE = 15;

    /** Spark holds a decimal of this precision in a long, and keeps many digits of its quotients. */
    private static final int PRECISION = 18;

    /** A column with more different fractions than this holds measurements, however they are spelt. */
    private static final int MOST_CODES = 20_000;

    private ColumnType stored = ColumnType.EMPTY;
    private ColumnType others = ColumnType.EMPTY;
    private int wholeDigits = -1;
    private int scale;
    private boolean leadingZero;
    private boolean comma;
    private boolean numbered;
    private boolean wordIsDate;
    private boolean ofCells = true;
    private String word = "";
    private String missingWord = "";
    private final Set<String> labels = new HashSet<>();

    /** For each fraction that is written as text, a bit for each number of decimals with which it is written. */
    private final Map<Double, Integer> spellings = new HashMap<>();

    /** The profile of a column that Spark has typed, and of whose cells nothing is known. */
    public static ColumnProfile ofType(ColumnType type) {
        ColumnProfile profile = new ColumnProfile();
        profile.stored = type;
        profile.ofCells = false;
        return profile;
    }

    /** Adds the type in which a file stores the column. */
    void addStored(ColumnType type) {
        stored = stored.widest(type);
    }

    /** Adds the labels of the column's codes. */
    public ColumnProfile addLabels(ValueLabels more) {
        more.entries().forEach(entry -> labels.add(entry.label()));
        return this;
    }

    /** Adds the labels that a file stores, as the user's rename them. */
    public ColumnProfile addStoredLabels(ValueLabels stored, ValueLabels given) {
        stored.entries().forEach(entry -> labels.add(Labels.of(given.applyToAny(entry))));
        return this;
    }

    /** Adds a cell. Of a column that its file has typed, only the first need be added. */
    void add(String column, @Nullable Object given, boolean typed, FilterCells rules) {
        Object cell = LabelledCode.codeOf(rules.present(column, given));
        numbered |= cell instanceof NumberedTime;
        if (cell == null || typed) {
            return;
        }
        if (cell instanceof String text && Labels.meansMissing(text)) {
            missingWord = first(missingWord, text);
            return;
        }
        Time time = rules.time(cell);
        Number number = time == null ? rules.number(cell) : null;
        if (time != null) {
            others = others.widest(ColumnType.of(time.kind()));
        } else if (number != null) {
            addNumber(number, cell instanceof String text ? text : "");
        } else if (cell.toString().equalsIgnoreCase("true") || cell.toString().equalsIgnoreCase("false")) {
            others = others.widest(ColumnType.BOOLEAN);
        } else {
            addWord(cell.toString());
        }
    }

    private void addNumber(Number number, String text) {
        if (!Double.isFinite(number.doubleValue())) {
            addStored(ColumnType.DOUBLE);
            return;
        }
        BigDecimal written = number instanceof BigDecimal exact ? exact : BigDecimal.valueOf(number.doubleValue());
        BigDecimal bare = written.scale() > 0 ? written.stripTrailingZeros() : written;
        wholeDigits = Math.max(wholeDigits, Math.max(0, bare.precision() - bare.scale()));
        scale = Math.max(scale, bare.scale());
        comma |= text.indexOf(',') >= 0;
        leadingZero |= text.length() > 1 && text.charAt(0) == '0' && Character.isDigit(text.charAt(1));
        if (bare.scale() > 0 && !text.isEmpty()) {
            addSpelling(bare.doubleValue(), 1 << Math.min(written.scale(), Integer.SIZE - 1));
        }
    }

    private void addSpelling(double number, int decimals) {
        if (spellings.size() <= MOST_CODES) {
            spellings.merge(number, decimals, (a, b) -> a | b);
        }
    }

    /** Adds the cells of another part of the column. */
    void add(ColumnProfile other) {
        addStored(other.stored);
        others = others.widest(other.others);
        wholeDigits = Math.max(wholeDigits, other.wholeDigits);
        scale = Math.max(scale, other.scale);
        leadingZero |= other.leadingZero;
        comma |= other.comma;
        numbered |= other.numbered;
        addWord(other.word);
        missingWord = first(missingWord, other.missingWord);
        other.spellings.forEach(this::addSpelling);
    }

    /** A date that needs a pattern is the most telling example. */
    private void addWord(String text) {
        if (!text.equals(word) && !text.isEmpty()) {
            boolean date = TimeTexts.isLocalDate(text);
            word = date == wordIsDate ? first(word, text) : date ? text : word;
            wordIsDate |= date;
        }
    }

    private static String first(String a, String b) {
        return a.isEmpty() || (!b.isEmpty() && b.compareTo(a) < 0) ? b : a;
    }

    /** The SQL type of the column. */
    public ColumnType type() {
        return stored.widest(word.isEmpty() && !isCode() ? ofNumbers().widest(others) : ColumnType.TEXT);
    }

    /** The type that holds those cells that are numbers. */
    public ColumnType numberType() {
        ColumnType type = stored.isNumber() ? stored.widest(ofNumbers()) : ofNumbers();
        return type.isNumber() ? type : ColumnType.DOUBLE;
    }

    private ColumnType ofNumbers() {
        if (wholeDigits < 0) {
            return ColumnType.EMPTY;
        }
        if (scale == 0) {
            return wholeDigits <= PRECISION ? ColumnType.WHOLE : ColumnType.decimal(wholeDigits, 0);
        }
        return wholeDigits + scale <= DIGITS_OF_A_DOUBLE ? ColumnType.decimal(PRECISION, scale) : ColumnType.DOUBLE;
    }

    /** Whether the cells are numbers whose spelling matters: one has a leading zero, or two are the same fraction, as 1.1 and 1.10 are. */
    public boolean isCode() {
        return word.isEmpty()
                && (leadingZero
                        || (spellings.size() <= MOST_CODES
                                && spellings.values().stream().anyMatch(bits -> Integer.bitCount(bits) > 1)));
    }

    /** Whether any cell is a number. */
    public boolean hasNumbers() {
        return wholeDigits >= 0 || stored.isNumber();
    }

    /** Whether any cell is a number with a leading zero. */
    public boolean hasLeadingZero() {
        return leadingZero;
    }

    /** Whether any cell is a number with a comma. */
    public boolean hasComma() {
        return comma;
    }

    /** Whether the cells are times that a statistical package stores as numbers. */
    boolean isNumbered() {
        return numbered;
    }

    /** Whether the column is read from files by binrank's rules, and not typed by Spark. */
    public boolean isOfCells() {
        return ofCells;
    }

    /** An example of the cells that are no number, ISO date or truth value; empty if there is none. */
    public String word() {
        return word;
    }

    /** A cell such as NA; empty if none was met. */
    String missingWord() {
        return missingWord;
    }

    /** The labels of the column's codes. */
    public Set<String> labels() {
        return labels;
    }

    /** Whether every file gives the column's type, so that no cell can change it. */
    boolean isStored() {
        return wholeDigits < 0 && !stored.equals(ColumnType.EMPTY);
    }

    /** Whether doubles tell the column's numbers from any constant of few digits. */
    boolean fitsDouble() {
        return stored.scale() == 0 || stored.precision() <= DIGITS_OF_A_DOUBLE;
    }
}
