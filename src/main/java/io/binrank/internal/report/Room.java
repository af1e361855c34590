package io.binrank.internal.report;

import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What may be shown of one analysis in one form of the report. It remembers what had to be left out. */
final class Room {
    /** The forms, each with the most numbers that it takes of one table or matrix. */
    enum Medium {
        TERMINAL(420),
        PAGE(3_000),
        STANDARD_OUTPUT(10_000),
        FILE(Limits.CELLS);

        private final long most;

        Medium(long most) {
            this.most = most;
        }
    }

    private final Medium medium;
    private final boolean withheld;
    private final Vocabulary vocabulary;
    private final Set<String> leftOut = new LinkedHashSet<>();

    Room(Medium medium, boolean withheld, Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        this.medium = medium;
        this.withheld = withheld;
    }

    /** Whether the analysis has a small cell, so that only its tests may be shown. */
    boolean withheld() {
        return withheld;
    }

    /** Whether there are charts. */
    boolean isPage() {
        return medium == Medium.PAGE;
    }

    /** The most rows of a list of groups, pairs or tests. */
    int rows() {
        return isPage() ? 60 : 30;
    }

    /** Whether a thing of so many numbers fits. If not, its name is noted. */
    boolean holds(String name, long size) {
        if (size > medium.most) {
            leftOut.add(name);
        }
        return size <= medium.most;
    }

    /** A label that is fit to show. */
    String label(String text) {
        return isPage() ? TextTable.shortened(text, 200) : TextTable.label(text);
    }

    /** A reason or a warning. One with a number in it may give away a count. */
    @Nullable
    String told(@Nullable Message text) {
        return text == null ? null : (withheld ? text.masked() : text).in(vocabulary);
    }

    Vocabulary vocabulary() {
        return vocabulary;
    }

    /** The warning about what did not fit, if anything did not. */
    List<String> warnings() {
        return leftOut.isEmpty()
                ? List.of()
                : List.of(Message.of(
                                "Left out as too large to show: %s."
                                        + (medium == Medium.FILE ? "" : " {output} writes whatever is on the driver."),
                                String.join(", ", leftOut))
                        .in(vocabulary));
    }
}
