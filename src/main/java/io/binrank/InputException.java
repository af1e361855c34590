package io.binrank;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The data or the request cannot be used. The message names the cause and the remedy, and is fit to show a user. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** An error with this message. */
    @Internal
    public InputException(String message) {
        super(message);
    }

    /** An error whose message is formatted the same in every locale. */
    @Internal
    @SuppressWarnings("AnnotateFormatMethod")
    public static InputException of(String format, @Nullable Object... arguments) {
        return new InputException(String.format(Locale.ROOT, format, arguments));
    }
}
