package io.binrank.api;

import io.binrank.InputException;
import io.binrank.Notice;
import io.binrank.internal.report.Caller;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.source.cell.Labels;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** What a command found. Each table has the columns of the output folder's file of that name. */
public class Results {
    private final SparkSession spark;
    private final Report report;

    Results(SparkSession spark, Report report) {
        this.spark = spark;
        this.report = report;
    }

    /** A row for each test of each analysis: the table {@code results}. */
    public Dataset<Row> tests() {
        return table("results");
    }

    /**
     * The table {@code results}, {@code estimates}, {@code pairs}, {@code counts}, {@code null-distribution} or, of {@code hazards},
     * {@code coefficients}.
     *
     * @throws InputException if the command has no such table
     */
    public Dataset<Row> table(String name) {
        Map<String, TidyTable<?>> tables = report.tables();
        TidyTable<?> table = tables.get(name);
        if (table == null) {
            throw InputException.of(
                    "This result has no table %s. It has %s.",
                    Labels.quote(name), tables.isEmpty() ? "none" : String.join(", ", tables.keySet()));
        }
        StructType schema = new StructType();
        for (TidyTable.Column field : table.columns()) {
            schema = schema.add(
                    field.name(),
                    switch (field.type()) {
                        case TEXT -> DataTypes.StringType;
                        case NUMBER -> DataTypes.DoubleType;
                        case INTEGER -> DataTypes.LongType;
                    });
        }
        return spark.createDataFrame(
                table.typedRows().map(row -> RowFactory.create(row.toArray())).toList(), schema);
    }

    /** What the command line would print. */
    public String text() {
        return report.text();
    }

    /** The whole result, as {@code result.json} holds it. */
    public String json() {
        return jsonOf(report);
    }

    /** How many rows were left out, by reason. It is empty if any counts are suppressed, since the rows would reveal them. */
    public Optional<Map<String, Long>> excludedRows() {
        return report.rows().map(rows -> Collections.unmodifiableMap(rows.excluded()));
    }

    /** The notes and warnings that the command line would put on standard error. */
    public List<String> warnings() {
        Caller caller = report.caller();
        return Stream.concat(
                        caller.notes().stream().map(note -> note.in(caller.vocabulary())), report.warnings().stream())
                .toList();
    }

    /** Each distinct note and warning of the run, with its code. */
    public List<Notice> notices() {
        return report.notices().toList();
    }

    static String jsonOf(Report report) {
        StringWriter json = new StringWriter();
        try {
            report.json(json, true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return json.toString();
    }
}
