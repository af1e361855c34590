package io.binrank.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** MLlib's logistic regression. It is called by name, since only the benchmark's profile has MLlib. */
public final class PeerLogistic {
    private PeerLogistic() {}

    /** Takes the file, and prints the coefficient of age. */
    public static void main(String[] arguments) throws ReflectiveOperationException {
        try (SparkSession spark = SparkSession.builder().getOrCreate()) {
            List<String> terms = new ArrayList<>(List.of("age", "sex"));
            Stream.of(
                            "race = 1",
                            "race = 2",
                            "race = 3",
                            "region = 1",
                            "region = 2",
                            "region = 3",
                            "smoker = 1",
                            "smoker = 2")
                    .forEach(level -> terms.add("double(" + level + ")"));
            Dataset<Row> records = spark.read().parquet(arguments[0]);
            Object features = MethodUtils.invokeStaticMethod(
                    Class.forName("org.apache.spark.ml.functions"),
                    "array_to_vector",
                    functions.expr("array(" + String.join(", ", terms) + ")"));
            Object model = MethodUtils.invokeMethod(
                    Class.forName("org.apache.spark.ml.classification.LogisticRegression")
                            .getConstructor()
                            .newInstance(),
                    "fit",
                    records.select(
                            ((Column) features).as("features"), records.col("v").as("label")));
            System.out.println(
                    ((double[]) MethodUtils.invokeMethod(MethodUtils.invokeMethod(model, "coefficients"), "toArray"))
                            [0]);
        }
    }
}
