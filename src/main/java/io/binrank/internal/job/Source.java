package io.binrank.internal.job;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.ReadOptions;
import java.io.File;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Where the rows come from: paths, a DataFrame, a table of the catalog, a query, or a Spark source that its options describe. */
@Internal
public record Source(
        List<String> paths,
        @Nullable Dataset<Row> records,
        @Nullable String table,
        @Nullable String sql,
        @Nullable String where,
        boolean wide,
        ReadOptions options) {

    /** Checks that there is exactly one kind of source. */
    public Source {
        int kinds = (paths.isEmpty() ? 0 : 1) + (table == null ? 0 : 1) + (sql == null ? 0 : 1);
        if (records != null && (kinds > 0 || options.format() != null)) {
            throw InputException.of(
                    "The DataFrame is the whole input. Drop the paths, {table}, {sql} and {input-format}.");
        }
        if (kinds > 1) {
            throw InputException.of("Files, {table} and {sql} each name the whole input. Give one of them.");
        }
        if (records == null
                && kinds == 0
                && (options.format() == null
                        || FileFormat.named(options.format()).isPresent())) {
            throw InputException.of(
                    "There is no input. Name a file, folder or glob, or use {table}, {sql} or {input-format=jdbc}.");
        }
    }

    /** The name of a Spark source that is none of binrank's file formats, if that is what is asked for. */
    @Nullable
    String sparkFormat() {
        return options.format() != null && FileFormat.named(options.format()).isEmpty() ? options.format() : null;
    }

    /** The paths that are files, and not names that a Spark source reads in its own way. */
    List<String> files() {
        return sparkFormat() == null
                ? paths
                : paths.stream()
                        .filter(path -> path.contains(":/") || new File(path).exists())
                        .toList();
    }
}
