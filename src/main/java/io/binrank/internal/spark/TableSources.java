package io.binrank.internal.spark;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.listing.FileListing;
import io.binrank.internal.source.listing.TableFormat;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Opens the folders of table formats through their own Spark sources, which users put on the class path. */
@Internal
public final class TableSources {
    private static final Map<TableFormat, String> SOURCE_CLASSES = Map.of(
            TableFormat.DELTA, "org.apache.spark.sql.delta.sources.DeltaDataSource",
            TableFormat.ICEBERG, "org.apache.iceberg.spark.source.IcebergSource",
            TableFormat.HUDI, "org.apache.hudi.DefaultSource");

    private static final Map<TableFormat, String> LIBRARIES = Map.of(
            TableFormat.DELTA,
            "delta-spark and delta-storage jars",
            TableFormat.ICEBERG,
            "iceberg-spark-runtime jar",
            TableFormat.HUDI,
            "hudi-spark-bundle jar");

    private static final String ICEBERG_CATALOG = "spark.sql.catalog.default_iceberg";

    private TableSources() {}

    /** The default session settings that the table libraries on the class path need. */
    public static Map<String, String> sessionSettings() {
        return isOnClassPath(TableFormat.DELTA)
                ? Map.of(
                        "spark.sql.extensions",
                        "io.delta.sql.DeltaSparkSessionExtension",
                        "spark.sql.catalog.spark_catalog",
                        "org.apache.spark.sql.delta.catalog.DeltaCatalog")
                : Map.of();
    }

    /** Refuses a table whose source is missing, without starting Spark. */
    public static void requireOnClassPath(FileListing.Table table) {
        if (!isOnClassPath(table.format())) {
            throw InputException.of(
                    "%s is %s, whose files may hold deleted rows, and Spark's %s source is not on the class path. Add the %s for your Spark to BINRANK_CLASSPATH, or to the packages of spark-submit.",
                    Locations.displayName(table.path()),
                    table.format().description(),
                    table.format().source(),
                    LIBRARIES.get(table.format()));
        }
    }

    /** The live rows of a table. */
    public static Dataset<Row> open(SparkSession spark, FileListing.Table table, Map<String, String> options) {
        if (table.format() == TableFormat.ICEBERG && !spark.conf().contains(ICEBERG_CATALOG)) {
            // Iceberg would set this catalog of paths up itself, as one that needs a Hive metastore.
            spark.conf().set(ICEBERG_CATALOG, "org.apache.iceberg.spark.SparkCatalog");
            spark.conf().set(ICEBERG_CATALOG + ".type", "hadoop");
            spark.conf()
                    .set(
                            ICEBERG_CATALOG + ".warehouse",
                            table.path().getParent().toString());
            spark.conf().set(ICEBERG_CATALOG + ".cache-enabled", false);
        }
        return FrameSources.reader(spark, table.format().source(), options)
                .load(table.path().toString());
    }

    private static boolean isOnClassPath(TableFormat format) {
        return Thread.currentThread()
                        .getContextClassLoader()
                        .getResource(requireNonNull(SOURCE_CLASSES.get(format)).replace('.', '/') + ".class")
                != null;
    }
}
