package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.cli.flags.Commands;
import io.binrank.internal.cli.flags.ExecutionFlags;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.RunRecord;
import io.binrank.internal.job.Submission;
import io.binrank.internal.report.Report;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.io.function.IOConsumer;
import picocli.CommandLine;

/** Runs one command line: dispatches it, prints the result, and turns each kind of failure into an exit status. */
@Internal
public final class CommandRunner {
    private final Writer out;
    private final Secrets secrets = new Secrets();
    private final Terminal terminal;
    private final List<Message> onJobFile = new ArrayList<>();
    private String failure = "";
    private boolean ranCommand;

    /** A runner for one command. Progress is drawn on {@code err} only if that is an interactive terminal. */
    public CommandRunner(OutputStream out, PrintStream err, boolean interactive) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        terminal = new Terminal(err, interactive, secrets, System::nanoTime);
    }

    /** A runner on this process's own output. */
    @SuppressWarnings("SystemConsoleNull")
    public static CommandRunner onStandardStreams() {
        // The launcher knows whether standard error is a terminal. Java knows only whether input and output both are,
        // and from 22 on may have a console even if they are not.
        boolean interactive = Boolean.getBoolean("binrank.terminal")
                || (Runtime.version().feature() < 22 && System.console() != null);
        return new CommandRunner(
                new FileOutputStream(FileDescriptor.out),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8),
                interactive);
    }

    /** Runs the command, and returns its exit status. */
    public int run(List<String> arguments) {
        secrets.collect(arguments);
        try {
            dispatch(arguments);
            out.flush();
            if (!ranCommand && Submission.isYarnDriver()) {
                // Even the help is an application there.
                inContext(new ExecutionFlags(), context -> {});
            }
            return 0;
        } catch (Exception | LinkageError | OutOfMemoryError e) {
            Failure failed = Failure.of(e, FlagVocabulary.INSTANCE, secrets);
            failure = "binrank: " + failed.message();
            terminal.println(failure);
            return failed.status();
        }
    }

    /** What a failed run has printed last, without any secret. */
    public String failure() {
        return failure;
    }

    private void dispatch(List<String> arguments) throws IOException {
        if (arguments.isEmpty()) {
            throw InputException.of(
                    "No command is given.\n\n%s", Commands.usage().stripTrailing());
        }
        if (arguments.stream().anyMatch(argument -> argument.contains("\ufffd"))) {
            throw InputException.of(
                    "An argument has characters that this locale cannot decode. Set LC_ALL=C.UTF-8, or put it in a job file.");
        }
        List<String> rest = arguments.subList(1, arguments.size());
        switch (arguments.get(0)) {
            case "-h", "--help", "help" -> {
                if (rest.isEmpty()) {
                    out.write(Commands.usage());
                } else {
                    dispatch(List.of(rest.get(0), "--help"));
                }
            }
            case "--version" -> out.write("binrank " + RunRecord.VERSION + "\n");
            case "completion" -> out.write(Commands.completion());
            case ClientProcess.COMMAND -> ClientProcess.serve(rest);
            case "run" -> runJobFile(rest);
            default -> execute(arguments.get(0), rest, RecordedInputs.NONE);
        }
    }

    private void runJobFile(List<String> arguments) throws IOException {
        if (arguments.contains("--help") || arguments.contains("-h")) {
            out.write(Commands.RUN_USAGE);
            return;
        }
        if (arguments.isEmpty() || arguments.get(0).startsWith("-")) {
            throw InputException.of("run needs a job file first, as in: binrank run jobs/blood-lead.conf --json");
        }
        JobFile job = new JobFile(arguments.get(0), ExecutionContext::submittedHadoopConfiguration, warning -> {
            onJobFile.add(warning);
            terminal.println("warning: " + warning);
        });
        List<String> expanded = job.arguments(arguments.subList(1, arguments.size()));
        secrets.collect(expanded);
        execute(expanded.get(0), expanded.subList(1, expanded.size()), job.recordedInputs(arguments));
    }

    private void execute(String name, List<String> arguments, RecordedInputs recorded) throws IOException {
        CompletableFuture<Integer> hadoopLoaded = loadHadoop();
        CommandLine parser = Commands.parser(name);
        if (parser.parseArgs(arguments.toArray(String[]::new)).isUsageHelpRequested()) {
            out.write(parser.getUsageMessage(CommandLine.Help.Ansi.OFF));
            return;
        }
        ShippedFiles.locateAmong(parser);
        Invocation invocation = new Invocation(name, parser, secrets, /* returnsFiles= */ false);
        hadoopLoaded.join();
        ExecutionFlags flags = invocation.flags();
        inContext(flags, context -> {
            context.tables().repeat(recorded.versions());
            context.warnOf(() -> Lists.concat(onJobFile, recorded.differences(context)));
            Report report = invocation.run(context);
            recorded.differences(context).forEach(warning -> terminal.println("warning: " + warning));
            report.warnings().forEach(warning -> terminal.println("warning: " + warning));
            terminal.clearProgress();
            if (flags.json) {
                report.json(out, false);
            } else {
                out.write(report.text());
            }
            out.flush();
        });
    }

    /** Has another thread load Hadoop's classes and their logging, which take as long as those of the flags. */
    static CompletableFuture<Integer> loadHadoop() {
        return CompletableFuture.supplyAsync(
                        () -> ExecutionContext.submittedHadoopConfiguration().size())
                .exceptionally(leftToTheRun -> 0);
    }

    private void inContext(ExecutionFlags flags, IOConsumer<ExecutionContext> work) throws IOException {
        ranCommand = true;
        try (ExecutionContext context = new ExecutionContext(
                flags.master,
                flags.settings,
                terminal,
                FlagVocabulary.INSTANCE,
                note -> terminal.println("note: " + note))) {
            context.register();
            work.accept(context);
            context.succeeded();
        }
    }
}
