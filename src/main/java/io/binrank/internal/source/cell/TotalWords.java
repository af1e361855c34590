package io.binrank.internal.source.cell;

import io.binrank.Internal;
import java.util.regex.Pattern;

/** The words that mark a row or a column as a total or a summary of others. */
@Internal
public final class TotalWords {
    private static final Pattern TOTAL = Pattern.compile(
            "(?i)((grand|row|column|state|county|national|overall) |sub[- ]?)?totals?( \\(.*\\)|,? all [\\p{L} ]+| ?[-\u2013:] .+)?[.:*]?|sum");
    private static final Pattern ALL = Pattern.compile(
            "(?i)all|overall|statewide|nationwide|both (sexes|genders)( combined)?|total (population|persons)"
                    + "|all (?!other|remaining)([\\p{L}/]+ ){0,2}([\\p{L}/]+s|people|children|men|women)( combined)?");
    private static final Pattern PERHAPS_TOTAL = Pattern.compile(
            "(?i)both|persons|combined|_t|national|nation|united states|u\\.?s\\.?a?\\.?|.+[ ,]totals?|totals?[ ,].+");
    private static final Pattern MEAN = Pattern.compile("(?i).*mean:?|s.*(dev|err).*");
    private static final Pattern STATISTIC = Pattern.compile(
            "(?i)((arithmetic |geometric |geo\\.? ?)?mean|median|(standard|std?\\.?) ?(dev(iation|\\.)?|err(or|\\.)?)|variance):?");
    private static final Pattern PERHAPS_STATISTIC = Pattern.compile(
            "(?i)(average|avg|s\\.?[de]\\.?|s\\.?e\\.?m\\.?|std|% ?cv|cv ?\\(?%\\)?|\\d\\d ?% ?ci|p[- ]value|min(imum)?|max(imum)?|n|count|range|iqr|cv|q[13]|[257][05]%|totals?|sum):?");
    private static final int MOST_CHARACTERS = 60;

    private TotalWords() {}

    /** Whether the text says "total". */
    public static boolean saysTotal(String text) {
        return text.length() <= MOST_CHARACTERS && TOTAL.matcher(text).matches();
    }

    /** Whether the text says "total", or something such as "All races" that usually means it. */
    public static boolean meansTotal(String text) {
        return saysTotal(text)
                || (text.length() <= MOST_CHARACTERS && ALL.matcher(text).matches());
    }

    /** Whether the text may mean a total, as "Both" does of sexes but not of eyes. */
    public static boolean mayMeanTotal(String text) {
        return meansTotal(text)
                || (text.length() <= MOST_CHARACTERS
                        && PERHAPS_TOTAL.matcher(text).matches());
    }

    /** Whether the text names a mean, standard deviation or standard error. "Median" is left out, since it is also a nerve. */
    public static boolean saysMean(String text) {
        return saysStatistic(text) && MEAN.matcher(text).matches();
    }

    /** Whether the text names a summary statistic, and hardly anything else. */
    public static boolean saysStatistic(String text) {
        return text.length() <= MOST_CHARACTERS && STATISTIC.matcher(text).matches();
    }

    /** Whether the text may name a summary statistic. It may not: SD is also a state, and Average a survey answer. */
    public static boolean mayMeanStatistic(String text) {
        return saysStatistic(text)
                || (text.length() <= MOST_CHARACTERS
                        && PERHAPS_STATISTIC.matcher(text).matches());
    }
}
