package io.binrank.table;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.JointCells;
import io.binrank.internal.table.ResponseCounts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Records that each have several responses, for paired tests and proportional hazards. A table is immutable.
 *
 * <pre>{@code
 * ResponseTable table = ResponseTable.builder("left", "right").add("control", 3, 4).add("diet", 2.5, 2).build();
 * }</pre>
 */
public final class ResponseTable {
    private final ResponseCounts responses;

    private ResponseTable(ResponseCounts responses) {
        this.responses = responses;
    }

    /**
     * Starts a table.
     *
     * @param responses the names of the values that each record has, in order
     */
    public static Builder builder(String... responses) {
        return new Builder(List.of(responses));
    }

    /** The names of the groups, in the order in which they were first added. */
    public List<String> groups() {
        return responses.groups().names();
    }

    /**
     * The counts as the tests take them.
     *
     * @hidden
     */
    @Internal
    public ResponseCounts responses() {
        return responses;
    }

    /** Collects records. It belongs to one thread. */
    public static final class Builder {
        private final List<String> names;
        private final Map<String, Long> sizes = new LinkedHashMap<>();
        private final Map<String, Integer> positions = new HashMap<>();
        private final JointCells cells = new JointCells();
        private boolean censored;

        private Builder(List<String> names) {
            this.names = names;
        }

        /**
         * Adds one record whose values were all observed.
         *
         * @param group the name of its group
         * @param values one for each response
         * @throws InputException unless there is a finite value for each response
         */
        public Builder add(String group, double... values) {
            return addMany(group, 1, values, new boolean[values.length]);
        }

        /**
         * Adds several equal records.
         *
         * @param group the name of their group
         * @param count their number, from 1; a group holds up to 10^15
         * @param values one for each response
         * @param exceeded for each value, whether it is right-censored: the true one is greater
         * @throws InputException unless there is a finite value and a flag for each response, and the count is within its limits
         */
        public Builder addMany(String group, long count, double[] values, boolean[] exceeded) {
            if (count < 1
                    || values.length != names.size()
                    || exceeded.length != names.size()
                    || !Arrays.stream(values).allMatch(Double::isFinite)) {
                throw InputException.of(
                        "A record needs a count from 1 up, and a finite value for each of %s. Leave incomplete records out.",
                        names);
            }
            double[] cell = new double[2 * values.length];
            for (int j = 0; j < values.length; j++) {
                cell[j] = values[j] + 0.0;
                cell[values.length + j] = exceeded[j] ? 1 : 0;
                censored |= exceeded[j];
            }
            sizes.merge(group, count, Limits::addRecords);
            cells.add(positions.computeIfAbsent(group, unused -> sizes.size() - 1), cell, count);
            return this;
        }

        /** The table of the records so far. */
        public ResponseTable build() {
            JointCells copy = new JointCells();
            cells.forEach((group, cell, count) ->
                    copy.add(group, censored ? cell : Arrays.copyOf(cell, names.size()), count));
            Groups groups = Groups.of(List.copyOf(sizes.keySet()));
            List<List<String>> labels = groups.names().stream().map(List::of).toList();
            long[] totals = sizes.values().stream().mapToLong(Long::longValue).toArray();
            ResponseCounts.Naming naming = (response, number) -> Interval.number(number);
            return new ResponseTable(
                    new ResponseCounts(Map.of(), groups, labels, totals, 0, names, copy, censored, naming));
        }
    }
}
