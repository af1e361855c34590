package io.binrank.internal.cli.flags;

import io.binrank.Internal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that every command has. */
@Internal
public final class ExecutionFlags {
    @Option(names = "--json", description = "Print the result as JSON.")
    public boolean json;

    @Option(
            names = "--output",
            paramLabel = "DIR",
            description = "Write the result's files into this folder, on any Hadoop path.")
    public @Nullable String output;

    @Option(names = "--overwrite", description = "Replace a result that is in --output, once the new one is complete.")
    public boolean overwrite;

    @Option(names = "--master", paramLabel = "URL", description = "Run on this Spark master, such as local[4].")
    public @Nullable String master;

    @Option(names = "--conf", paramLabel = "K=V", description = "A Spark setting.")
    public Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** Whether the caller gets the result's files even without an output folder, as the Python and R packages do. */
    public boolean returnsFiles;

    boolean keepsFiles() {
        return output != null || returnsFiles;
    }
}
