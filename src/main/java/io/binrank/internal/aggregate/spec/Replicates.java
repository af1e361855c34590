package io.binrank.internal.aggregate.spec;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.survey.Replication;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The replicate weights of a survey (docs/surveys.md, "Replicate weights").
 *
 * @param columns their names, in which {@code *} matches any text until they are {@link #among resolved}
 * @param method as its flag spells it, such as {@code fay:0.5}
 * @param df the design's degrees of freedom; null for one less than the replicates
 */
@Internal
public record Replicates(
        List<String> columns,
        @Nullable String method,
        @Nullable Long df) implements Serializable {
    /** No replicate weights. */
    public static final Replicates NONE = new Replicates(List.of(), null, null);

    private static final int MOST = 2_000;

    /** Replicates of a weight add up to about its total on average. Past this factor they cannot be its replicates. */
    private static final double MOST_DRIFT = 1.5;

    /** Checks the method and the degrees of freedom. */
    public Replicates {
        if (method != null) {
            method = method.strip().toLowerCase(Locale.ROOT);
            scale(method, 2);
        }
        if (df != null && df < 1) {
            throw InputException.of("{design-df} must be at least 1.");
        }
    }

    /** Whether any columns are named. */
    public boolean isDeclared() {
        return !columns.isEmpty();
    }

    /** Whether a name has a wildcard. */
    public boolean hasPatterns() {
        return columns.stream().anyMatch(name -> name.contains("*"));
    }

    /** The rule that turns estimates on these weights into a variance. */
    public Replication replication() {
        return new Replication(
                columns.size(), scale(requireNonNull(method), columns.size()), df != null ? df : columns.size() - 1L);
    }

    private static double scale(String method, double replicates) {
        String[] parts = method.split(":", 2);
        BigDecimal number = parts.length == 2 ? NumberStyle.POINT.parse(parts[1].strip()) : null;
        double given = number == null ? Double.NaN : number.doubleValue();
        double scale = switch (parts.length == 2 ? parts[0] + ":" : method) {
            case "brr", "bootstrap" -> 1 / replicates;
            case "fay:" -> given >= 0 && given < 1 ? 1 / (replicates * (1 - given) * (1 - given)) : Double.NaN;
            case "sdr" -> 4 / replicates;
            case "jk1" -> (replicates - 1) / replicates;
            case "jk2" -> 1;
            case "scale:" -> given;
            default -> Double.NaN;
        };
        if (!(scale > 0 && Double.isFinite(scale))) {
            throw InputException.of(
                    "{replicate-method} is %s. Give brr, fay:RHO with RHO from 0 to under 1, sdr, jk1, jk2, bootstrap, or scale:C with C above 0. The survey's documentation says which.",
                    Labels.quote(method));
        }
        return scale;
    }

    /** These replicates with each pattern replaced by the columns that it matches, in the order of their numbers. A pattern skips columns that have another role. */
    public Replicates among(List<String> available, List<String> taken) {
        Header others = new Header("", taken);
        List<String> names = new ArrayList<>();
        for (String name : columns) {
            Set<String> matched = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
            matching(name, available).stream()
                    .filter(column -> !others.has(column))
                    .forEach(matched::add);
            if (name.contains("*") && matched.isEmpty()) {
                throw InputException.of(
                        "{replicate-weights} has %s, which matches no unused column. The columns are %s.",
                        Labels.quote(name), Labels.quoteAll(available));
            }
            if (name.contains("*")
                    && matched.stream().map(Replicates::stemOf).distinct().count() > 1
                    && matched.stream().anyMatch(column -> stemOf(column).contains("*"))) {
                throw InputException.of(
                        "{replicate-weights} has %s, which matches columns that are not one numbered series: %s. Give a narrower pattern, or one for each series, or list the columns.",
                        Labels.quote(name),
                        Labels.quoteAll(matched.stream()
                                .map(Replicates::stemOf)
                                .distinct()
                                .toList()));
            }
            names.addAll(name.contains("*") ? LabelOrder.sorted(matched) : List.of(name));
        }
        Header.requireDistinct(Message.of("{replicate-weights}"), names);
        if (names.size() < 2 || names.size() > MOST || names.stream().anyMatch(others::has)) {
            throw InputException.of(
                    "{replicate-weights} needs 2 to %,d columns that have no other role, and names %s. A pattern such as 'REP*' names them all; put it in quotes.",
                    MOST, Labels.quoteAll(names));
        }
        return new Replicates(names, method, df);
    }

    /** The columns that a name or a pattern matches. */
    public static List<String> matching(String name, List<String> available) {
        Pattern pattern = Pattern.compile(
                Arrays.stream(name.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*")),
                Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
        return available.stream()
                .map(Labels::of)
                .filter(pattern.asMatchPredicate())
                .toList();
    }

    /** A column's name in upper case, with {@code *} for its last number. */
    public static String stemOf(String column) {
        return column.strip().toUpperCase(Locale.ROOT).replaceFirst("\\d+(?=\\D*$)", "*");
    }

    /** Refuses replicates whose mean total is this multiple of the full sample's, unless that is near 1. */
    public static void checkTotal(double ratio) {
        if (ratio < 1 / MOST_DRIFT || ratio > MOST_DRIFT) {
            throw InputException.of(
                    "On average, the {replicate-weights} add up to %s times the {survey-weight}, so they are not replicates of it. Check that they belong together. If they are factors, multiply each by the weight.",
                    new BigDecimal(ratio).round(new MathContext(2)).toPlainString());
        }
    }
}
