package io.binrank.inference;

import io.binrank.Internal;
import io.binrank.internal.Message;

/** Thrown when the data are valid but the test has no value on them: there is one group, one level, or no variance. */
public final class UndefinedTestException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Message reason;

    /**
     * A test that has no value, for this reason.
     *
     * @hidden
     */
    @Internal
    public UndefinedTestException(Message reason) {
        super(reason.toString());
        this.reason = reason;
    }

    /**
     * A test that has no value, for the reason of this template.
     *
     * @hidden
     */
    @Internal
    public static UndefinedTestException of(String template, Object... arguments) {
        return new UndefinedTestException(Message.of(template, arguments));
    }

    /**
     * The reason, before it is worded for a caller.
     *
     * @hidden
     */
    @Internal
    public Message reason() {
        return reason;
    }
}
