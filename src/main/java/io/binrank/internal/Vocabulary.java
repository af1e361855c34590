package io.binrank.internal;

import io.binrank.Internal;
import org.jspecify.annotations.Nullable;

/** How one kind of caller sets a {@link Parameter}: by a flag, a Java method or an argument in SQL. */
@Internal
@FunctionalInterface
public interface Vocabulary {
    /**
     * The caller's words for a parameter, or null if that caller cannot set it.
     *
     * @param value the setting that the message advises; empty if it names the parameter alone
     */
    @Nullable
    String word(Parameter parameter, String value);
}
