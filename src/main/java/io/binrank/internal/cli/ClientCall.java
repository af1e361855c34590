package io.binrank.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.cli.flags.Commands;
import io.binrank.internal.cli.flags.ExecutionFlags;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.RunRecord;
import io.binrank.internal.job.output.OutputFolder;
import io.binrank.internal.permutation.work.Progress;
import io.binrank.internal.report.Caller;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.source.file.Locations;
import java.io.BufferedWriter;
import java.io.File;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * Answers one {@link ClientRequest} with named parts. {@code reply} is JSON with a {@code status}, which is the command line's, and then a {@code message} or the result.
 * Each {@code table-NAME} is a typed table in JSON, and each {@code file-NAME} a file of the output folder.
 */
final class ClientCall {
    /** Takes the parts of an answer. A part that comes again replaces the earlier one. */
    @FunctionalInterface
    interface Parts {
        void add(String name, Report.Content content) throws IOException;
    }

    private final ClientRequest request;
    private final Parts parts;
    private final Secrets secrets = new Secrets();
    private final Json reply = new Json().put("status", 0);

    private ClientCall(ClientRequest request, Parts parts) {
        this.request = request;
        this.parts = parts;
    }

    /** Answers in this JVM, or in the session that has the request's view. */
    static void answer(ClientRequest request, @Nullable SparkSession session, Parts parts) throws IOException {
        ClientCall call = new ClientCall(request, parts);
        try {
            call.act(session);
            parts.add("reply", content(call.reply));
        } catch (Exception | LinkageError | OutOfMemoryError e) {
            Failure failure = Failure.of(e, request.language(), call.secrets);
            parts.add(
                    "reply", content(new Json().put("status", failure.status()).put("message", failure.message())));
        }
    }

    private void act(@Nullable SparkSession session) throws IOException {
        if (!request.version().equals(RunRecord.VERSION)) {
            throw InputException.of(
                    "The package is of binrank %s, but the session has the jar of %s. Use the same release for both.",
                    request.version(), RunRecord.VERSION);
        }
        switch (request.action()) {
            case CALL -> call(session);
            case SAVE -> save();
            case PLAN -> reply.put("plan", ServerCounts.plan(request));
            case DESCRIBE -> reply.put("described", ClientOptions.described());
            case CANCEL -> ClientSource.cancel(request.id());
        }
    }

    private void call(@Nullable SparkSession session) throws IOException {
        List<Message> warnings = new ArrayList<>();
        JobFile job = request.command().equals("run")
                ? new JobFile(request.job(), ExecutionContext::submittedHadoopConfiguration, warnings::add)
                : null;
        String command = job == null ? request.command() : job.command();
        CompletableFuture<Integer> hadoopLoaded =
                session == null ? CommandRunner.loadHadoop() : CompletableFuture.completedFuture(0);
        CommandLine parser = Commands.parser(command);
        // A path that starts with a dash would be taken for a flag.
        List<String> given = Lists.concat(
                request.input().stream()
                        .map(path -> path.startsWith("-") ? "./" + path : path)
                        .toList(),
                ClientOptions.flags(parser, request.options()));
        secrets.collect(given);
        hadoopLoaded.join();
        ClientFrames frames =
                new ClientFrames(job == null ? Lists.concat(List.of(command), given) : job.arguments(given));
        warnings.addAll(frames.warnings());
        List<String> arguments = frames.withZone();
        secrets.collect(arguments);
        RecordedInputs recorded = job == null ? RecordedInputs.NONE : job.recordedInputs(given);

        parser.parseArgs(arguments.stream().skip(1).toArray(String[]::new));
        if (session != null) {
            // Records that are given replace a job file's input.
            parser.getCommandSpec().positionalParameters().forEach(paths -> paths.setValue(List.of()));
            Invocation.readFrom(session.table(request.view()), parser);
        }
        Invocation invocation = new Invocation(command, parser, secrets, /* returnsFiles= */ true);
        ExecutionFlags flags = invocation.flags();
        try (ExecutionContext context = session != null
                ? ExecutionContext.ofSession(session, request.language())
                : new ExecutionContext(flags.master, flags.settings, Progress.SILENT, request.language(), note -> {})) {
            context.tables().repeat(recorded.versions());
            context.warnOf(() -> Lists.concat(warnings, recorded.differences(context)));
            send(invocation.withFiles(context));
            context.succeeded();
        }
        reply.put("command", command)
                .put(
                        "input",
                        invocation.inputs().stream()
                                .filter(path -> !Locations.isFrame(path) && !path.contains(":/"))
                                .map(path -> new File(path).getAbsolutePath()));
    }

    private void send(Invocation.Outcome outcome) throws IOException {
        Report report = outcome.report();
        for (Map.Entry<String, Report.Content> file : outcome.files().entrySet()) {
            parts.add("file-" + file.getKey(), file.getValue());
        }
        for (Map.Entry<String, TidyTable<?>> table : report.tables().entrySet()) {
            parts.add("table-" + table.getKey(), content(json(table.getValue())));
        }
        reply.put("text", report.text())
                .put(
                        "notices",
                        report.notices()
                                .map(notice -> Caller.json(notice).put("text", secrets.redact(notice.text())))
                                .toList());
    }

    private static Json json(TidyTable<?> table) {
        List<List<@Nullable Object>> rows = table.typedRows().toList();
        return new Json()
                .put("columns", table.columns().stream().map(TidyTable.Column::name))
                .put("types", table.columns().stream().map(column -> Phrases.key(column.type())))
                .put(
                        "values",
                        IntStream.range(0, table.columns().size())
                                .mapToObj(c ->
                                        rows.stream().map(row -> row.get(c)).toList()));
    }

    private void save() throws IOException {
        ExecutionFlags flags = new ExecutionFlags();
        new CommandLine(flags)
                .setExpandAtFiles(false)
                .parseArgs(ClientOptions.flags(Commands.parser("count"), request.options())
                        .toArray(String[]::new));
        Map<String, Report.Content> files = new TreeMap<>();
        try (Stream<Path> own = Files.list(Path.of(request.job()))) {
            own.forEach(file -> files.put(file.getFileName().toString(), out -> Files.copy(file, out)));
        }
        OutputFolder.prepare(
                        requireNonNull(flags.output),
                        flags.overwrite,
                        request.input().stream()
                                .filter(path -> new File(path).exists())
                                .toList(),
                        ExecutionContext.submittedHadoopConfiguration())
                .publish(files);
    }

    private static Report.Content content(Json json) {
        return out -> json.write(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
    }
}
