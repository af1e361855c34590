package io.binrank.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.internal.Futures;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.FileUtils;

/**
 * The JVM that a client starts for one request, which comes as a line on standard input. The client has made a private folder, and the parts of the answer go into its {@code answer}.
 * When standard input ends, the client has been interrupted or has died. This JVM then deletes the folder, and stops.
 */
final class ClientProcess {
    /** The first argument of such a JVM. The next are the folder, and the class archive to make if it is missing. */
    static final String COMMAND = "--serve-client";

    private static final Duration ARCHIVE_KEPT = Duration.ofDays(30);

    private ClientProcess() {}

    static void serve(List<String> arguments) throws IOException {
        File folder = new File(arguments.isEmpty() ? "" : arguments.get(0));
        if (!folder.getName().startsWith("binrank-call-")) {
            // The folder may get deleted, so it must be no folder of the user's.
            throw InputException.of("%s is for the Python and R packages alone. See binrank --help.", COMMAND);
        }
        CompletableFuture<String> line = new CompletableFuture<>();
        Thread watcher = new Thread(() -> watch(line, folder));
        watcher.setDaemon(true);
        watcher.start();

        Path archive = arguments.size() > 1 ? Path.of(arguments.get(1)) : null;
        Process archiving = archive == null ? null : startArchiving(folder);
        try {
            answer(Futures.await(line), folder.toPath().resolve("answer"));
        } finally {
            FileUtils.listFiles(folder, new String[] {"binrank-frame"}, false).forEach(FileUtils::deleteQuietly);
        }
        if (archive != null && archiving != null) {
            archiving.onExit().join();
            keep(folder.toPath().resolve("new.jsa"), archive);
        }
        // A thread that is blocked on standard input would delay the JVM's exit by a third of a second.
        // Where a read cannot be interrupted, the attempt itself blocks, so another thread makes it.
        CompletableFuture.runAsync(watcher::interrupt)
                .completeOnTimeout(null, 100, TimeUnit.MILLISECONDS)
                .join();
        Runtime.getRuntime().halt(0);
    }

    static void answer(String request, Path folder) throws IOException {
        Files.createDirectories(folder);
        ClientCall.answer(ClientRequest.of(request), null, (name, content) -> {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(folder.resolve(name)))) {
                content.write(out);
            }
        });
    }

    /** Reads standard input through its channel, which can be interrupted. A Reader on that channel would wait for a full buffer. */
    private static void watch(CompletableFuture<String> request, File folder) {
        InputStream in =
                new BufferedInputStream(Channels.newInputStream(new FileInputStream(FileDescriptor.in).getChannel()));
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try {
            for (int next = in.read(); next >= 0; next = in.read()) {
                line.write(next);
                if (next == '\n') {
                    request.complete(line.toString(UTF_8));
                }
            }
        } catch (ClosedByInterruptException answered) {
            return;
        } catch (IOException sameAsTheEnd) {
            // The client is gone in either case.
        }
        ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
        FileUtils.deleteQuietly(folder);
        Runtime.getRuntime().halt(1);
    }

    /** Starts a JVM like this one that archives the classes of the usual runs, which saves a second at each later start. */
    private static Process startArchiving(File folder) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of(
                "-XX:ArchiveClassesAtExit=" + new File(folder, "new.jsa"),
                "-cp",
                System.getProperty("java.class.path"),
                ClassArchiveWarmup.class.getName(),
                Files.createDirectory(folder.toPath().resolve("warm-up")).toString(),
                ClassArchiveWarmup.FOR_CLIENTS));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    /** Puts an archive in its place, and deletes old ones. If none could be made, an empty one keeps that from being tried at every start. */
    private static void keep(Path made, Path archive) {
        try {
            Path folder = requireNonNull(archive.getParent());
            Path beside = Files.createTempFile(folder, "binrank-", ".jsa");
            if (Files.exists(made)) {
                Files.move(made, beside, StandardCopyOption.REPLACE_EXISTING);
            }
            Files.move(beside, archive, StandardCopyOption.ATOMIC_MOVE);
            FileUtils.listFiles(folder.toFile(), new String[] {"jsa"}, false).stream()
                    .filter(file -> file.getName().startsWith("binrank-")
                            && FileUtils.isFileOlder(file, Instant.now().minus(ARCHIVE_KEPT)))
                    .forEach(FileUtils::deleteQuietly);
        } catch (IOException | UncheckedIOException onlySavesTime) {
            // The answer is complete without it.
        }
    }
}
