package io.binrank.internal.source.listing;

import io.binrank.Internal;

/**
 * One state of a Delta Lake or Iceberg table.
 *
 * @param name the table's path, or its name in an Iceberg catalog
 * @param format the name of its Spark source
 * @param id what tells it from an earlier or later table of the same name
 * @param version Delta's version or Iceberg's snapshot ID
 * @param schema the ID of an Iceberg table's present columns, which change without a new version
 * @param pinned whether the whole run was held to that version, as a repeat then is
 */
@Internal
public record TableVersion(String name, String format, String id, String version, String schema, boolean pinned) {
    /** Whether another version is this state of this table, under any name. */
    public boolean hasSameRows(TableVersion other) {
        return id.equals(other.id) && version.equals(other.version);
    }

    /** Whether a later run read the same rows and columns. A pinned version always has the columns that it was written with. */
    public boolean isRepeatedBy(TableVersion later) {
        return hasSameRows(later) && (pinned || schema.equals(later.schema));
    }

    /** Whether the table is one of Iceberg. */
    public boolean isIceberg() {
        return format.equals(TableFormat.ICEBERG.source());
    }

    /** This version, for a run that is held to it. */
    public TableVersion asPinned() {
        return new TableVersion(name, format, id, version, schema, true);
    }
}
