package io.binrank.internal.spark;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.listing.TableFormat;
import io.binrank.internal.source.listing.TableVersion;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The versions of the Delta Lake and Iceberg tables that one run reads. A table is held to one version, since a run may scan it
 * more than once while others write to it.
 */
@Internal
public final class TableVersions {
    private static final String VERSION = "versionAsOf";
    private static final Pattern ICEBERG_ALONE = Pattern.compile("(?i)snapshot-id|as-of-timestamp|branch|tag");
    private static final Pattern TIME_TRAVEL =
            Pattern.compile("(?i)(version|timestamp)AsOf|" + ICEBERG_ALONE.pattern());

    /** The end of an Iceberg name that picks a branch or a version of the table before it. */
    private static final Pattern SELECTOR =
            Pattern.compile("\\.(?:(?:branch|tag|snapshot_id|at_timestamp)_\\w+|`(?:branch|tag)_[^`]+`)$");

    /** The options that ask for the changes between versions, and not for one version. */
    private static final Pattern CHANGES =
            Pattern.compile("(?i)readChange(Feed|Data)|(start|end)-(snapshot-id|timestamp)");

    private final Consumer<Message> notes;
    private final Set<TableVersion> read = new LinkedHashSet<>();
    private List<TableVersion> recorded = List.of();

    /** Starts with no table read. */
    public TableVersions(Consumer<Message> notes) {
        this.notes = notes;
    }

    /** Whether a source's option of this name chooses a version. */
    public static boolean isTimeTravel(String option) {
        return TIME_TRAVEL.matcher(option).matches();
    }

    /** Arranges to read each table at the version that an earlier run pinned. */
    public void repeat(List<TableVersion> versions) {
        recorded = versions.stream().filter(TableVersion::pinned).toList();
    }

    /** The table versions that have been read so far. */
    public List<TableVersion> read() {
        return List.copyOf(read);
    }

    /** A table of the catalog, or a view. */
    public Dataset<Row> named(SparkSession spark, String name, Map<String, String> options) {
        Function<Map<String, String>, Dataset<Row>> catalog =
                given -> spark.read().options(given).table(name);
        Dataset<Row> plain = catalog.apply(options);
        // Through the catalog, Iceberg ignores some options that choose a version, and applies others only as it scans.
        Optional<TableVersion> iceberg = versionsIn(plain).stream()
                .filter(version -> version.isIceberg() && PlanVersions.isTable(plain))
                .findFirst();
        String whole =
                iceberg.filter(table -> SELECTOR.matcher(table.name()).find()).isPresent()
                        ? name
                        : SELECTOR.matcher(name).replaceFirst("");
        return iceberg.isPresent()
                ? pinned(
                        given -> spark.read()
                                .format(TableFormat.ICEBERG.source())
                                .options(given)
                                .load(given.containsKey(VERSION) ? whole : name),
                        options)
                : pinned(catalog, options);
    }

    /** Loads a source. A table with versions is pinned to the recorded version, or else to its current one. */
    public Dataset<Row> pinned(Function<Map<String, String>, Dataset<Row>> source, Map<String, String> options) {
        Dataset<Row> live = source.apply(options);
        List<TableVersion> found = versionsIn(live);
        if (found.size() != 1
                || !PlanVersions.isTable(live)
                || options.keySet().stream().anyMatch(CHANGES.asMatchPredicate())) {
            read.addAll(found);
            return live;
        }
        TableVersion now = found.get(0);
        if (!now.isIceberg() && options.keySet().stream().anyMatch(ICEBERG_ALONE.asMatchPredicate())) {
            throw InputException.of(
                    "%s is a Delta Lake table, which would ignore Iceberg's way of choosing a version. Use {option=versionAsOf=VERSION}.",
                    now.name());
        }
        Optional<TableVersion> earlier = recorded.stream()
                .filter(version -> version.name().equals(now.name()))
                .findFirst();
        if (earlier.isPresent() && !earlier.get().hasSameRows(now)) {
            return repeated(source, options, earlier.get());
        }
        // Iceberg gives a snapshot the columns that it was written with, which may since have been renamed.
        Optional<Dataset<Row>> held = at(source, options, now)
                .filter(frame -> earlier.isPresent() || frame.schema().equals(live.schema()));
        read.add(held.isPresent() ? now.asPinned() : now);
        return held.orElse(live);
    }

    /** Records the current versions of the tables in a DataFrame, and returns it unchanged. */
    public Dataset<Row> unpinned(Dataset<Row> frame) {
        read.addAll(versionsIn(frame));
        return frame;
    }

    private Dataset<Row> repeated(
            Function<Map<String, String>, Dataset<Row>> source, Map<String, String> options, TableVersion version) {
        Dataset<Row> frame = at(source, options, version)
                .orElseThrow(() -> InputException.of(
                        "%s no longer has the recorded version %s: that has expired, or the table was made anew. To read another, add {option=versionAsOf=VERSION}, or run the job's own file.",
                        version.name(), version.version()));
        notes.accept(Message.notice(
                "layout-table-changed",
                "%s is read at the recorded version %s, and has changed since.",
                version.name(),
                version.version()));
        read.add(version);
        return frame;
    }

    /** The table at a version; empty unless the source loads it and its plan confirms the version. */
    private Optional<Dataset<Row>> at(
            Function<Map<String, String>, Dataset<Row>> source, Map<String, String> options, TableVersion version) {
        Map<String, String> asOf = new HashMap<>(options);
        asOf.keySet().removeIf(TIME_TRAVEL.asMatchPredicate());
        asOf.put(VERSION, version.version());
        try {
            return Optional.of(source.apply(asOf))
                    .filter(frame -> versionsIn(frame).stream().anyMatch(version::hasSameRows));
        } catch (Exception refused) {
            // The table has just been opened without a version. Spark throws checked exceptions that it does not
            // declare.
            return Optional.empty();
        }
    }

    private List<TableVersion> versionsIn(Dataset<Row> frame) {
        try {
            return PlanVersions.of(frame);
        } catch (ReflectiveOperationException e) {
            notes.accept(
                    Message.notice(
                            "input-table-version-unknown",
                            "This release of the table's library does not tell its version, so the record of the run cannot repeat it."));
            return List.of();
        }
    }
}
