package io.binrank.api;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.RowRules;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.spec.SurveyDesign.LonelyCluster;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.job.CountJob;
import io.binrank.internal.job.Preparation;
import io.binrank.internal.job.Source;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.table.Cuts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * What to count: the columns' roles, and how values become ordered levels. Instances are immutable, and a method that is
 * called again replaces what it set.
 *
 * <pre>{@code
 * CountSpec.group("race").value("lead").cuts(15, 25, 35).by("county").strata("sex")
 * }</pre>
 *
 * <p>Column names match in any case. A run may have 2,000 groups, 200,000 analyses and 10^15 records.
 */
public final class CountSpec {
    private final CountFields fields;

    private CountSpec(CountFields fields) {
        this.fields = fields;
    }

    /** Starts with the column whose labels are the groups. */
    public static CountSpec group(String column) {
        return ungrouped().changed(next -> next.group = column);
    }

    /** Starts without a group column, for paired tests of one sample, or hazards whose covariates set the groups apart. */
    public static CountSpec ungrouped() {
        return new CountSpec(new CountFields());
    }

    /**
     * Names the value columns. A comparison makes an analysis of each. Paired tests and hazards take them as the responses
     * of one record, up to 100. Until cuts or levels are given, each distinct number or interval label is a level.
     */
    public CountSpec value(String... columns) {
        return changed(next -> next.values = List.of(columns));
    }

    /**
     * Names a column that says what each value means, one for each value column. It holds {@code <}, {@code <=}, {@code >}, {@code >=},
     * {@code =} or nothing; TRUE, 1, yes, U, UJ or ND for a value below this one; or FALSE, 0, no, J or E for a measured one.
     */
    public CountSpec qualifier(String... columns) {
        return changed(next -> next.qualifiers = List.of(columns));
    }

    /** In place of {@link #qualifier}, names a column in which TRUE, 1 or yes is a measured value, and FALSE, 0 or no a non-detect. */
    public CountSpec detected(String... columns) {
        return changed(next -> next.detected = List.of(columns));
    }

    /** Names a column of the limits of non-detects, one for each value column. A non-detect's own value counts only if it is higher. */
    public CountSpec detectionLimit(String... columns) {
        return changed(next -> next.detectionLimits = List.of(columns));
    }

    /**
     * Names the columns of each record's interval, in place of a value column. A blank or infinite end is open, and equal ends are an
     * exact value. Up to 200,000 distinct intervals may overlap.
     *
     * @param closed the end that an interval holds
     */
    public CountSpec between(String lower, String upper, Cuts.Closed closed) {
        return changed(next -> next.bounds = new ValueColumns.Bounds(lower, upper, closed, false));
    }

    /** Takes the one value column as times, and names the column that has 1 where the event was observed and 0 where follow-up ended without it. */
    public CountSpec event(String column) {
        return changed(next -> next.event = column);
    }

    /** Lets each row stand for as many records as this column says. Its cells must be whole numbers from 0 up. */
    public CountSpec count(String column) {
        return changed(next -> next.count = column);
    }

    /**
     * Names the column of each record's survey weight: 0, or 1e-50 to 1e50. With any part of a survey design, a comparison is
     * design-based and takes up to 500 groups; other calls refuse it. Pick a subpopulation with {@link #where}, and never by filtering the DataFrame.
     */
    public CountSpec surveyWeight(String column) {
        return designed(old -> old.withWeight(column));
    }

    /** Names the column of the clusters, such as sampling units or children who were tested often. See {@link #surveyWeight}. */
    public CountSpec cluster(String column) {
        return designed(old -> old.withCluster(column));
    }

    /** Names the column of the survey strata, within which clusters were drawn and are named. See {@link #surveyWeight}. */
    public CountSpec surveyStrata(String column) {
        return designed(old -> old.withStrata(column));
    }

    /** Centres a cluster that is alone in its survey stratum on the mean of all clusters. By default it is an error. */
    public CountSpec adjustingLonelyClusters() {
        return designed(old -> old.with(LonelyCluster.ADJUST));
    }

    /** Names the column of the number of clusters that each survey stratum has in all, for the finite-population correction. */
    public CountSpec population(String column) {
        return designed(old -> old.withPopulation(column));
    }

    /**
     * Names 2 to 2,000 replicate weights of the {@link #surveyWeight}, which then give the variances. In a name, {@code *} matches any text.
     *
     * @param method {@code brr}, {@code fay:RHO}, {@code sdr}, {@code jk1}, {@code jk2}, {@code bootstrap} or {@code scale:C}
     * @throws InputException for any other method
     */
    public CountSpec replicateWeights(String method, String... columns) {
        return replicates(new Replicates(
                List.of(columns), method, fields.design.replicates().df()));
    }

    /** Gives the degrees of freedom of {@link #replicateWeights}. The default is one less than their number. */
    public CountSpec designDf(long df) {
        Replicates old = fields.design.replicates();
        return replicates(new Replicates(old.columns(), old.method(), df));
    }

    /**
     * Sets any of the options of replicate weights.
     *
     * @hidden
     */
    @Internal
    public CountSpec replicates(Replicates replicates) {
        return designed(old -> old.with(replicates));
    }

    private CountSpec designed(UnaryOperator<SurveyDesign> change) {
        return changed(next -> next.design = change.apply(fields.design));
    }

    /** Uses only the rows that meet a Spark SQL condition. The clusters of the other rows stay in a survey design, as its variances need. */
    public CountSpec where(String condition) {
        return changed(next -> next.where = condition);
    }

    /**
     * Adds the column that a Spark SQL expression gives. Each column needs a call of its own, and may use those of earlier calls.
     * {@link #where} and {@link #onePer} see them all.
     *
     * @throws InputException if an earlier call has this name
     */
    public CountSpec derive(String name, String expression) {
        List<Preparation.Derived> all =
                Lists.concat(fields.preparation.derived(), List.of(new Preparation.Derived(name, expression)));
        return changed(next -> next.preparation = new Preparation(all, fields.preparation.onePer()));
    }

    /** Uses one record for each combination of the key columns, such as a child and a year. It is chosen among the rows that {@link #where} leaves. */
    public CountSpec onePer(Keep keep, String key, String... moreKeys) {
        return changed(next -> next.preparation =
                new Preparation(fields.preparation.derived(), keep.per(SpecChecks.listOf(key, moreKeys))));
    }

    /**
     * Reads a column as dates or times. Each column needs a call of its own. A cell that does not fit is a bad row.
     *
     * @param pattern in the letters of {@link java.time.format.DateTimeFormatter}, such as {@code MM/dd/yyyy}
     */
    public CountSpec dateFormat(String column, String pattern) {
        Map<String, String> all = new LinkedHashMap<>(fields.dateFormats);
        all.put(column, pattern);
        return changed(next -> next.dateFormats = all);
    }

    /** Makes a separate analysis of each combination of these columns' labels. */
    public CountSpec by(String... columns) {
        return changed(next -> next.by = List.of(columns));
    }

    /** Scores and permutes within each combination of these columns' labels. Regressions take them as factors, or with an {@link #event} as Cox's strata. */
    public CountSpec strata(String... columns) {
        return changed(next -> next.strata = List.of(columns));
    }

    /**
     * Bins the values into intervals {@code [a, b)}, of which the lowest and the highest have no outer bound.
     *
     * @throws InputException unless there is at least one point, and the points are finite and ascending
     */
    public CountSpec cuts(double... points) {
        return cuts(Cuts.at(points));
    }

    /** Bins the values at these cuts, which say at which end the intervals are closed. */
    public CountSpec cuts(Cuts cuts) {
        return binning(new Binning.AtCuts(cuts));
    }

    /**
     * Bins each value column into about equally filled intervals. Equal values are never parted, so there may be fewer.
     *
     * @throws InputException unless 2 to 10,000 intervals are asked for
     */
    public CountSpec quantileCuts(int intervals) {
        return binning(new Binning.Quantiles(intervals, Cuts.Closed.LEFT));
    }

    /**
     * Takes the values as labels in this order, lowest first. Any other label is a bad row.
     *
     * @throws InputException if a label is given twice
     */
    public CountSpec levels(String... labels) {
        return binning(new Binning.Named(List.of(labels)));
    }

    /** Keeps only these groups, in this order. By default all are kept, in the order of their numbers, intervals or text. */
    public CountSpec groups(String... labels) {
        return changed(next -> next.groups = List.of(labels));
    }

    /** Names further texts or codes that mean missing: in any column, or as {@code "column=code"} in one. Such rows are excluded and counted. */
    public CountSpec missing(String... codes) {
        return changed(next -> next.missing = List.of(codes));
    }

    /** Replaces the codes of one column by labels, which keep the order of the codes. Other methods take either. Each column needs a call of its own. */
    public CountSpec labels(String column, Map<String, String> byCode) {
        return changed(next -> next.labels = fields.labels.with(column, byCode));
    }

    /** Excludes and counts the rows that cannot be read. By default the first one is an error. */
    public CountSpec skippingBadRows() {
        return changed(next -> next.onBad = RowRules.OnBad.SKIP);
    }

    /**
     * Says how numbers in text columns are written, where {@code 1,500} could be read two ways.
     *
     * @param mark a point or a comma
     * @throws InputException for any other
     */
    public CountSpec decimalMark(char mark) {
        if (mark != '.' && mark != ',') {
            throw InputException.of("{decimal} must be . or ,");
        }
        return changed(next -> next.numberStyle = mark == '.' ? NumberStyle.POINT : NumberStyle.COMMA);
    }

    /**
     * Makes levels in any of the ways.
     *
     * @hidden
     */
    @Internal
    public CountSpec binning(Binning binning) {
        return changed(next -> next.binning = binning);
    }

    /**
     * Says whether the input is a wide table, and names any ends of intervals, whose closed end may be a default.
     *
     * @hidden
     */
    @Internal
    public CountSpec layout(boolean wide, ValueColumns.@Nullable Bounds bounds) {
        return changed(next -> next.wide = wide).changed(next -> next.bounds = bounds);
    }

    /**
     * The job that counts a source, so that its tables can be saved.
     *
     * @hidden
     */
    @Internal
    public CountJob job(Source source) {
        return new CountJob(source, selection().with(RowGrouping.Use.SAVING));
    }

    /** A DataFrame as the source of these counts. */
    Source source(Dataset<?> records) {
        if (fields.values.isEmpty() && fields.bounds == null) {
            throw InputException.of("No value column is named. Call {value}.");
        }
        return new Source(new Source.Frame(records.toDF()), fields.where, fields.readOptions())
                .preparedBy(fields.preparation);
    }

    /** A DataFrame as the source of counts that make no sense without groups. */
    Source groupedSource(Dataset<?> records) {
        if (!hasGroup()) {
            throw InputException.of("No group column is named. Start with CountSpec.group(...).");
        }
        return source(records);
    }

    boolean hasGroup() {
        return fields.group != null;
    }

    /** The value columns, as the responses of one record. */
    List<String> responses() {
        return fields.responses();
    }

    /**
     * The selection in which each value column is an analysis of its own.
     *
     * @hidden
     */
    @Internal
    public Selection selection() {
        return fields.selection();
    }

    /** The selection in which a record's values are counted together. */
    Selection selection(ValueColumns responses) {
        return fields.selection(responses);
    }

    /** The selection of a regression. */
    Selection selection(RowGrouping.Covariates covariates) {
        return fields.selection(covariates);
    }

    private CountSpec changed(Consumer<CountFields> change) {
        return new CountSpec(fields.with(change));
    }
}
