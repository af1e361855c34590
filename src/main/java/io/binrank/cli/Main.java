package io.binrank.cli;

import io.binrank.Internal;
import io.binrank.internal.cli.CommandRunner;
import io.binrank.internal.job.Submission;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;

/** The entry point. It exits with 0 when done, 2 for bad usage or input, and 1 for anything else. */
public final class Main {
    // This class alone is compiled for Java 8, and must load no other before it has checked the version.
    private static final int OLDEST_JAVA = 17;

    private Main() {}

    /** Runs a command. On success it returns, since YARN takes any call of {@code System.exit} for a failure. */
    public static void main(String[] arguments) {
        String java = System.getProperty("java.specification.version").replaceFirst("^1\\.", "");
        if (Integer.parseInt(java) < OLDEST_JAVA) {
            String message = "binrank: Java " + java + " is too old. Install Java 17 or later, or set JAVA_HOME to it.";
            System.err.println(message);
            fail(1, message);
        }
        if (Main.class.getResource("/org/apache/spark/sql/SparkSession.class") == null) {
            String message = "binrank: Spark is not on the class path, so java -jar cannot run this jar."
                    + " Start it with scripts/binrank, or with spark-submit binrank.jar.";
            System.err.println(message);
            fail(1, message);
        }
        CommandRunner runner = CommandRunner.onStandardStreams();
        int status = runner.run(Arrays.asList(arguments));
        if (status != 0) {
            fail(status, runner.failure());
        }
    }

    /** YARN's diagnostics show what a driver throws, and nothing that it prints. */
    private static void fail(int status, String message) {
        if (System.getProperty(Submission.YARN_PROPERTY) == null) {
            System.exit(status);
        }
        RuntimeException failure = new RuntimeException(message);
        failure.setStackTrace(new StackTraceElement[0]);
        throw failure;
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
