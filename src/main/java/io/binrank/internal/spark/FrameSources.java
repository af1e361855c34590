package io.binrank.internal.spark;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.cell.Header;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Opens the sources that Spark reads itself. */
@Internal
public final class FrameSources {
    private static final int JSON_SAMPLE = 2_000;

    private FrameSources() {}

    /** A DataFrame, or an error that names the source if it cannot be opened. */
    public static Dataset<Row> opened(SparkRunner runner, String source, Supplier<Dataset<Row>> open) {
        try {
            return runner.run("Opening the input", open);
        } catch (InputException e) {
            throw e;
        } catch (Exception e) {
            throw SparkErrors.unreadable(e, source);
        }
    }

    /** Any source by its Spark name. Options that would drop data without a word are turned off first. */
    public static DataFrameReader reader(SparkSession spark, String format, Map<String, String> options) {
        DataFrameReader reader = spark.read().format(format);
        return (format.equals("jdbc")
                        ? reader
                        : reader.option("ignoreCorruptFiles", false).option("ignoreMissingFiles", false))
                .options(options);
    }

    /**
     * Files of one format, which have the same partition folders under one root if they have any.
     *
     * @param wanted the columns that will be used
     */
    public static Dataset<Row> ofFiles(
            SparkSession spark,
            FileFormat format,
            List<InputFile> files,
            Map<String, String> options,
            List<String> wanted,
            @Nullable String where) {
        String[] paths = files.stream().map(file -> literal(file.uri())).toArray(String[]::new);
        Supplier<DataFrameReader> reader = () -> {
            DataFrameReader plain = reader(spark, format.name().toLowerCase(Locale.ROOT), options);
            return files.get(0).partitions().isEmpty()
                    ? plain
                    : plain.option("basePath", new Path(files.get(0).root()).toString());
        };
        if (format != FileFormat.JSON) {
            return reader.get().load(paths);
        }
        boolean whole = isOneDocument(spark, files.get(0));
        Supplier<DataFrameReader> strict =
                () -> reader.get().option("mode", "FAILFAST").option("multiLine", whole);
        StructType seen = whole
                ? strict.get().load(paths[0]).schema()
                : strict.get()
                        .json(spark.read().textFile(paths[0]).limit(JSON_SAMPLE))
                        .schema();
        Header header = new Header("", List.of(seen.fieldNames()));
        if (!wanted.stream()
                .allMatch(name -> header.has(name) || files.get(0).partitions().containsKey(name))) {
            seen = strict.get().load(paths).schema();
        }
        return strict.get().schema(asText(seen, where)).load(paths);
    }

    /**
     * Spark would scan all JSON once more to find its types. Read as text, the values go through binrank's own rules
     * instead. Only what a filter mentions keeps its type.
     */
    private static StructType asText(StructType seen, @Nullable String where) {
        List<String> typed = where == null ? List.of() : new Header("", List.of(seen.fieldNames())).mentionedIn(where);
        StructType schema = new StructType();
        for (StructField field : seen.fields()) {
            DataType type = field.dataType() instanceof NumericType ? DataTypes.DoubleType : field.dataType();
            schema = schema.add(field.name(), typed.contains(field.name()) ? type : DataTypes.StringType);
        }
        return schema;
    }

    private static boolean isOneDocument(SparkSession spark, InputFile file) {
        try (InputStream stream = file.content(spark.sparkContext().hadoopConfiguration())) {
            return new String(stream.readNBytes(256), StandardCharsets.UTF_8).matches("(?s)\ufeff?\\s*\\[.*");
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** A path that Spark will not take for a glob. */
    public static String literal(URI uri) {
        return new Path(uri)
                .toString()
                .chars()
                .mapToObj(c -> "{}[]*?\\".indexOf(c) >= 0 ? "\\" + (char) c : String.valueOf((char) c))
                .collect(Collectors.joining());
    }
}
