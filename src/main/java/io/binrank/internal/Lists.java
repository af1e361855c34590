package io.binrank.internal;

import io.binrank.Internal;
import java.util.List;
import java.util.stream.Stream;

/** Operations on lists that the JDK lacks. */
@Internal
public final class Lists {
    private Lists() {}

    /** The items of one list and then those of another, as an unmodifiable list. */
    public static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
