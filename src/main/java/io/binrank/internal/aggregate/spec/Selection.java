package io.binrank.internal.aggregate.spec;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.spec.RowLayout.Role;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.UserLabels;
import io.binrank.internal.source.cell.ValueLabels;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What to count: the roles of the columns, the binning of the values, and the rules for rows. */
@Internal
public record Selection(RowGrouping grouping, ValueColumns valueColumns, Binning binning, RowRules rules)
        implements Serializable {
    /** Checks that no column has two roles. */
    public Selection {
        Set<String> seen = new HashSet<>();
        Stream.of(
                        grouping.by(),
                        grouping.strata(),
                        optional(grouping.group()),
                        optional(grouping.event()),
                        grouping.covariates() == null
                                ? List.<String>of()
                                : Lists.concat(
                                        grouping.covariates().factors(),
                                        grouping.covariates().numbers()),
                        valueColumns.names(),
                        valueColumns.companions().stream().distinct().toList(),
                        valueColumns.detectionLimits().stream().distinct().toList(),
                        optional(rules.count()))
                .flatMap(List::stream)
                .forEach(column -> {
                    if (!seen.add(column.toLowerCase(Locale.ROOT))) {
                        throw InputException.of(
                                "The column %s is given twice among {group}, {value}, {count}, {by}"
                                        + (grouping.covariates() == null ? "" : ", {design}, {factor}")
                                        + (grouping.event() == null ? "" : ", {event}")
                                        + " and {strata}. A column can have one role.",
                                Labels.quote(column));
                    }
                });
        if (grouping.event() != null
                && (valueColumns.spansColumns()
                        || valueColumns instanceof ValueColumns.Wide
                        || valueColumns.names().size() > 1
                        || binning instanceof Binning.Named
                        || binning instanceof Binning.Quantiles)) {
            throw InputException.of(
                    "{event} goes with one {value} column of times, as they are or at given {cuts}. It takes no {levels}, quantiles or other columns that complete the values.");
        }
    }

    /** One table of all groups, from rows that must all be readable. The column of counts is optional. */
    public static Selection of(String group, String value, @Nullable String count, Binning binning) {
        return new Selection(
                new RowGrouping(group, List.of(), List.of(), List.of()),
                new ValueColumns.Separate(List.of(value)),
                binning,
                new RowRules(count, List.of(), RowRules.OnBad.FAIL));
    }

    /** What messages call the group column. It is empty if there is none. */
    public String group() {
        return grouping.group() != null ? grouping.group() : isWide() ? "(first column)" : "";
    }

    /** The columns that set analyses apart. */
    public List<String> by() {
        return grouping.by();
    }

    /** The columns that set strata apart. */
    public List<String> strata() {
        return grouping.strata();
    }

    /** The columns that label the strata of a table: those of {@link #strata}, and then that of the events if there is one. */
    public List<String> tableStrata() {
        return Lists.concat(strata(), optional(grouping.event()));
    }

    /** Whether the values are times, with a column that says which were observed. */
    public boolean hasEvents() {
        return grouping.event() != null;
    }

    /** The factors of a regression. Strata count among them, unless they have risk sets of their own. */
    public List<String> factors() {
        return Lists.concat(layout().names(Role.GROUP), hasEvents() ? List.of() : strata());
    }

    /** The names of the value columns. */
    public List<String> values() {
        return valueColumns.names();
    }

    /** The columns whose labels together name a group: the group's own, the factors, and the design. */
    public List<String> groupColumns() {
        return layout().names(Role.GROUP, Role.DESIGN);
    }

    /** Whether the input is a table with a column for each level. */
    public boolean isWide() {
        return valueColumns instanceof ValueColumns.Wide;
    }

    /** Whether each record's responses are capped at a limit of its own. */
    public boolean isCapped() {
        return valueColumns instanceof ValueColumns.Paired paired && paired.limit() != null;
    }

    /** Whether columns of events say which values are censored. */
    public boolean isCensored() {
        return valueColumns instanceof ValueColumns.Hazards hazards
                && !hazards.events().isEmpty();
    }

    /** The cells of a row. A wide table gives one such row for each of its counts. */
    public RowLayout layout() {
        RowLayout layout = RowLayout.EMPTY
                .plus(Role.BY, by())
                .plus(Role.STRATUM, strata())
                .plus(Role.STATUS, optional(grouping.event()))
                .plus(Role.GROUP, group().isEmpty() ? List.of() : List.of(group()));
        if (grouping.covariates() != null) {
            layout = layout.plus(Role.GROUP, grouping.covariates().factors())
                    .plus(Role.DESIGN, grouping.covariates().numbers());
        }
        if (valueColumns instanceof ValueColumns.Hazards hazards) {
            layout = layout.plus(Role.GROUP, hazards.factors())
                    .plus(Role.DESIGN, hazards.design())
                    .plus(Role.VALUE, values())
                    .plus(Role.EVENT, hazards.events());
        } else if (valueColumns instanceof ValueColumns.Paired paired) {
            layout = layout.plus(Role.VALUE, values()).plus(Role.LIMIT, optional(paired.limit()));
        } else {
            layout = layout.plus(Role.VALUE, values())
                    .plus(Role.COMPANION, valueColumns.companions())
                    .plus(Role.COMPANION, valueColumns.detectionLimits());
        }
        return layout.plus(Role.COUNT, optional(isWide() ? "(count)" : rules.count()));
    }

    /** How the records were sampled. */
    public SurveyDesign design() {
        return rules.design();
    }

    /** This selection with the user's labels for codes. */
    public Selection with(UserLabels labels) {
        return new Selection(
                grouping,
                valueColumns,
                binning,
                new RowRules(rules.count(), rules.missing(), rules.onBad(), rules.design(), labels));
    }

    /** This selection, in which some columns are derived from others. */
    public Selection withDerived(List<String> columns) {
        MissingCodes missing = new MissingCodes(rules.missing().entries(), columns);
        return new Selection(
                grouping,
                valueColumns,
                binning,
                new RowRules(rules.count(), missing, rules.onBad(), rules.design(), rules.labels()));
    }

    /** The user's value labels for each column of a layout. Only by, stratum, group and value columns have any. */
    public List<ValueLabels> labelsOf(RowLayout layout) {
        Set<Role> labelled = Set.of(Role.BY, Role.STRATUM, Role.GROUP, Role.VALUE);
        return IntStream.range(0, layout.names().size())
                .mapToObj(c -> labelled.contains(layout.roles().get(c))
                        ? rules.labels().of(layout.names().get(c))
                        : ValueLabels.NONE)
                .toList();
    }

    /** This selection with another survey design. */
    public Selection with(SurveyDesign design) {
        return new Selection(
                grouping,
                valueColumns,
                binning,
                new RowRules(rules.count(), rules.missing(), rules.onBad(), design, rules.labels()));
    }

    /** This selection for another use. */
    public Selection with(RowGrouping.Use use) {
        return with(new RowGrouping(
                grouping.group(), grouping.groups(), by(), strata(), use, grouping.event(), grouping.covariates()));
    }

    /** This selection with other columns of labels. */
    public Selection with(RowGrouping other) {
        return new Selection(other, valueColumns, binning, rules);
    }

    /** This selection with another binning. */
    public Selection with(Binning other) {
        return new Selection(grouping, valueColumns, other, rules);
    }

    private static List<String> optional(@Nullable String column) {
        return column == null ? List.of() : List.of(column);
    }
}
