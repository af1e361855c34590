package io.binrank.cluster;

import io.binrank.InputException;
import io.binrank.api.Binrank;
import io.binrank.api.CompareSpec;
import io.binrank.api.CountSpec;
import io.binrank.inference.PValue;
import io.binrank.inference.RankTest;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The work of {@link AddedJarIT}: each kind of object that binrank has Spark store, shuffle, broadcast or collect. Its text is the results. */
public final class AddedJarWork {
    private final List<Object> results = new ArrayList<>();

    public AddedJarWork() {
        SparkSession spark = SparkSession.active();
        Dataset<Row> records = spark.range(210_000)
                .selectExpr(
                        "pmod(hash(id, 1), 3) g", "id % 21 b", "hash(id) v", "hash(id, 2) w", "pmod(hash(id, 3), 5) k");
        // These values are too many for the driver, and so are sorted, or kept as joint counts, on the executors.
        results.add(Binrank.run(records, "compare", "--group=g", "--value=v").text());
        results.add(Binrank.run(records, "paired", "--value=v,w").text());
        CountSpec analyses = CountSpec.group("g").value("k").by("b");
        RankTest custom =
                RankTest.of(Scores.integrating("cubic", u -> u * u * u)).with(PValue.asymptotic());
        results.add(Binrank.compare(records, analyses, CompareSpec.of(custom)).json());
        results.add(
                Binrank.run(spark.read().format("binrank").load("jobs/data/arteries.csv"), "describe", "--value=left")
                        .text());
        try {
            Binrank.run(records, "compare", "--group=g", "--value=k", "--by=b", "--p=exact");
        } catch (InputException refusal) {
            // Any of the analyses may be the first to fail.
            results.add(
                    refusal.getMessage().contains("--p monte-carlo") ? "The exact p-value is out of reach" : refusal);
        }
        results.add("Persisted: "
                + JavaSparkContext.fromSparkContext(spark.sparkContext()).getPersistentRDDs());
    }

    @Override
    public String toString() {
        return results.toString();
    }
}
