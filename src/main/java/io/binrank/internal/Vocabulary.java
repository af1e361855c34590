package io.binrank.internal;

import io.binrank.Internal;
import org.jspecify.annotations.Nullable;

/** How one kind of caller sets an option: by a flag, a Java method or an argument in SQL. */
@Internal
@FunctionalInterface
public interface Vocabulary {
    /**
     * The caller's words for an option, or null if that caller cannot set it.
     *
     * @param option its name in a {@link Message} template, such as {@code on-bad}
     * @param value the setting that the message advises; empty if it names the option alone
     */
    @Nullable
    String word(String option, String value);
}
