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

    Invocation(String name, CommandLine parser, Secrets secrets) {
        this.name = name;
        this.parser = parser;
        this.secrets = secrets;
        job = parser.<CommandFlags>getCommand().job();
        flags = mixin(parser, ExecutionFlags.class).orElseThrow();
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
        ExecutionFlags flags = mixin(parser, ExecutionFlags.class).orElseThrow();
        InputFlags input = mixin(parser, InputFlags.class)
                .orElseThrow(() -> InputException.of("%s reads no records. Run it from the command line.", name));
        if (flags.master != null || !flags.settings.isEmpty()) {
            throw InputException.of("--master and --conf do not apply to a DataFrame. Set them on its session.");
        }
        input.records = records;
        Secrets secrets = new Secrets();
        secrets.collect(arguments);
        try (ExecutionContext context = ExecutionContext.ofSession(records.sparkSession(), FlagVocabulary.INSTANCE)) {
            return new Invocation(name, parser, secrets).run(context);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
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

    /** Does the work, and publishes the output folder if one is asked for. */
    Report run(ExecutionContext context) throws IOException {
        if (flags.output == null) {
            return job.run(context).presented(presentation);
        }
        OutputFolder destination = OutputFolder.prepare(flags.output, flags.overwrite, job.inputs(), context.hadoop());
        RunRecord record = new ResolvedOptions(name, parser, secrets, context.hadoop()).newRecord();
        Report report = job.run(context).presented(presentation);
        destination.publish(record.filesOf(report, context));
        return report;
    }
}
