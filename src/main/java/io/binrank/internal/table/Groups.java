package io.binrank.internal.table;

import io.binrank.Internal;
import io.binrank.internal.Message;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The groups that have records in one analysis.
 *
 * @param positions of each among {@code all}, the groups of the whole run
 */
@Internal
public record Groups(List<String> names, int[] positions, List<String> all, Order order) implements Serializable {
    private static final int SHOWN = 30;

    /** Where the order of the groups comes from. */
    public enum Order {
        /** The user gave it, or the labels are numbers or intervals, or sort alike as numbers and as text. */
        PLAIN,
        /** The numbers within the labels settle it, and as text they would sort otherwise. */
        BY_NUMBERS,
        /** The labels do not settle it. */
        UNCERTAIN,
        /** Parts of the input have orders of their own, which contradict each other or leave it open. */
        UNMERGED
    }

    /** The groups of a run that has one analysis, in an order that the user gave. */
    public static Groups of(List<String> names) {
        return new Groups(names, IntStream.range(0, names.size()).toArray(), names, Order.PLAIN);
    }

    /** The warning of a trend test whose groups are in an uncertain order. Scores that go by position also get {@link #orderNote}. */
    public List<Message> trendOrderWarning(boolean byPosition) {
        return order == Order.UNCERTAIN
                ? List.of(Message.notice(
                        "group-order-assumed",
                        "The labels do not settle the order of the groups. It was taken as %s. If that is not the order of the trend, give it with {group-order}.",
                        listed()))
                : byPosition || order == Order.UNMERGED ? orderNote() : List.of();
    }

    /** The warning for options that go by position, where a user who sorts the labels as text would be misled. */
    public List<Message> orderNote() {
        if (order == Order.UNMERGED) {
            return List.of(Message.notice(
                    "group-order-assumed",
                    "The inputs list their groups in ways that do not settle one order. It was taken as %s. If that is not their order, give it with {group-order}.",
                    listed()));
        }

        return order == Order.BY_NUMBERS
                        || (order == Order.UNCERTAIN
                                && !all.equals(all.stream().sorted().toList()))
                ? List.of(Message.notice(
                        "group-order-by-number",
                        "The groups are in the order of their numbers, and not of their text: %s. Options that go by position follow that order. {group-order} states it.",
                        listed()))
                : List.of();
    }

    private Object listed() {
        return Message.name(listed(all));
    }

    /** The first few of some names, quoted, for a message. */
    public static String listed(List<String> names) {
        return names.stream()
                        .limit(SHOWN)
                        .map(name -> "'" + name.replaceAll("\\p{Cc}", " ") + "'")
                        .collect(Collectors.joining(", "))
                + (names.size() > SHOWN ? " and so on" : "");
    }

    /** The number of groups that have records. */
    public int size() {
        return names.size();
    }
}
