package io.binrank.internal.source.filter;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanPlan;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SplitTask;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.file.InputFile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Finds the profiles of some columns: from their stored types and partition folders, and from the first rows or all rows of the files. */
@Internal
public final class ColumnCensus {
    private static final int FILES_OF_A_SAMPLE = 8;
    private static final int ROWS_OF_A_SAMPLE = 1_000;

    private final Map<String, ColumnProfile> profiles = new LinkedHashMap<>();
    private final FilterCells rules;

    /** Runs a task for each split, on threads or on executors, and returns the results in order. */
    @FunctionalInterface
    public interface Readers {
        List<Part> map(List<SplitTask> splits, Task task);
    }

    /** The reading of one split. */
    @FunctionalInterface
    public interface Task extends Serializable {
        Part read(SplitTask split, Configuration hadoop);
    }

    /**
     * Rows that cannot be split into cells.
     *
     * @param description what is wrong with the first, which lies at {@code location}
     * @param fatal whether the rows after it cannot be told apart
     */
    public record Malformed(long rows, String description, long location, boolean fatal) implements Serializable {}

    /** What one split holds. */
    public record Part(List<ColumnProfile> profiles, List<Malformed> malformed, InputSplit.Extent extent)
            implements Serializable {}

    /** A plan whose splits are proven to read each row once, and the rows that they could not read. */
    public record Verified(ScanPlan plan, List<Malformed> malformed) {}

    /** Starts with what the tables declare, and with the partition folders of all these files. */
    public ColumnCensus(List<String> columns, FilterCells rules, List<SourceTable> tables, List<InputFile> files) {
        this.rules = rules;
        List<Map<String, String>> folders =
                files.stream().map(InputFile::partitions).distinct().toList();
        for (String column : columns) {
            ColumnProfile profile = new ColumnProfile().addLabels(rules.labels().of(column));
            for (SourceTable table : tables) {
                table.storedType(column).ifPresent(profile::addStored);
                profile.addStoredLabels(table.labelsOf(column), rules.labels().of(column));
            }
            if (tables.isEmpty() || !new Header("", tables.get(0).names()).has(column)) {
                folders.forEach(own -> InputFile.partition(own, column)
                        .ifPresent(value -> profile.add(column, value, /* typed= */ false, rules)));
            }
            profiles.put(column, profile);
        }
    }

    /** The profile of each column, from all that has been read. */
    public Map<String, ColumnProfile> profiles() {
        return profiles;
    }

    /** Adds the first rows of the first tables. What is wrong with them is left for the scan to report. */
    public ColumnCensus sample(List<SourceTable> tables, Configuration hadoop) {
        for (SourceTable table : tables.subList(0, Math.min(FILES_OF_A_SAMPLE, tables.size()))) {
            List<String> flat = profiles.keySet().stream()
                    .filter(column -> table.header().has(column) && !table.isNested(column))
                    .toList();
            if (!flat.isEmpty()) {
                SplitTask first = ScanPlan.ofRecords(
                                List.of(table), ScanRequest.inOrder(flat, rules.zone()), Long.MAX_VALUE)
                        .tasks()
                        .get(0);
                add(flat, read(first, hadoop, rules, typed(table, flat), ROWS_OF_A_SAMPLE));
            }
        }
        return this;
    }

    /** The columns among these that some table stores as text, so that only their cells can give their type. */
    public static List<String> untyped(Collection<String> columns, List<SourceTable> tables) {
        return columns.stream()
                .filter(column -> tables.stream()
                        .anyMatch(table ->
                                table.storedType(column).isEmpty() && new Header("", table.names()).has(column)))
                .toList();
    }

    /** Adds all rows of some of the columns, read in splits of about so many bytes. */
    public Verified readAll(List<String> columns, List<SourceTable> tables, long bytes, Readers readers) {
        ScanRequest request = new ScanRequest(
                columns,
                Collections.nCopies(columns.size(), new NumberRule.Kept()),
                new double[0],
                rules.zone(),
                ScanRequest.Pruner.NONE,
                false);
        ScanPlan plan = ScanPlan.ofRecords(tables, request, bytes);
        Map<InputFile, List<Boolean>> typed = new HashMap<>();
        tables.forEach(table -> typed.put(table.file(), typed(table, columns)));
        FilterCells cells = rules;
        while (true) {
            List<Part> parts = readers.map(
                    plan.tasks(),
                    (split, hadoop) ->
                            read(split, hadoop, cells, requireNonNull(typed.get(split.file())), Long.MAX_VALUE));
            Optional<ScanPlan> again =
                    plan.verify(parts.stream().map(Part::extent).toList());
            if (again.isEmpty()) {
                parts.forEach(part -> add(columns, part));
                return new Verified(
                        plan,
                        parts.stream().flatMap(part -> part.malformed.stream()).toList());
            }
            plan = again.get();
        }
    }

    private static List<Boolean> typed(SourceTable table, List<String> columns) {
        return columns.stream()
                .map(column -> table.storedType(column).isPresent())
                .toList();
    }

    private void add(List<String> columns, Part part) {
        for (int c = 0; c < columns.size(); c++) {
            profiles.getOrDefault(columns.get(c), new ColumnProfile()).add(part.profiles.get(c));
        }
    }

    private static Part read(
            SplitTask split, Configuration hadoop, FilterCells rules, List<Boolean> typed, long mostRows) {
        Sink sink = new Sink(split.projection().request().columns(), typed, rules.in(split.style()), mostRows);
        InputSplit.Extent extent = split.read(hadoop, sink);
        return new Part(sink.profiles, sink.malformed, extent);
    }

    private static final class Sink implements RowSink {
        private static final int MOST_REMEMBERED = 10_000;

        final List<ColumnProfile> profiles = new ArrayList<>();
        final List<Malformed> malformed = new ArrayList<>();
        private final List<Set<@Nullable Object>> seen = new ArrayList<>();
        private final List<String> names;
        private final List<Boolean> typed;
        private final FilterCells rules;
        private long rowsLeft;

        Sink(List<String> names, List<Boolean> typed, FilterCells rules, long mostRows) {
            this.names = names;
            this.typed = typed;
            this.rules = rules;
            rowsLeft = mostRows;
            for (int c = 0; c < names.size(); c++) {
                profiles.add(new ColumnProfile());
                seen.add(new HashSet<>());
            }
        }

        @Override
        public void row(@Nullable Object[] cells, long rows, long location) {
            for (int c = 0; c < names.size(); c++) {
                Set<@Nullable Object> own = seen.get(c);
                if (own.size() < MOST_REMEMBERED ? own.add(cells[c]) : !own.contains(cells[c])) {
                    profiles.get(c).add(names.get(c), cells[c], typed.get(c), rules);
                }
            }
            rowsLeft--;
        }

        @Override
        public void malformed(String description, long location) {
            Malformed first =
                    malformed.isEmpty() ? new Malformed(0, description, location, false) : malformed.remove(0);
            malformed.add(0, new Malformed(first.rows + 1, first.description, first.location, first.fatal));
            rowsLeft--;
        }

        @Override
        public void fatal(String description, long location) {
            malformed.add(new Malformed(0, description, location, true));
            rowsLeft = 0;
        }

        @Override
        public boolean hasFailed() {
            return rowsLeft <= 0;
        }
    }
}
