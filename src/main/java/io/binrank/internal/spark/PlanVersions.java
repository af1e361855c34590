package io.binrank.internal.spark;

import static org.apache.commons.lang3.reflect.MethodUtils.invokeMethod;

import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.listing.TableFormat;
import io.binrank.internal.source.listing.TableVersion;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/** Finds the versions of the tables in a DataFrame's plan. It uses reflection, since users supply the Delta Lake and Iceberg libraries. */
final class PlanVersions {
    private PlanVersions() {}

    /** The Delta Lake and Iceberg tables that a DataFrame reads, in subqueries and views too. An Iceberg table without a snapshot has no version. */
    static List<TableVersion> of(Dataset<Row> frame) throws ReflectiveOperationException {
        List<TableVersion> versions = new ArrayList<>();
        for (Object node : nodes(frame)) {
            if (node instanceof LogicalRelation files
                    && files.relation() instanceof HadoopFsRelation relation
                    && isOf(relation.location(), "org.apache.spark.sql.delta.files.TahoeLogFileIndex")) {
                versions.add(delta(relation.location()));
            } else if (node instanceof DataSourceV2Relation relation
                    && isOf(relation.table(), "org.apache.iceberg.spark.source.SparkTable")) {
                iceberg(relation.table()).ifPresent(versions::add);
            }
        }
        return versions.stream().distinct().toList();
    }

    /** Whether a DataFrame is a table itself, and no view of one. */
    static boolean isTable(Dataset<Row> frame) {
        return nodes(frame).stream()
                .allMatch(node -> node instanceof SubqueryAlias
                        || node instanceof LogicalRelation
                        || node instanceof DataSourceV2Relation);
    }

    static List<Object> nodes(Dataset<Row> frame) {
        TreeNode<?> plan = frame.queryExecution().analyzed();
        return IntStream.iterate(0, i -> i + 1)
                .<Object>mapToObj(plan::apply)
                .takeWhile(Objects::nonNull)
                .toList();
    }

    private static TableVersion delta(Object index) throws ReflectiveOperationException {
        Object snapshot = invokeMethod(index, "snapshotAtAnalysis");
        return new TableVersion(
                Locations.withoutPassword(invokeMethod(index, "path").toString()),
                TableFormat.DELTA.source(),
                invokeMethod(invokeMethod(snapshot, "metadata"), "id").toString(),
                invokeMethod(snapshot, "version").toString(),
                "",
                false);
    }

    private static Optional<TableVersion> iceberg(Object spark) throws ReflectiveOperationException {
        Object table = invokeMethod(spark, "table");
        Object version = invokeMethod(spark, "snapshotId");
        if (version == null) {
            Object branch = invokeMethod(spark, "branch");
            Object snapshot =
                    branch == null ? invokeMethod(table, "currentSnapshot") : invokeMethod(table, "snapshot", branch);
            if (snapshot == null) {
                return Optional.empty();
            }
            version = invokeMethod(snapshot, "snapshotId");
        }

        return Optional.of(new TableVersion(
                Locations.withoutPassword(invokeMethod(table, "name").toString()),
                TableFormat.ICEBERG.source(),
                invokeMethod(table, "uuid").toString(),
                version.toString(),
                invokeMethod(invokeMethod(table, "schema"), "schemaId").toString(),
                false));
    }

    private static boolean isOf(Object value, String type) {
        return value.getClass().getName().equals(type);
    }
}
