package io.binrank.api;

import io.binrank.InputException;
import io.binrank.internal.cli.FlagVocabulary;
import io.binrank.internal.cli.Invocation;
import io.binrank.internal.report.Report;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;

/**
 * Runs a command on the rows of a DataFrame, with the flags of the command line. The DataFrame's session does the work,
 * and is neither reconfigured nor stopped.
 *
 * <pre>{@code
 * Dataset<Row> tests = Binrank.run(records, "compare", "--group=race", "--value=lead", "--by=county").tests();
 * }</pre>
 */
public final class Binrank {
    private Binrank() {}

    /**
     * Runs {@code compare}, {@code spread}, {@code paired}, {@code hazards} or {@code count}, and waits for its end.
     *
     * @param arguments the command, then its flags
     * @throws io.binrank.InputException for bad usage or input, with the command line's message
     * @throws java.io.UncheckedIOException if {@code --output} cannot be written
     */
    public static Results run(Dataset<?> records, String... arguments) {
        return run(records, List.of(arguments));
    }

    /** Like {@link #run(Dataset, String...)}, for callers such as PySpark that pass a list more easily. */
    public static Results run(Dataset<?> records, List<String> arguments) {
        List<String> notes = new ArrayList<>();
        Report report;
        try {
            report = Invocation.runOn(records.toDF(), arguments, notes::add);
        } catch (InputException e) {
            throw e.in(FlagVocabulary.INSTANCE);
        }
        notes.addAll(report.warnings());
        return new Results(records.sparkSession(), report, notes);
    }
}
