package io.binrank.internal.source.cell;

import io.binrank.Internal;
import java.util.regex.Pattern;

/** Guards against CSV injection: a label that a spreadsheet would run as a formula gets a leading apostrophe. */
@Internal
public final class FormulaGuard {
    private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\t\r\uff1d\uff0b\uff0d\uff20]");
    private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?(E[-+]?\\d+)?");

    private FormulaGuard() {}

    /** The label as a CSV file holds it. A negative number stays a number. */
    public static String guarded(String label) {
        boolean plain = label.isEmpty() || Character.isLetterOrDigit(label.charAt(0));
        return !plain
                        && FORMULA.matcher(label).lookingAt()
                        && !NUMBER.matcher(label).matches()
                ? "'" + label
                : label;
    }

    /** The label that {@link #guarded} was given. */
    public static String unguarded(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
    }
}
