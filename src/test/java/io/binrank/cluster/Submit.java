package io.binrank.cluster;

import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Path;

/** The real spark-submit, through scripts/cluster. */
final class Submit {
    static final Path JAR = Path.of("target/binrank.jar").toAbsolutePath();

    private Submit() {}

    /** The process, for Spark 3 or 4. */
    static ProcessBuilder command(int spark, Object... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                Run.words("scripts/cluster submit --conf spark.ui.enabled=false", Run.words(arguments)));
        builder.environment().put("SPARK", Integer.toString(spark));
        return builder;
    }

    static Run run(int spark, Object... arguments) throws IOException, InterruptedException {
        return Run.ofProcess(command(spark, arguments));
    }
}
