package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.cli.flags.CommandFlags;
import io.binrank.internal.cli.flags.Commands;
import io.binrank.internal.cli.flags.ExecutionFlags;
import io.binrank.internal.cli.flags.InputFlags;
import io.binrank.internal.cli.flags.PresentationFlags;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Job;
import io.binrank.internal.job.RunRecord;
import io.binrank.internal.job.output.OutputFolder;
import io.binrank.internal.report.Presentation;
import io.binrank.internal.report.Report;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** A command whose flags have been parsed and checked. */
@Internal
public final class Invocation {
    private final String name;
    private final CommandLine parser;
    private final Secrets secrets;
    private final Job job;
    private final ExecutionFlags flags;
    private final Presentation presentation;

    /** Checks the flags. A caller that takes the result's files needs no output folder. */
    Invocation(String name, CommandLine parser, Secrets secrets, boolean returnsFiles) {
        this.name = name;
        this.parser = parser;
        this.secrets = secrets;
        flags = mixin(parser, ExecutionFlags.class).orElseThrow();
        flags.returnsFiles = returnsFiles;
        job = parser.<CommandFlags>getCommand().job();
        presentation = mixin(parser, PresentationFlags.class)
                .map(own -> own.presentation(flags))
                .orElse(Presentation.PLAIN);
    }

    /** Runs a command on a DataFrame, in that DataFrame's session. */
    public static Report runOn(Dataset<Row> records, List<String> arguments) {
        String name = arguments.isEmpty() ? "" : arguments.get(0);
        CommandLine parser = Commands.parser(name);
        try {
            parser.parseArgs(arguments.stream().skip(1).toArray(String[]::new));
        } catch (ParameterException e) {
            throw InputException.of("%s", Commands.usageError(e));
        }
        readFrom(records, parser);
        Secrets secrets = new Secrets();
        secrets.collect(arguments);
        try (ExecutionContext context = ExecutionContext.ofSession(records.sparkSession(), FlagVocabulary.INSTANCE)) {
            return new Invocation(name, parser, secrets, /* returnsFiles= */ false).run(context);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Makes a DataFrame the input of a parsed command, if that reads any. */
    static void readFrom(Dataset<Row> records, CommandLine parser) {
        requireNoSettings(mixin(parser, ExecutionFlags.class).orElseThrow());
        mixin(parser, InputFlags.class).ifPresent(input -> input.records = records);
    }

    static void requireNoSettings(ExecutionFlags flags) {
        if (flags.master != null || !flags.settings.isEmpty()) {
            throw InputException.of("{master} and {conf} do not apply to a DataFrame. Set them on its session.");
        }
    }

    private static <T> Optional<T> mixin(CommandLine parser, Class<T> type) {
        return parser.getCommandSpec().mixins().values().stream()
                .flatMap(one -> Stream.concat(Stream.of(one), one.mixins().values().stream()))
                .map(CommandLine.Model.CommandSpec::userObject)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }

    ExecutionFlags flags() {
        return flags;
    }

    /** The paths that the command reads. */
    List<String> inputs() {
        return job.inputs();
    }

    /** Does the work, and publishes the output folder if one is asked for. */
    Report run(ExecutionContext context) throws IOException {
        return flags.output == null
                ? job.run(context).presented(presentation)
                : withFiles(context).report();
    }

    /** A report, and the files of its output folder. */
    record Outcome(Report report, Map<String, Report.Content> files) {}

    /** Like {@link #run}, for a caller that also takes the files. */
    Outcome withFiles(ExecutionContext context) throws IOException {
        OutputFolder destination = flags.output == null
                ? null
                : OutputFolder.prepare(flags.output, flags.overwrite, job.inputs(), context.hadoop());
        RunRecord record = new ResolvedOptions(name, parser, secrets, context.hadoop()).newRecord();
        Report report = job.run(context).presented(presentation);
        Map<String, Report.Content> files = record.filesOf(report, context);
        if (destination != null) {
            destination.publish(files);
        }
        return new Outcome(report, files);
    }
}
