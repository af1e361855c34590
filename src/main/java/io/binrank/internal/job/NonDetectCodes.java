package io.binrank.internal.job;

import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.filter.Tokens;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Warns where SQL may take a code that stands for a non-detect, such as 888 with the label {@code <LOD}, for a measurement. */
final class NonDetectCodes {
    /** Codes from 0 up to this are those of categories, such as 1 for detected and 2 for not. */
    private static final int LAST_CATEGORY = 7;

    /** A column that is tested for NULL, or that a query passes on. */
    private static final Pattern HARMLESS = Pattern.compile(
            "(?i)(\\w+|`[^`]*`)\\s+IS\\s+(NOT\\s+)?NULL|(?<=SELECT|,)\\s*[\\w.]+(\\s+(AS\\s+)?(?!DESC|ASC)\\w+)?\\s*(?=,[^)]*(\\(|\\bFROM\\b)|\\bFROM\\b)");

    private NonDetectCodes() {}

    /** A warning for each such code in a column that an expression uses, unless that expression or the filter mentions the code. */
    static List<Message> warnings(Source source, Selection selection, OpenedInput input) {
        String where = Objects.toString(source.where(), "");
        return Stream.concat(
                        Stream.of(where, source.origin() instanceof Source.Query query ? query.sql() : ""),
                        source.preparation().derived().stream().map(Preparation.Derived::sql))
                .flatMap(sql -> Tokens.namesIn(HARMLESS.matcher(sql).replaceAll(" ")).stream()
                        .flatMap(column -> codesOf(column, selection, input)
                                .filter(entry -> !mentions(sql + "\n" + where, entry))
                                .map(entry -> Message.notice(
                                        "non-detect-code-in-sql",
                                        "In column %s the code %s means %s, but SQL takes it for that number. Give it a case of its own in the expression.",
                                        Message.quoteName(column),
                                        Message.name(Labels.of(entry.code())),
                                        Message.quoteName(entry.label())))))
                .distinct()
                .toList();
    }

    private static Stream<LabelledCode> codesOf(String column, Selection selection, OpenedInput input) {
        return Stream.of(
                        input.labels().apply(column),
                        input.files().all().stream().flatMap(table -> table.labelsOf(column).entries().stream()),
                        selection.rules().labels().of(column).entries().stream())
                .flatMap(entries -> entries)
                .filter(entry -> standsForNonDetect(entry)
                        && !selection.rules().missing().of(column).hasLabel(entry));
    }

    private static boolean mentions(String sql, LabelledCode entry) {
        return sql.contains(Tokens.literal(entry.label()))
                || Pattern.compile("(?<![\\w.])" + Pattern.quote(Labels.of(entry.code())) + "\\b")
                        .matcher(sql)
                        .find();
    }

    private static boolean standsForNonDetect(LabelledCode entry) {
        return entry.code() instanceof Double code
                && (code < 0 || code > LAST_CATEGORY)
                && IntervalLabel.isOffScale(entry.label());
    }
}
