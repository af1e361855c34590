package io.binrank.api;

import io.binrank.InputException;
import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.RowRules;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.job.Preparation;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.UserLabels;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields of a {@link CountSpec}, and the checks that turn them into a selection. */
final class CountFields extends Parts<CountFields> {
    @Nullable
    String group;

    List<String> values = List.of();

    List<String> qualifiers = List.of();
    List<String> detected = List.of();
    List<String> detectionLimits = List.of();

    ValueColumns.@Nullable Bounds bounds;

    @Nullable
    String count;

    @Nullable
    String event;

    List<String> by = List.of();
    List<String> strata = List.of();
    Binning binning = new Binning.Distinct();
    List<String> groups = List.of();
    List<String> missing = List.of();
    RowRules.OnBad onBad = RowRules.OnBad.FAIL;
    boolean wide;
    SurveyDesign design = SurveyDesign.NONE;
    UserLabels labels = UserLabels.NONE;

    @Nullable
    String where;

    @Nullable
    NumberStyle numberStyle;

    Map<String, String> dateFormats = Map.of();
    Preparation preparation = Preparation.NONE;

    ReadOptions readOptions() {
        return new ReadOptions(null, Map.of(), null, null, numberStyle, null, dateFormats, List.of());
    }

    boolean hasIntervalColumns() {
        return bounds != null || hasFlagsOrLimits();
    }

    private boolean hasFlagsOrLimits() {
        return !qualifiers.isEmpty() || !detected.isEmpty() || !detectionLimits.isEmpty();
    }

    /** The selection in which each value column is an analysis of its own. */
    Selection selection() {
        if (wide && (!values.isEmpty() || count != null)) {
            throw InputException.of(
                    "A {wide} table has its levels as columns, so {value} and {count} do not apply. Drop them, or drop {wide}.");
        }
        if (hasIntervalColumns() && (wide || binning instanceof Binning.Named)) {
            throw InputException.of(
                    "{qualifier}, {detected}, {detection-limit}, {lower} and {upper} make intervals of numbers in records, so {wide} and {levels} do not apply. Drop one or the other.");
        }
        if (wide) {
            design.refuseFor("A wide table");
        }
        if (bounds != null && (!values.isEmpty() || hasFlagsOrLimits())) {
            throw InputException.of(
                    "{lower} and {upper} give each record's whole interval. Drop {value}, {qualifier}, {detected} and {detection-limit}.");
        }
        if (!qualifiers.isEmpty() && !detected.isEmpty()) {
            throw InputException.of("{qualifier} and {detected} both say what a value means. Give one of them.");
        }
        requireOneForEachValue("{qualifier}", qualifiers);
        requireOneForEachValue("{detected}", detected);
        requireOneForEachValue("{detection-limit}", detectionLimits);
        return build(
                wide
                        ? new ValueColumns.Wide()
                        : bounds != null
                                ? bounds
                                : new ValueColumns.Separate(
                                        values,
                                        Lists.concat(qualifiers, detected),
                                        !detected.isEmpty(),
                                        detectionLimits));
    }

    private void requireOneForEachValue(String option, List<String> columns) {
        if (!columns.isEmpty() && columns.size() != values.size()) {
            throw InputException.of(option + " needs one column for each of {value}, in the same order.");
        }
    }

    /** The selection of a regression on these covariates, and on any group column. */
    Selection selection(RowGrouping.Covariates covariates) {
        if (wide) {
            throw InputException.of(
                    "A regression needs a column for each covariate, so {wide} does not apply. Save the table with count, and give regress that folder.");
        }
        if (group == null && !groups.isEmpty()) {
            throw InputException.of("{groups} picks among the labels of {group}. Give that too.");
        }
        return selection().with(new RowGrouping(group, groups, by, strata, RowGrouping.Use.TESTS, event, covariates));
    }

    /** The selection in which a record's values are counted together. */
    Selection selection(ValueColumns responses) {
        design.refuseFor("This command");
        if (event != null) {
            throw InputException.of(
                    "Only count, compare, describe and regress take CountSpec.event(...). Hazards take withEvents(...).");
        }
        if (wide) {
            throw InputException.of(
                    "This command needs records, a row each, so {wide} does not apply. Use {count} for rows that stand for many.");
        }
        if (!strata.isEmpty()) {
            throw InputException.of("This command has no strata, so {strata} does not apply. Use {group} or {by}.");
        }
        if (group == null && !groups.isEmpty()) {
            throw InputException.of("{groups} picks among the labels of {group}. Give that too.");
        }
        return build(responses);
    }

    private Selection build(ValueColumns columns) {
        return new Selection(
                new RowGrouping(group, groups, by, strata, RowGrouping.Use.TESTS, event, null),
                columns,
                binning,
                new RowRules(count, new MissingCodes(missing), onBad, design, labels));
    }

    /** The value columns, as the responses of one record. */
    List<String> responses() {
        if (hasIntervalColumns()) {
            throw InputException.of(
                    "Only compare, describe, regress and count take {qualifier}, {detected}, {detection-limit}, {lower} and {upper}. For this command, write each interval as a label such as <5.");
        }
        if (values.isEmpty() || values.size() > ValueColumns.MOST_RESPONSES) {
            throw InputException.of(
                    "Name the responses with {value}, up to the limit of %d.", ValueColumns.MOST_RESPONSES);
        }
        return values;
    }
}
