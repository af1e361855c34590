package io.binrank.inference;

import io.binrank.Internal;

/** The data are in order, but the test has no value on them: there is one group, or one level, or no variance. */
public final class UndefinedTestException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** A test that has no value, for this reason. */
    @Internal
    public UndefinedTestException(String reason) {
        super(reason);
    }
}
