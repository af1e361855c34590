package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.math.Probability;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** Numbers as people read them, the same in every locale. */
@Internal
public final class Numbers {
    private Numbers() {}

    /** A count with thousands marks. */
    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** A count with its noun. */
    public static String count(long count, String singular, String plural) {
        return count(count) + " " + (count == 1 ? singular : plural);
    }

    /** A number with so many decimals, or a dash if it has no value. */
    public static String fixed(double value, int decimals) {
        return Double.isNaN(value)
                ? "-"
                : String.format(Locale.ROOT, "%." + decimals + "f", value).replaceFirst("^-(?=[0.]+$)", "");
    }

    /** A number with so many significant digits, and no trailing zeros. */
    public static String significant(double value, int digits) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        return (value != 0 && Math.abs(value) < 1e-6) || Math.abs(value) >= 1e18
                ? rounded.toString().toLowerCase(Locale.ROOT)
                : rounded.toPlainString();
    }

    /** A ratio for a column of them: with two decimals, and at least two digits. */
    public static String ratio(double ratio) {
        return ratio > 0 && ratio < 0.1 ? significant(ratio, 2) : fixed(ratio, 2);
    }

    /** How an effect and its interval are written: with two decimals, or as many more as show the interval's width. A rounded or extreme one gets two or three digits. */
    public static DoubleFunction<String> effectWriter(Estimate effect, boolean rounded) {
        double width = effect.high() - effect.low();
        int decimals = width > 0 && width < 0.02 ? Math.min(12, 1 - (int) Math.floor(Math.log10(width))) : 2;
        return number -> Math.abs(number) >= 1000
                        || (rounded && width > 0.3)
                        || (decimals == 2 && number != 0 && Math.abs(number) < 0.1)
                ? significant(number, 2)
                : fixed(number, decimals - (rounded && decimals > 2 ? 1 : 0));
    }

    /** A statistic with so many decimals; or if suppression has rounded it, with the digits that are left. */
    public static String statistic(double value, int decimals, boolean rounded) {
        return rounded && Double.isFinite(value) ? "about " + significant(value, 2) : fixed(value, decimals);
    }

    /** A number in the unit of the data: with all its whole digits, and otherwise six. */
    public static String value(double value) {
        return significant(
                value, Math.abs(value) >= 1e6 && Math.abs(value) < 1e17 ? 1 + (int) Math.log10(Math.abs(value)) : 6);
    }

    /** A probability such as 0.0144 or 7.1e-435. It is never printed as 0 unless it is 0. */
    public static String p(Probability p) {
        String digits = p.value() >= 1e-4 || !Double.isFinite(p.log())
                ? significant(p.value(), 3)
                : scientific(p, RoundingMode.HALF_UP);
        return p.rounded() && Double.isFinite(p.log()) ? "about " + digits.replace(".0e", "e") : digits;
    }

    /** An upper bound, rounded up so that it stays one. */
    public static String bound(Probability p) {
        return p.value() >= 1e-4
                ? BigDecimal.valueOf(p.value())
                        .round(new MathContext(2, RoundingMode.UP))
                        .stripTrailingZeros()
                        .toPlainString()
                : scientific(p, RoundingMode.UP).replace(".0e", "e");
    }

    private static String scientific(Probability p, RoundingMode rounding) {
        long exponent = (long) Math.floor(p.log10());
        BigDecimal mantissa = BigDecimal.valueOf(StrictMath.pow(10, p.log10() - (double) exponent))
                .round(new MathContext(10))
                .setScale(1, rounding);
        return mantissa.doubleValue() >= 10 ? "1.0e" + (exponent + 1) : mantissa + "e" + exponent;
    }
}
