package io.binrank.internal.cli;

import io.binrank.Internal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.sources.TableScan;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Answers a client's request inside its Spark session, as a data source whose rows are the parts of the answer, in pieces.
 * A data source is the one way to run a jar's code on the driver that PySpark, Spark Connect and sparklyr all have.
 */
@Internal
public final class ClientSource implements RelationProvider {
    /** Spark warns of a task that carries over 1,000 KB. */
    private static final int BYTES_IN_A_PIECE = 400_000;

    /** How to stop each call that is running, by its id. */
    private static final Map<String, Runnable> RUNNING = new ConcurrentHashMap<>();

    @Override
    public BaseRelation createRelation(SQLContext sql, scala.collection.immutable.Map<String, String> options) {
        return new Answer(sql, ClientRequest.of(options.apply("request")));
    }

    static void cancel(String id) {
        RUNNING.computeIfPresent(id, (same, stop) -> {
            stop.run();
            return stop;
        });
    }

    private static final class Answer extends BaseRelation implements TableScan {
        private final SQLContext sql;
        private final ClientRequest request;
        private @Nullable RDD<Row> rows;

        Answer(SQLContext sql, ClientRequest request) {
            this.sql = sql;
            this.request = request;
        }

        @Override
        public SQLContext sqlContext() {
            return sql;
        }

        @Override
        public StructType schema() {
            return StructType.fromDDL("name STRING, content BINARY");
        }

        /** Does the work, once. */
        @Override
        public synchronized RDD<Row> buildScan() {
            if (rows == null) {
                List<Row> pieces = new ArrayList<>();
                long bytes = 0;
                for (Map.Entry<String, byte[]> part : parts().entrySet()) {
                    byte[] all = part.getValue();
                    bytes += all.length;
                    for (int from = 0; from == 0 || from < all.length; from += BYTES_IN_A_PIECE) {
                        pieces.add(RowFactory.create(
                                part.getKey(),
                                Arrays.copyOfRange(all, from, Math.min(all.length, from + BYTES_IN_A_PIECE))));
                    }
                }
                rows = JavaSparkContext.fromSparkContext(sql.sparkSession().sparkContext())
                        .parallelize(pieces, bytes < 2 * BYTES_IN_A_PIECE ? 1 : pieces.size())
                        .rdd();
            }
            return rows;
        }

        private Map<String, byte[]> parts() {
            SparkContext context = sql.sparkSession().sparkContext();
            Thread worker = Thread.currentThread();
            String tag = "binrank-" + UUID.randomUUID();
            AtomicBoolean cancelled = new AtomicBoolean();
            String id = request.action() == ClientRequest.Action.CALL ? request.id() : tag;
            Map<String, byte[]> parts = new LinkedHashMap<>();
            context.addJobTag(tag);
            RUNNING.put(id, () -> {
                cancelled.set(true);
                worker.interrupt();
            });
            try {
                ClientCall.answer(request, sql.sparkSession(), (name, content) -> {
                    ByteArrayOutputStream out = new ByteArrayOutputStream();
                    content.write(out);
                    parts.put(name, out.toByteArray());
                });
                return parts;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            } finally {
                RUNNING.remove(id);
                context.removeJobTag(tag);
                if (cancelled.get()) {
                    Thread.interrupted();
                }
                // An interrupted thread stops waiting for its job, which would go on.
                context.cancelJobsWithTag(tag);
            }
        }
    }
}
