package io.binrank;

import io.binrank.internal.JavaVocabulary;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import org.jspecify.annotations.Nullable;

/** The data or the request cannot be used. The message names the cause and the remedy, and is fit to show a user. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final Message unworded;

    /**
     * An error that names options as the Java API does.
     *
     * @hidden
     */
    @Internal
    public InputException(Message message) {
        this(message, JavaVocabulary.INSTANCE);
    }

    private InputException(Message message, Vocabulary vocabulary) {
        super(message.in(vocabulary));
        unworded = message;
    }

    /**
     * An error with the message of this template.
     *
     * @hidden
     */
    @Internal
    public static InputException of(String template, @Nullable Object... arguments) {
        return new InputException(Message.of(template, arguments));
    }

    /**
     * The message, before it is worded for a caller.
     *
     * @hidden
     */
    @Internal
    public Message unworded() {
        return unworded;
    }

    /**
     * A copy of this error, worded for another kind of caller.
     *
     * @hidden
     */
    @Internal
    public InputException in(Vocabulary vocabulary) {
        InputException reworded = new InputException(unworded, vocabulary);
        reworded.setStackTrace(getStackTrace());
        return reworded;
    }
}
