package io.binrank.internal.inference.regress;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One covariate as the fit codes it. A number is centred and scaled, a spline adds its cubic terms, and a factor has a dummy for each level but its reference.
 *
 * @param column its position among the {@link PatternBlock#variables}
 * @param knots none unless it is a spline
 * @param termOfLevel for each of a factor's levels in the run, the position of its term, or -1 if it has none; empty for a number
 * @param reference the level that a factor's others are compared with
 */
record Covariate(
        String name,
        List<String> terms,
        int column,
        double centre,
        double scale,
        double[] knots,
        int[] termOfLevel,
        @Nullable String reference)
        implements Serializable {
    static Covariate ofNumber(String name, int column, double centre, double scale, double[] knots) {
        List<String> terms = IntStream.range(0, Math.max(1, knots.length - 1))
                .mapToObj(k -> name + "'".repeat(k))
                .toList();
        return new Covariate(name, terms, column, centre, scale, knots, new int[0], null);
    }

    boolean isFactor() {
        return termOfLevel.length > 0;
    }

    /** The most of its terms that one record has. */
    int slots() {
        return isFactor() ? 1 : terms.size();
    }

    /** A term of a number as the fit has it. Those of a spline are Harrell's (2015, section 2.4.5), which are linear beyond the outer knots. */
    double coded(int term, double value) {
        if (term == 0) {
            return (value - centre) / scale;
        }
        double knot = knots[term - 1];
        double last = knots[knots.length - 1];
        double before = knots[knots.length - 2];
        double inside = Math.min(value, last);
        double cubic = cube(inside - knot)
                - cube(inside - before) * (last - knot) / (last - before)
                + 3 * (last - knot) * (before - knot) * (value - inside);
        return cubic / (last - knots[0]) / (last - knots[0]) / scale;
    }

    private static double cube(double distance) {
        return distance > 0 ? distance * distance * distance : 0;
    }
}
