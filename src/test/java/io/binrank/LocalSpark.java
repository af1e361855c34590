package io.binrank;

import org.apache.spark.sql.SparkSession;

/** The one Spark session of a test JVM. Runs of the command line find it as the default session, and leave it running. */
public final class LocalSpark {
    private LocalSpark() {}

    public static SparkSession session() {
        return SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", 3L)
                .config("spark.sql.warehouse.dir", "target/warehouse")
                // The less forgiving serializer, which a submitter may have chosen.
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .getOrCreate();
    }

    /** Runs something with one SQL setting changed. */
    public static void with(String key, String value, Runnable action) {
        session().conf().set(key, value);
        try {
            action.run();
        } finally {
            session().conf().unset(key);
        }
    }
}
