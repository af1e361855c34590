package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.RunRecord;
import io.binrank.internal.report.Report;
import io.binrank.internal.source.InputFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Runs one command line: dispatches it, prints the result, and turns each kind of failure into an exit status. */
@Internal
public final class CommandRunner {
    private static final int BAD_INPUT = 2;
    private static final int FAILED = 1;

    private final Writer out;
    private final Secrets secrets = new Secrets();
    private final Terminal terminal;

    /** A runner for one command. Progress is drawn on {@code err} only if that is an interactive terminal. */
    public CommandRunner(OutputStream out, PrintStream err, boolean interactive) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        terminal = new Terminal(err, interactive, secrets, System::nanoTime);
    }

    /** Runs the command, and returns its exit status. */
    public int run(List<String> arguments) {
        secrets.collect(arguments);
        try {
            dispatch(arguments);
            out.flush();
            return 0;
        } catch (InputException e) {
            terminal.println("binrank: " + e.unworded().in(FlagVocabulary.INSTANCE));
            return BAD_INPUT;
        } catch (ParameterException e) {
            terminal.println("binrank: " + Commands.usageError(e));
            return BAD_INPUT;
        } catch (IOException e) {
            terminal.println("binrank: The result could not be written: " + e.getMessage());
            return FAILED;
        } catch (OutOfMemoryError e) {
            terminal.println("binrank: The driver ran out of memory. Give it more, with BINRANK_OPTS=-Xmx4g or "
                    + "spark-submit --driver-memory 4g.");
            return FAILED;
        } catch (Exception | LinkageError e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            terminal.println("binrank: The run failed. " + trace.toString().stripTrailing());
            return FAILED;
        }
    }

    private void dispatch(List<String> arguments) throws IOException {
        if (arguments.isEmpty()) {
            throw InputException.of("No command is given.\n\n%s", Commands.USAGE.stripTrailing());
        }
        if (arguments.stream().anyMatch(argument -> argument.contains("\ufffd"))) {
            throw InputException.of(
                    "An argument has characters that this locale cannot decode. Set LC_ALL=C.UTF-8, or put it in a job file.");
        }
        List<String> rest = arguments.subList(1, arguments.size());
        switch (arguments.get(0)) {
            case "-h", "--help", "help" -> {
                if (rest.isEmpty()) {
                    out.write(Commands.USAGE);
                } else {
                    dispatch(List.of(rest.get(0), "--help"));
                }
            }
            case "--version" -> out.write("binrank " + RunRecord.VERSION + "\n");
            case "completion" -> out.write(Commands.completion());
            case "run" -> runJobFile(rest);
            default -> execute(arguments.get(0), rest, files -> {});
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
        JobFile job = new JobFile(
                arguments.get(0),
                ExecutionContext::submittedHadoopConfiguration,
                warning -> terminal.println("warning: " + warning));
        List<String> expanded = job.arguments(arguments.subList(1, arguments.size()));
        secrets.collect(expanded);
        execute(expanded.get(0), expanded.subList(1, expanded.size()), job::compareInputs);
    }

    private void execute(String name, List<String> arguments, Consumer<List<InputFile>> filesRead) throws IOException {
        // Hadoop's classes and their logging take as long to load as the flags do, so another thread loads them
        // meanwhile.
        CompletableFuture<Integer> hadoopLoaded = CompletableFuture.supplyAsync(
                () -> ExecutionContext.submittedHadoopConfiguration().size());
        CommandLine parser = Commands.parser(name);
        if (parser.parseArgs(arguments.toArray(String[]::new)).isUsageHelpRequested()) {
            out.write(parser.getUsageMessage(CommandLine.Help.Ansi.OFF));
            return;
        }
        Invocation invocation = new Invocation(name, parser, secrets);
        hadoopLoaded.exceptionally(leftToTheRun -> 0).join();
        ExecutionFlags flags = invocation.flags();
        try (ExecutionContext context = new ExecutionContext(
                flags.master,
                flags.settings,
                terminal,
                FlagVocabulary.INSTANCE,
                note -> terminal.println("note: " + note))) {
            Report report = invocation.run(context);
            filesRead.accept(context.filesRead());
            report.warnings().forEach(warning -> terminal.println("warning: " + warning));
            terminal.clearProgress();
            if (flags.json) {
                report.json(out, false);
            } else {
                out.write(report.text());
            }
            out.flush();
        }
    }
}
