package io.binrank.internal.source.batch;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.binrank.internal.source.cell.NumberStyle;

/** Parses the usual numbers straight from bytes. It agrees with {@link NumberStyle} on all that it accepts, and leaves the rest to that. */
final class PlainNumbers {
    private static final int EXACT_DIGITS = 15;
    private static final int LONGEST = 40;
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private final int decimalMark;
    private final byte[] withPoint = new byte[LONGEST];

    PlainNumbers(NumberStyle style) {
        decimalMark = style == NumberStyle.COMMA ? ',' : style == NumberStyle.UNKNOWN ? Integer.MIN_VALUE : '.';
    }

    /** The nearest double, or NaN. Up to 15 digits, one division gives it (Clinger 1990). */
    double parse(byte[] bytes, int from, int to) {
        boolean negative = from < to && bytes[from] == '-';
        int first = negative ? from + 1 : from;
        long significand = 0;
        int mark = -1;
        int at = first;
        for (; at < to; at++) {
            int digit = bytes[at] - '0';
            if (digit >= 0 && digit <= 9) {
                significand = 10 * significand + digit;
            } else if (bytes[at] == decimalMark && mark < 0) {
                mark = at;
            } else {
                break;
            }
        }
        int digits = at - first - (mark < 0 ? 0 : 1);
        if (at == to && digits > 0 && digits <= EXACT_DIGITS) {
            double size = (double) significand / POWERS_OF_TEN[mark < 0 ? 0 : to - mark - 1];
            return negative ? -size : size;
        }
        return digits > 0 && to - from <= LONGEST && (at == to || isExponent(bytes, at, to))
                ? parseLong(bytes, from, to, mark)
                : Double.NaN;
    }

    /** Whether the bytes are an exponent of at most two digits, with which the number can neither overflow nor underflow. */
    private static boolean isExponent(byte[] bytes, int from, int to) {
        int first = from + 1 < to && (bytes[from + 1] == '-' || bytes[from + 1] == '+') ? from + 2 : from + 1;
        return (bytes[from] | 0x20) == 'e'
                && first < to
                && to - first <= 2
                && isDigit(bytes[first])
                && isDigit(bytes[to - 1]);
    }

    private static boolean isDigit(byte character) {
        return character >= '0' && character <= '9';
    }

    private double parseLong(byte[] bytes, int from, int to, int mark) {
        if (mark < 0 || decimalMark == '.') {
            return JavaDoubleParser.parseDouble(bytes, from, to - from);
        }
        System.arraycopy(bytes, from, withPoint, 0, to - from);
        withPoint[mark - from] = '.';
        return JavaDoubleParser.parseDouble(withPoint, 0, to - from);
    }
}
