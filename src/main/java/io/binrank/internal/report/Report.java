package io.binrank.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.Internal;
import io.binrank.internal.aggregate.RowAccount;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The result of a run, in every form that it is shown in. */
@Internal
public interface Report {
    /** The version of the JSON result. It rises only if a key changes its meaning. */
    int FORMAT_VERSION = 1;

    /** Text for a person. */
    String text();

    /** Writes the JSON result. Unless it is to be {@code complete}, large tables and matrices are left out. */
    void json(Writer out, boolean complete) throws IOException;

    /** Sentences for standard error. */
    List<String> warnings();

    /** The files of the output folder by name, in the order of writing. The version of binrank is for the report to cite. */
    Map<String, Content> files(String version);

    /** The tables of the output folder, by the names of their files without the extension. */
    default Map<String, TidyTable<?>> tables() {
        return Map.of();
    }

    /** The row accounting; empty if no rows were read or it is withheld. */
    default Optional<RowAccount> rows() {
        return Optional.empty();
    }

    /** Whether any counts are withheld. If so, nothing else may state the size of the input. */
    default boolean isSuppressed() {
        return false;
    }

    /** The same result, presented otherwise if it has a page of analyses. */
    default Report presented(Presentation presentation) {
        return this;
    }

    /** The name of the file that records the run. */
    default String runFile() {
        return "run.json";
    }

    /** The bytes of a file, made as they are written. */
    @FunctionalInterface
    interface Content {
        /** Writes them to a stream, which the caller closes. */
        void write(OutputStream out) throws IOException;
    }

    /** The complete JSON result as a file. */
    default Content jsonFile() {
        return out -> json(new BufferedWriter(new OutputStreamWriter(out, UTF_8)), true);
    }
}
