package io.binrank.internal;

import io.binrank.Internal;
import java.util.Locale;

/**
 * An option of binrank, as messages refer to it. A {@link Message} writes {@code {cuts}} or {@code {p=exact}}, and each
 * {@link Vocabulary} words that for its own callers.
 */
@Internal
public enum Parameter {
    // Where the rows come from
    TABLE,
    SQL,
    WHERE,
    JOIN,
    CODEBOOK,
    WIDE,
    INPUT_FORMAT,
    OPTION,
    ENCODING,
    DELIMITER,
    DECIMAL,
    SHEET,
    // What is counted
    GROUP,
    GROUPS,
    GROUP_ORDER,
    VALUE,
    COUNT,
    BY,
    STRATA,
    CUTS,
    CLOSED,
    LEVELS,
    LOWER,
    UPPER,
    QUALIFIER,
    MISSING,
    ON_BAD,
    SURVEY_WEIGHT,
    CLUSTER,
    SURVEY_STRATA,
    LONELY_CLUSTER,
    // Tests and their p-values
    TEST,
    COMPARE_TEST,
    LEVEL_SCORES,
    GROUP_SCORES,
    ALTERNATIVE,
    SCORE_COVARIANCE,
    SCORES,
    TIES,
    CONTINUITY,
    THRESHOLD,
    P,
    RESAMPLES,
    EXACT_BUDGET,
    PAIRS,
    ALL_PAIRS,
    PAIR_TEST,
    ADJUST,
    ADJUST_BY,
    QUANTILES,
    WINDOW,
    // Paired tests and hazards
    WEIGHTS,
    SUBSETS,
    COVARIANCE,
    DESIGN,
    FACTOR,
    INTERACTIONS,
    EVENT,
    POWER_AT,
    POWER_RECORDS,
    // Power
    LOCATION,
    SCALE,
    SCALE_RATIO,
    SHIFTS,
    PROBABILITIES,
    PLANNED_CUTS,
    BEST_CUTS,
    SIZES,
    TARGET_POWER,
    SIMULATE,
    // The run and its output
    SUPPRESS_BELOW,
    JSON,
    OUTPUT,
    OVERWRITE,
    MASTER;

    /** The parameter that a template names, such as {@code on-bad}. */
    static Parameter named(String key) {
        return valueOf(key.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** The name in templates: lower case, with hyphens. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
