package io.binrank.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.binrank.Internal;
import io.binrank.Notice;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.row.RowAccount;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The result of a run, in every form that it is shown in. */
@Internal
public interface Report {
    /** Who the report is for. */
    Caller caller();

    /** The warnings of all analyses. */
    Stream<Message> unworded();

    /** The run's notes and warnings, each once. */
    default Stream<Notice> notices() {
        return caller().notices(unworded(), isSuppressed());
    }

    /** Text for a person. */
    String text();

    /** Writes the JSON result. Unless it is to be {@code complete}, large tables and matrices are left out. */
    void json(Writer out, boolean complete) throws IOException;

    /** The warnings as sentences for standard error. */
    default List<String> warnings() {
        return Stream.concat(
                        unworded().map(warning -> warning.in(caller().vocabulary())), caller().warningsOnRows(false))
                .toList();
    }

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

    /** A copy with another presentation, if the report has a page of analyses. */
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
