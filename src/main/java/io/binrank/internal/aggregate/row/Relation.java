package io.binrank.internal.aggregate.row;

import io.binrank.Internal;
import io.binrank.internal.source.cell.Spellings;
import io.binrank.internal.table.Interval;
import java.util.Arrays;
import java.util.Optional;

/** What a flag beside a value says of the true value. */
@Internal
public enum Relation {
    EQUAL(Spellings.FLAG_MEASURED),
    BELOW(Spellings.FLAG_BELOW),
    UP_TO(Spellings.FLAG_UP_TO),
    ABOVE(Spellings.FLAG_ABOVE),
    FROM(Spellings.FLAG_FROM),
    /** Above the value or, if that is blank, the limit. */
    ABOVE_LIMIT(Spellings.FLAG_ABOVE_OWN_LIMIT),
    /** Below a limit, which the value need not give. */
    UNDETECTED(Spellings.FLAG_UNDETECTED),
    /** Above a limit, which the value need not give. */
    TOO_HIGH(Spellings.TOO_HIGH);

    private final Spellings spellings;

    Relation(Spellings spellings) {
        this.spellings = spellings;
    }

    /** The meaning of a sign or a word. */
    public static Optional<Relation> of(String flag) {
        String plain = flag.replaceAll("\\s+", " ");
        return Arrays.stream(values())
                .filter(relation -> relation.spellings.matches(plain))
                .findFirst();
    }

    /** Whether the true value has no lower bound. */
    public boolean isLow() {
        return this == BELOW || this == UP_TO || this == UNDETECTED;
    }

    Interval to(double number) {
        return this == EQUAL
                ? Interval.point(number)
                : isLow()
                        ? new Interval(Double.NEGATIVE_INFINITY, false, number, this == UP_TO)
                        : new Interval(number, this == FROM, Double.POSITIVE_INFINITY, false);
    }
}
