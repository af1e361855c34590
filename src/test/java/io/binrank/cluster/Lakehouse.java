package io.binrank.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import io.binrank.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** A Spark application that changes Delta Lake and Iceberg tables between runs of binrank, and prints a line of JSON for each run. */
public final class Lakehouse {
    private static final String COMPARE = "compare --group g --value v --cuts 2 --p asymptotic --json ";

    private Lakehouse() {}

    public static void main(String[] arguments) {
        String folder = arguments[0];
        SparkSession spark = SparkSession.builder()
                .config(
                        "spark.sql.extensions",
                        "io.delta.sql.DeltaSparkSessionExtension,org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions")
                .config("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
                .config("spark.sql.catalog.lake", "org.apache.iceberg.spark.SparkCatalog")
                .config("spark.sql.catalog.lake.type", "hadoop")
                .config("spark.sql.catalog.lake.warehouse", folder)
                .config("spark.sql.warehouse.dir", folder)
                .config("spark.sql.shuffle.partitions", 1L)
                .config("spark.databricks.delta.snapshotPartitions", 1L)
                .getOrCreate();
        // Both keep a deleted row in its file, and only mark it.
        spark.sql(
                "CREATE TABLE delta_lead (g STRING, v INT) USING delta TBLPROPERTIES ('delta.enableDeletionVectors' = true)");
        change(spark, "delta", "delta_lead", folder, folder + "/delta_lead");
        spark.sql(
                "CREATE TABLE lake.lead (g STRING, v INT) USING iceberg TBLPROPERTIES ('write.delete.mode' = 'merge-on-read')");
        change(spark, "iceberg", "lake.lead", folder, folder + "/lead");

        run("delta earlier", COMPARE + "--table delta_lead --option versionAsOf=1");
        run("delta branch", COMPARE + "--table delta_lead --option snapshot-id=1");
        spark.sql("ALTER TABLE lake.lead CREATE BRANCH side");
        spark.sql("INSERT INTO lake.lead.branch_side VALUES ('a', 3)");
        run("iceberg branch", COMPARE + "--table lake.lead --option branch=side");
        run("iceberg side", COMPARE + "--table lake.lead.branch_side --output " + folder + "/iceberg-side");
        spark.sql("INSERT INTO lake.lead.branch_side VALUES ('a', 3)");
        run("iceberg repeat side", "run " + folder + "/iceberg-side/run.json --json");
        spark.sql("ALTER TABLE lake.lead RENAME COLUMN v TO lead");
        run(
                "iceberg renamed",
                COMPARE.replace(" v ", " lead ") + "--table lake.lead --output " + folder + "/iceberg-renamed");
        spark.sql("ALTER TABLE lake.lead ADD COLUMN age INT");
        run("iceberg repeat renamed", "run " + folder + "/iceberg-renamed/run.json");

        spark.sql("CREATE TABLE lake.brief USING iceberg AS SELECT g, lead AS v FROM lake.lead");
        run("iceberg brief", COMPARE + "--table lake.brief --output " + folder + "/iceberg-brief");
        spark.sql("INSERT INTO lake.brief VALUES ('b', 1)");
        spark.sql("CALL lake.system.expire_snapshots(table => 'brief', older_than => TIMESTAMP '2999-01-01 00:00:00')");
        run("iceberg expired", "run " + folder + "/iceberg-brief/run.json");

        spark.sql("CREATE TABLE vacuumed USING delta PARTITIONED BY (p) AS SELECT g, v, v < 2 AS p FROM delta_lead");
        run("delta whole", COMPARE + folder + "/vacuumed --output " + folder + "/delta-whole");
        spark.sql("DELETE FROM vacuumed WHERE p");
        spark.conf().set("spark.databricks.delta.retentionDurationCheck.enabled", false);
        spark.conf().set("spark.sql.sources.parallelPartitionDiscovery.parallelism", 1L);
        spark.sql("VACUUM vacuumed RETAIN 0 HOURS");
        spark.table("delta_lead").write().parquet(folder + "/plain");
        spark.conf().set("spark.sql.files.ignoreMissingFiles", true);
        run("borrowed session", COMPARE + "--table delta_lead");
        spark.stop();
    }

    private static void change(SparkSession spark, String format, String table, String folder, String path) {
        String out = folder + "/" + format;
        spark.sql("INSERT INTO " + table + " VALUES ('a', 1), ('b', 3), ('old', 1)");
        spark.sql(
                "INSERT OVERWRITE " + table
                        + " SELECT /*+ COALESCE(1) */ * FROM VALUES ('a', 1), ('a', 1), ('a', 3), ('b', 1), ('b', 3), ('b', 4), ('b', 9)");
        spark.sql("DELETE FROM " + table + " WHERE v = 9");
        run(format + " path", COMPARE + path + " --output " + out + "-path");
        run(format + " name", COMPARE + "--table " + table + " --output " + out + "-name");
        run(format + " query", COMPARE + "--sql TABLE\t" + table + " --output " + out + "-query");
        spark.sql("INSERT INTO " + table + " VALUES ('b', 1)");
        run(format + " later", COMPARE + path);
        for (String way : List.of("name", "query")) {
            run(format + " repeat " + way, "run " + out + "-" + way + "/run.json --json");
        }
    }

    private static void run(String name, String command) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(List.of(command.split(" ")), out, new PrintStream(err, true, UTF_8));
        System.out.println(new Gson()
                .toJson(Map.of(
                        "name", name, "status", status, "out", out.toString(UTF_8), "err", err.toString(UTF_8))));
    }
}
