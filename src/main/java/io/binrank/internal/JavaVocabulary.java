package io.binrank.internal;

import io.binrank.Internal;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words parameters as the methods of the Java API. */
@Internal
public enum JavaVocabulary implements Vocabulary {
    /** The one instance. */
    INSTANCE;

    @Override
    public @Nullable String word(Parameter parameter, String value) {
        return switch (parameter) {
            case GROUP, VALUE, COUNT -> call(parameter.key(), "");
            case LEVELS -> call("levels", value.isEmpty() ? "" : "\"low\", \"high\"");
            case GROUP_ORDER -> "CountSpec.groups(...)";
            case ALL_PAIRS -> "withAllPairs()";
            case BY, STRATA, GROUPS, MISSING -> call("CountSpec." + parameter.key(), "");
            case CUTS ->
                value.startsWith("quantiles")
                        ? call("CountSpec.quantileCuts", value.replaceFirst("quantiles:?", ""))
                        : call("cuts", value);
            case CLOSED -> "Cuts.Closed.RIGHT";
            case LOWER, UPPER -> "CountSpec.between(...)";
            case QUALIFIER -> "CountSpec.qualifier(...)";
            case SCORE_COVARIANCE ->
                value.isEmpty() ? "with(Covariance)" : "Covariance." + value.toUpperCase(Locale.ROOT);
            case SURVEY_WEIGHT, CLUSTER, SURVEY_STRATA ->
                call("CountSpec." + camelCase(parameter.key()), value.isEmpty() ? "" : '"' + value + '"');
            case LONELY_CLUSTER -> "CountSpec.adjustingLonelyClusters()";
            case CODEBOOK -> "CountSpec.labels(...)";
            case SCORES -> "RankTest.trend(Scores, ...)";
            case TIES -> "Scores.with(Ties)";
            case CONTINUITY -> "withContinuityCorrection()";
            case THRESHOLD -> "withThresholds(...)";
            case ON_BAD -> "CountSpec.skippingBadRows()";
            case DECIMAL -> "CountSpec.decimalMark(...)";
            case WHERE -> "CountSpec.where(...)";
            case SQL -> "Dataset.select(...)";
            case TEST, COMPARE_TEST -> value.isEmpty() ? "the choice of tests" : "the " + value + " test";
            case LEVEL_SCORES -> "Scores.custom(...)";
            case GROUP_SCORES -> "RankTest.trend(...)";
            case ALTERNATIVE -> "with(Alternative)";
            case P -> "PValue." + camelCase(value) + (value.equals("monte-carlo") ? "(...)" : "()");
            case RESAMPLES -> "resamples";
            case EXACT_BUDGET -> "PValue.exact(budget)";
            case PAIRS -> "withControl(...)";
            case PAIR_TEST ->
                call(
                        "withPairTest",
                        value.isEmpty()
                                ? ""
                                : "PairTest." + value.toUpperCase(Locale.ROOT).replace('-', '_'));
            case ADJUST -> "Adjustment." + value.toUpperCase(Locale.ROOT).replace('-', '_');
            case ADJUST_BY -> "withAdjustmentAcrossAnalyses(...)";
            case QUANTILES -> "quantiles";
            case WINDOW -> "window";
            case WEIGHTS -> value.isEmpty() ? "withWeights(...)" : "withInverseScaleWeights()";
            case SUBSETS ->
                value.isEmpty() ? "within(...)" : "within(new int[] {0, 1}, new int[] {2, 3}), by position from 0";
            case COVARIANCE -> "permutingWithin(...)";
            case DESIGN -> "withCovariates(...)";
            case FACTOR -> "withFactors(...)";
            case EVENT -> "withEvents(...)";
            case INTERACTIONS -> "withInteractions()";
            case POWER_AT, POWER_RECORDS -> "withPowerAt(...)";
            case LOCATION, SCALE -> "the density's " + parameter.key();
            case SCALE_RATIO, SHIFTS, PROBABILITIES, BEST_CUTS, SIZES, TARGET_POWER ->
                call(camelCase("with-" + parameter.key()), value);
            case PLANNED_CUTS -> "withCuts(...)";
            case SIMULATE -> "withSimulation(...)";
            case SUPPRESS_BELOW -> "withSuppressionBelow(...)";
            case TABLE, JOIN, WIDE, INPUT_FORMAT, OPTION, ENCODING, DELIMITER, SHEET, JSON, OUTPUT, OVERWRITE, MASTER ->
                null;
        };
    }

    private static String call(String method, String arguments) {
        return method + "(" + (arguments.isEmpty() ? "..." : arguments) + ")";
    }

    private static String camelCase(String key) {
        return Pattern.compile("-(.)")
                .matcher(key)
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }
}
