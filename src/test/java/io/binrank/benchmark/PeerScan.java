package io.binrank.benchmark;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.apache.spark.sql.SparkSession;

/** What one would write without binrank: a schema, a CASE and a GROUP BY, in Spark SQL or DuckDB. It prints the total. */
final class PeerScan {
    private static final String QUERY =
            "SELECT race, CASE WHEN lead < 15 THEN 0 WHEN lead < 25 THEN 1 WHEN lead < 35 THEN 2 "
                    + "WHEN lead < 45 THEN 3 WHEN lead < 55 THEN 4 WHEN lead < 65 THEN 5 ELSE 6 END AS band, count(*) FROM %s GROUP BY 1, 2";

    private PeerScan() {}

    public static void main(String[] arguments) throws SQLException {
        System.out.println(arguments[0].equals("spark") ? spark(arguments[1]) : duck(arguments[1]));
    }

    private static long spark(String path) {
        try (SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.ui.enabled", false)
                .getOrCreate()) {
            spark.read()
                    .format(path.substring(path.lastIndexOf('.') + 1))
                    .schema("id LONG, race STRING, age INT, lead DOUBLE")
                    .option("header", true)
                    .load(path)
                    .createOrReplaceTempView("records");
            return spark.sql(QUERY.formatted("records")).collectAsList().stream()
                    .mapToLong(row -> row.getLong(2))
                    .sum();
        }
    }

    private static long duck(String path) throws SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                ResultSet rows = duck.createStatement().executeQuery(QUERY.formatted("'" + path + "'"))) {
            long total = 0;
            while (rows.next()) {
                total += rows.getLong(3);
            }
            return total;
        }
    }
}
