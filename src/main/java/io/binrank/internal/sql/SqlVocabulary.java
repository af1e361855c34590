package io.binrank.internal.sql;

import io.binrank.internal.Vocabulary;
import org.jspecify.annotations.Nullable;

/** Words options as a query would set them. The SQL functions have few, so most advice is left out. */
enum SqlVocabulary implements Vocabulary {
    INSTANCE;

    @Override
    public @Nullable String word(String option, String value) {
        return switch (option) {
            case "levels" ->
                value.isEmpty()
                        ? "the levels argument"
                        : "levels => '" + value.replaceAll("^[\"']|[\"']$", "").replace("'", "\\'") + "'";
            case "test", "compare-test" -> value.isEmpty() ? "the test argument" : "the test '" + value + "'";
            case "group", "value", "count" -> "the " + option + " argument";
            case "missing" -> value.isEmpty() ? "NULLIF" : "NULLIF for " + value;
            case "cuts" ->
                value.isEmpty()
                        ? "bins (CASE or width_bucket)"
                        : value.startsWith("quantiles") ? null : "Binning at " + value;
            case "closed" -> "each cut in the bin below it";
            case "score-covariance" -> value.isEmpty() ? "the test argument" : "'wilcoxon " + value + "'";
            case "decimal" -> "a cast to a number";
            case "groups", "where" -> "WHERE";
            case "group-order" -> "numbered labels from CASE";
            case "level-scores" -> "level scores, which SQL cannot give";
            case "by" -> "GROUP BY";
            default -> null;
        };
    }
}
