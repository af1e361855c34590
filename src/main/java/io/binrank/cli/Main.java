package io.binrank.cli;

import io.binrank.Internal;
import io.binrank.internal.cli.CommandRunner;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The entry point. It exits with 0 when done, 2 for bad usage or input, and 1 for anything else. */
public final class Main {
    private Main() {}

    /** Runs a command. On success it returns, since YARN takes any call of {@code System.exit} for a failure. */
    @SuppressWarnings("SystemConsoleNull")
    public static void main(String[] arguments) {
        // The launcher knows whether standard error is a terminal. Java knows only whether input and output both are.
        boolean interactive = Boolean.getBoolean("binrank.terminal") || System.console() != null;
        PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
        int status =
                new CommandRunner(new FileOutputStream(FileDescriptor.out), err, interactive).run(List.of(arguments));
        if (status != 0) {
            System.exit(status);
        }
    }

    /**
     * Runs a command in this JVM, and returns its exit status.
     *
     * @hidden
     */
    @Internal
    public static int run(List<String> arguments, OutputStream out, PrintStream err) {
        return new CommandRunner(out, err, false).run(arguments);
    }
}
