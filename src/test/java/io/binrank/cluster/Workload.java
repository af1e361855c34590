package io.binrank.cluster;

import io.binrank.api.Binrank;
import io.binrank.cli.Main;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A Spark application that takes each of binrank's paths through Spark with ANSI mode on and then off, and prints the results. */
public final class Workload {
    /** Ends the results of each mode. */
    static final String END = "End of the results.";

    private Workload() {}

    public static void main(String[] arguments) throws Exception {
        SparkSession spark = SparkSession.builder().getOrCreate();
        String data = arguments[0];
        Dataset<Row> records = records(spark);
        records.write().parquet(data + "/parquet");
        records.where("raw < 1e4").write().json(data + "/json");
        records.where("raw < 1e4")
                .write()
                .partitionBy("g")
                .option("compression", "snappy")
                .orc(data + "/orc");

        Set<String> descriptions = new ConcurrentSkipListSet<>();
        spark.sparkContext().addSparkListener(new SparkListener() {
            @Override
            public void onJobStart(SparkListenerJobStart job) {
                descriptions.add(job.properties().getProperty("spark.job.description", "none"));
            }
        });
        for (boolean ansi : new boolean[] {true, false}) {
            spark.conf().set("spark.sql.ansi.enabled", ansi);
            spark.conf().set("spark.sql.shuffle.partitions", Long.parseLong(arguments[1]) + (ansi ? 0 : 1));
            spark.sparkContext().listenerBus().waitUntilEmpty();
            descriptions.clear();
            runCommands(data);
            spark.sparkContext().listenerBus().waitUntilEmpty();
            System.out.println("Jobs without a description: "
                    + descriptions.stream()
                            .filter(text -> !text.matches("(?s)(binrank: |Listing leaf files).*"))
                            .toList());
            runQueries(spark);
            System.out.println(END);
        }
        spark.stop();
    }

    private static Dataset<Row> records(SparkSession spark) {
        return spark.range(0, 210_000, 1, 2)
                .selectExpr(
                        "id % 3 AS g",
                        "IF(id % 101 = 0, NULL, float(pmod(xxhash64(id), 50) / 10)) AS v",
                        "CAST(pmod(xxhash64(id, 1), 40) / 10 AS DECIMAL(4, 1)) AS w",
                        "pmod(xxhash64(id, 2), 1000000000000) / 1e6 AS raw",
                        "element_at(array('<5', '5-9', '10+', 'NA'), int(pmod(xxhash64(id, 3), 4)) + 1) AS band");
    }

    private static void runCommands(String data) {
        for (String command : List.of(
                "run jobs/blood-lead.conf --test wilcoxon,normal",
                "run jobs/surveillance.conf --resamples 2000 --where year>2000",
                "compare DATA/parquet --group g --value v,w --cuts 0.1,0.7,2.3 --closed right",
                "compare DATA/parquet --group g --value v --cuts 1,2 --by band --p asymptotic",
                "compare DATA/json --group g --value band --pairs all --where sqrt(v)<2",
                "compare DATA/orc --group g --value v,w --p asymptotic --where w<3",
                "compare DATA/orc --group g --value v --cuts 0.7 --p asymptotic --where sqrt(v)<2+g",
                "compare DATA/parquet --group g --value raw --test normal,bhapkar",
                "run jobs/survey.conf --where AGE<9 --test wilcoxon,trend",
                "compare DATA/parquet --group g --value band --cluster v --survey-weight raw --where v<3",
                "spread DATA/parquet --group g --groups 0,1 --value raw --p asymptotic",
                "paired DATA/parquet --group g --value v,w --p asymptotic",
                "hazards DATA/parquet --design g --value v,raw")) {
            if (Main.run(List.of((command.replace("DATA", data) + " --json").split(" ")), System.out, System.err)
                    != 0) {
                throw new IllegalStateException(command);
            }
        }
    }

    private static void runQueries(SparkSession spark) {
        Dataset<Row> records = records(spark);
        records.createOrReplaceTempView("records");
        spark.sql(
                        "SELECT w < 2 AS low, binrank_test(g, band), binrank_test(g, v, 2, 'savage'), binrank_counts(g, band) FROM records GROUP BY 1 ORDER BY 1")
                .collectAsList()
                .forEach(row -> System.out.println(row.json()));
        Binrank.run(records, "compare", "--group=g", "--value=band")
                .tests()
                .collectAsList()
                .forEach(row -> System.out.println(row.json()));
    }
}
