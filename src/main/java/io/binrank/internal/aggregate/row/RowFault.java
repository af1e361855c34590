package io.binrank.internal.aggregate.row;

import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.DatePattern;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.Spellings;
import io.binrank.internal.source.cell.TotalWords;
import io.binrank.internal.source.filter.Incomparable;
import java.util.regex.Pattern;

/** Why a row cannot be read, and what to do about it. */
@Internal
public enum RowFault {
    /** The text is neither a number nor an interval. */
    WORD("%s in column %s is not a number or an interval. Correct it, or name it with {missing} if it means missing"),
    /** The text is a date. */
    DATE(
            "%s in column %s is a date. Excel makes one of a band such as 5-9: format the column as text, and enter the bands again"),
    /** The whole column holds dates. */
    STORED_DATE(
            "%s in column %s is a date, and not a number. Name another column, or make a number of it with {derive} and a function such as datediff"),
    /** A spreadsheet's formula has failed. */
    SHEET_ERROR(
            "unreadable cell",
            "%s in column %s is the error of a spreadsheet's formula. Mend the formula, or name it with {missing}"),
    /** A spreadsheet's formula has no result. */
    UNCALCULATED(
            "unreadable cell",
            "%s in column %s is a formula that was never calculated. Open the workbook in a spreadsheet, recalculate it and save it"),
    /** One value or count stands for several rows. */
    MERGED(
            "unreadable cell",
            "%s in column %s is merged over several rows, which may be one record or several. Unmerge it, and fill the rows that it belongs to"),
    /** The text is not among the named levels. */
    UNLISTED("%s in column %s is not among {levels}. Add it there, or name it with {missing}"),
    /** The decimal mark is unknown, and matters. */
    AMBIGUOUS("%s in column %s reads differently with a decimal point and a decimal comma. Say which with {decimal}"),
    /** The text has the other decimal mark. */
    OTHER_MARK("%s in column %s does not have the decimal mark of the rest of the file. Correct it, or set {decimal}"),
    /** An interval lies across a cut. */
    ACROSS_CUT(
            "%s in column %s lies across a cut. Choose {cuts} that leave it in one interval, or drop them: compare takes intervals that overlap, and {levels} orders grades"),
    /** The ends of an interval are the wrong way round. */
    REVERSED(
            "%s, from column %s on, is no interval: the lower end is above the upper. Correct it, or swap {lower} and {upper}"),
    /** An end of an interval is no plain number. */
    END("%s in column %s is not a number, as an end of an interval must be. Leave an open end blank"),
    /** A qualifier is unknown. */
    QUALIFIER(
            "%s in column %s is no {qualifier}. Write <, <=, >, >= or =; TRUE, 1, yes, U, UJ or ND for below; FALSE, 0, no, J, E or nothing for measured. Recode other flags with {derive}, or leave rejected results out with {where}"),
    /** A qualifier is NA, and its value is not. */
    QUALIFIER_NA(
            "%s in column %s stands beside a value, which may be measured or a limit. If it is measured, blank the flag with {derive} and nullif. If that is not known, name the flag with {missing}"),
    /** A flag of detection is unknown. */
    DETECTED(
            "%s in column %s does not say whether the value was detected. Write TRUE, 1 or yes, or else FALSE, 0 or no. Recode other flags with {derive}"),
    /** A flag of detection was given as a qualifier. */
    NAMED_DETECTED(
            "%s in column %s would be read upside down: by the column's name, yes means above a limit, and to {qualifier} it means below. If that is the detection limit, give the column as {detected}. Otherwise write its flags as <, = and > with {derive}"),
    /** Yes or no marks a value above an upper limit. */
    NAMED_HIGH(
            "%s in column %s would be read as measured or below a limit, but by the names of the columns, the flag marks values above a limit. Write its flags as <, = and > with {derive}. For censored times, name a column with {event} that is 1 where a time was observed"),
    /** A flag of non-detects was given as one of detection. */
    NAMED_UNDETECTED(
            "%s in column %s would be read upside down: by the column's name, yes means below the limit, and to {detected} it means measured. Give it as {qualifier}, or if the name misleads, rename it with {derive}"),
    /** A value is blank or below its limit, but has no flag. */
    NO_FLAG(
            "%s in column %s has a detection limit, and may stand for a non-detect. Name the column that says which with {qualifier} or {detected}. If there is none, make one with {derive}"),
    /** A detection limit is no number. */
    DETECTION_LIMIT(
            "%s in column %s is not a number, as a detection limit must be. Correct it, or check {detection-limit}"),
    /** A qualifier does not fit its value. */
    CONTRADICTION(
            "%s, with its qualifier, in column %s is no interval. Give a number with the qualifier, or a label without it"),
    /** The number does not fit a double. */
    OUT_OF_RANGE(
            "%s in column %s is infinite, or has too many digits to rank exactly. Rescale it, or name it with {missing}"),
    /** A count is blank, suppressed, negative or too large. */
    COUNT(
            "unreadable count",
            "%s in column %s is not a count from 0 to 10^15. A blank or suppressed count is never taken as zero: "
                    + "supply the true count"),
    /** A count is not whole. */
    FRACTION(
            "unreadable count",
            "%s in column %s is not a whole number. Survey weights and rates are not counts: "
                    + "give the number of records. Name a weight with {survey-weight}"),
    /** A survey weight is no number, or is out of range. */
    WEIGHT(
            "unreadable weight",
            "%s in column %s is not a weight: 0, or a number from 1e-50 to 1e50. Correct it, or check {survey-weight}"),
    /** A survey weight is below zero. */
    NEGATIVE_WEIGHT(
            "unreadable weight",
            "%s in column %s is a negative weight. Weights are 0 or more: correct it, or check {survey-weight}"),
    /** A replicate weight is missing, or is no number. */
    REPLICATE(
            "unreadable weight",
            "%s in column %s is not a replicate weight, which every record that is used needs. Supply it, with 0 where the replicate leaves the record out, or check {replicate-weights}"),
    /** A record has weight in a replicate alone. */
    REPLICATE_ONLY(
            "unreadable weight",
            "A record has the weight %s in the full sample, but some weight in column %s. Check that {survey-weight} belongs to these replicates, or leave such records out with {where}"),
    /** A record that would be used lacks its weight, cluster or survey stratum. */
    NO_DESIGN(
            "missing design",
            "%s in column %s is missing, but every record that is used needs its weight, cluster and survey stratum. Supply it, or if the record is outside the sample, leave it out with {where}"),
    /** A label is too long or holds a NUL. */
    LABEL(
            "unreadable label",
            "%s in column %s is past the limit of " + Limits.LABEL_CHARACTERS
                    + " characters for a label, or holds a NUL. Check the column and {encoding}"),
    /** A column that a filter compares as a number holds text. */
    NOT_COMPARABLE(
            "%s in column %s is not a number, as a condition or a derived column needs. Correct it, or name it with {missing}"),
    /** A column that a filter takes for dates holds something else. */
    NOT_A_DATE(
            "%s in column %s is not a date such as 2026-03-01, so it has no place in time. Give the pattern of the column's dates with {date-format}, or name it with {missing}"),
    /** A column that a filter takes for times of day holds something else. */
    NOT_A_TIME("%s in column %s is not a time of day such as 09:30. Correct it, or name it with {missing}"),
    /** A column that a filter takes for true or false holds something else. */
    NOT_A_TRUTH_VALUE(
            "%s in column %s is neither true nor false, as a condition needs. Compare it with a value, or name it with {missing}"),
    /** A test of differences meets a label. */
    NO_DIFFERENCE(
            "%s in column %s is not a number, and this test needs differences. {test=sign} and friedman need only an order"),
    /** Two responses of a record cannot be ordered. */
    OVERLAP(
            "%s in column %s overlaps another response of its record. Use {cuts} that put both in one interval, or give the order of grades with {levels}"),
    /** A design column holds text. */
    DESIGN("unreadable design", "%s in column %s is not a number. Name a column of labels with {factor}"),
    /** An event column holds neither 0 nor 1. */
    EVENT("unreadable event", "%s in column %s is not 1 (observed) or 0 (censored). Recode it"),
    /** A time to an event is below zero. */
    NEGATIVE_TIME(
            "%s in column %s is a negative time. Check the dates that it comes from, or leave such records out with {where}"),
    /** A value is censored inside an interval. */
    OFF_CUT("%s in column %s is censored between two cuts. Choose {cuts} that include every limit, or drop {cuts}"),
    /** The row itself is broken; the text says how. */
    MALFORMED("malformed row", "%s"),
    /** The file is broken from here on; the text says how. */
    FATAL("malformed row", "%s");

    private static final Pattern SUMMARY = Pattern.compile("(?i)\\b((sub)?totals?|mean|median|average)\\b");

    private final String reason;
    private final String message;

    RowFault(String message) {
        this("unreadable value", message);
    }

    RowFault(String reason, String message) {
        this.reason = reason;
        this.message = message;
    }

    /** The reason under which skipped rows are counted. */
    public String reason() {
        return reason;
    }

    /** The fault of a cell that an expression cannot use. */
    public static RowFault of(Incomparable cell) {
        return switch (cell.needed()) {
            case NUMBER -> NumberStyle.UNKNOWN.isAmbiguous(cell.text()) ? AMBIGUOUS : NOT_COMPARABLE;
            case DATE -> NOT_A_DATE;
            case TIME -> NOT_A_TIME;
            case TRUTH -> NOT_A_TRUTH_VALUE;
        };
    }

    /** The fault of a text for which {@link Labels#isSheetError} holds. */
    static RowFault ofSheetError(String text) {
        return text.startsWith(Labels.UNCALCULATED) ? UNCALCULATED : SHEET_ERROR;
    }

    /** The cause and the remedy, as a sentence without its full stop. It never advises dropping a value that is plainly data. */
    public Message describe(String column, String text) {
        if (this == MALFORMED || this == FATAL) {
            return Message.of("%s", text);
        }
        String template = mayMeanMissing(text)
                ? message
                : switch (this) {
                    case WORD ->
                        "%s in column %s "
                                + (Spellings.LOW_WORD.isIn(text) && !Spellings.HIGH_WORD.isIn(text)
                                        ? "cannot be read as a limit. Write it as <5, or as ND if the limit is not known"
                                        : "is not a number or an interval. Write it like 12, 5-9, <5 or >200, in the file or with {derive}")
                                + ". If the values are grades or bands, you may list them in order with {levels}";
                    case UNLISTED -> "%s in column %s is not among {levels}. Add it there, in its place in the order";
                    case NOT_COMPARABLE ->
                        "%s in column %s is not a number, as a condition or a derived column needs. Give it a condition of its own, in quotes, with OR or CASE";
                    default -> message;
                };
        return Message.of(template, Labels.quote(text), Labels.quote(column));
    }

    /**
     * Whether skipping rows with this fault may be advised. It may not where they are likely to differ from the rest, as limits and
     * suppressed counts do, or where they are the sign of totals or notes among the data.
     */
    boolean mayBeSkipped(String text) {
        return switch (this) {
            case WORD, UNLISTED, NOT_COMPARABLE, DESIGN, EVENT ->
                mayMeanMissing(text)
                        && text.chars().noneMatch(Character::isDigit)
                        && !TotalWords.meansTotal(text)
                        && !TotalWords.mayMeanStatistic(text);
            // A date that fails may show that the pattern swaps days and months, and misreads the others.
            case MALFORMED -> !SUMMARY.matcher(text).find() && !text.contains(DatePattern.NO_MATCH);
            case LABEL, NOT_A_TRUTH_VALUE -> true;
            default -> false;
        };
    }

    /** Whether a text may stand for no value. A limit or a band does not, and nor does a word among levels that are words. */
    private boolean mayMeanMissing(String text) {
        if (Spellings.LOW_WORD.isIn(text) || Spellings.HIGH_WORD.isIn(text) || IntervalLabel.isOffScale(text)) {
            return false;
        }
        return Spellings.NONRESPONSE.isIn(text)
                || Spellings.MISSING_CODE.matches(text.replaceFirst("^-", ""))
                || text.chars().noneMatch(this == UNLISTED ? Character::isLetterOrDigit : Character::isDigit);
    }
}
