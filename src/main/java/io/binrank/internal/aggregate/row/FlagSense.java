package io.binrank.internal.aggregate.row;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Spellings;
import java.util.List;
import java.util.Optional;

/** What yes means in a column of flags. Signs and words need no sense: see {@link Relation#of}. */
@Internal
public enum FlagSense {
    UNDETECTED,
    DETECTED;

    /** The sense that the name of a column states, if it states one. */
    public static Optional<FlagSense> ofName(String column) {
        String words = Spellings.wordsOf(column);
        return Spellings.NAME_OF_UNDETECTED.isIn(words)
                ? Optional.of(UNDETECTED)
                : Optional.of(DETECTED).filter(unused -> Spellings.NAME_OF_DETECTED.isIn(words));
    }

    /** Whether the names say that a flag marks values above their limit, as those of overgrown plates and censored times do. */
    public static boolean marksHighValues(String flag, String value) {
        String words = Spellings.wordsOf(flag);
        return Spellings.NAME_OF_TOO_HIGH.isIn(words)
                || (Spellings.NAME_OF_CENSORING.isIn(words) && Spellings.NAME_OF_TIME.isIn(Spellings.wordsOf(value)));
    }

    /** The warnings on columns of events that are named for censoring. Some data sets have 1 for an event under such a name, so none is refused. */
    public static List<Message> warningsOnEvents(Selection selection) {
        return selection.layout().names(RowLayout.Role.EVENT, RowLayout.Role.STATUS).stream()
                .filter(event -> Spellings.NAME_OF_CENSORED.isIn(Spellings.wordsOf(event)))
                .map(event -> Message.notice(
                        "events-named-censored",
                        "To {event}, 1 in column %s means that the time was observed. If it means censored or alive, as the name suggests, the result is wrong: give {event} a column made with {derive} as 1 minus this one.",
                        Message.quoteName(event)))
                .toList();
    }

    /** The meaning of a yes or a no. Single letters count only if the column is sure to hold nothing else. */
    public Optional<Relation> read(String flag, boolean letters) {
        boolean yes = Spellings.YES.matches(flag) || (letters && Spellings.YES_LETTER.matches(flag));
        if (!yes && !Spellings.NO.matches(flag) && !(letters && Spellings.NO_LETTER.matches(flag))) {
            return Optional.empty();
        }
        return Optional.of(yes == (this == DETECTED) ? Relation.EQUAL : yes ? Relation.BELOW : Relation.UNDETECTED);
    }
}
