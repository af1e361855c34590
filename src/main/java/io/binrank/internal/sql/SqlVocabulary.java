package io.binrank.internal.sql;

import io.binrank.internal.Parameter;
import io.binrank.internal.Vocabulary;
import org.jspecify.annotations.Nullable;

/** Words parameters as a query would set them. The SQL functions have few, so most advice is left out. */
enum SqlVocabulary implements Vocabulary {
    INSTANCE;

    @Override
    public @Nullable String word(Parameter parameter, String value) {
        return switch (parameter) {
            case LEVELS -> value.isEmpty() ? "the last argument" : value;
            case TEST, COMPARE_TEST -> value.isEmpty() ? "the test argument" : "the test '" + value + "'";
            case GROUP, VALUE, COUNT -> "the " + parameter.key() + " argument";
            case MISSING -> value.isEmpty() ? "NULLIF" : "NULLIF for " + value;
            case CUTS ->
                value.isEmpty()
                        ? "bins (CASE or width_bucket)"
                        : value.startsWith("quantiles") ? null : "Binning at " + value;
            case CLOSED -> "each cut in the bin below it";
            case SCORE_COVARIANCE -> value.isEmpty() ? "the test argument" : "'wilcoxon " + value + "'";
            case DECIMAL -> "a cast to a number";
            case GROUPS, WHERE -> "WHERE";
            case GROUP_ORDER -> "numbered labels from CASE";
            case LEVEL_SCORES -> "level scores, which SQL cannot give";
            case BY -> "GROUP BY";
            default -> null;
        };
    }
}
