package io.binrank.internal.aggregate.spec;

import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.table.EventStatus;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The cells that a source gives for each row, in order, each with its role. */
@Internal
public record RowLayout(List<String> names, List<Role> roles) implements Serializable {
    static final RowLayout EMPTY = new RowLayout(List.of(), List.of());

    /** What a column is for. */
    public enum Role {
        /** Labels that set analyses apart. */
        BY("by"),
        /** Labels that set strata apart. */
        STRATUM("stratum"),
        /** Whether a time was observed, which sets strata apart too. See {@link EventStatus}. */
        STATUS("event"),
        /** Labels that set groups apart: those of the group column, and of factors. */
        GROUP("group"),
        /** Numbers that set groups apart. */
        DESIGN("design"),
        /** Values, or responses. */
        VALUE("value"),
        /** The flag or the upper end that completes a value, and after all those any detection limits. */
        COMPANION("value"),
        /** The limit at which a record's responses are capped. */
        LIMIT("limit"),
        /** Whether a response was observed. */
        EVENT("event"),
        /** The number of records that a row stands for. */
        COUNT("count"),
        /** The survey stratum in which a cluster was drawn. */
        SURVEY_STRATUM("survey stratum"),
        /** The cluster that a record was sampled with. */
        CLUSTER("cluster"),
        /** The survey weight of each record. */
        WEIGHT("weight"),
        /** The number of clusters that a survey stratum has in all. */
        POPULATION("population"),
        /** One replicate weight of each record. */
        REPLICATE("replicate weight"),
        /** Cells that are passed on as they are, to a filter or to the one {@link Aggregation} that asks for them. */
        AUXILIARY("value"),
        /** Labels that play no part in the analysis, but may mark a row as a total. A file need not have the column. */
        UNUSED("label");

        /** The reason for excluding a row that lacks this cell. */
        public final String missingReason;

        Role(String noun) {
            missingReason = "missing " + noun;
        }
    }

    /** This layout, followed by more columns. */
    public RowLayout plus(Role role, List<String> columns) {
        return new RowLayout(
                Lists.concat(names, columns), Lists.concat(roles, Collections.nCopies(columns.size(), role)));
    }

    /** The positions of the columns that have any of these roles, ascending. */
    public int[] positions(Role... wanted) {
        return IntStream.range(0, roles.size())
                .filter(c -> Arrays.asList(wanted).contains(roles.get(c)))
                .toArray();
    }

    /** The names of the columns that have any of these roles, in order. */
    public List<String> names(Role... wanted) {
        return Arrays.stream(positions(wanted)).mapToObj(names::get).toList();
    }

    /** The positions of the columns that make a row's {@link RowLabels}. */
    public int[] labelPositions() {
        return positions(Role.BY, Role.STRATUM, Role.STATUS, Role.GROUP, Role.DESIGN);
    }

    /** For each column, whether a source may replace its numbers by their level among the cuts. Censored values and the ends of intervals must stay. */
    public boolean[] binnable() {
        boolean[] binnable = new boolean[roles.size()];
        for (int position : positions(Role.VALUE, Role.LIMIT)) {
            binnable[position] = !roles.contains(Role.EVENT) && !roles.contains(Role.COMPANION);
        }
        return binnable;
    }
}
