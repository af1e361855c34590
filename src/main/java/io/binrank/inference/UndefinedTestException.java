package io.binrank.inference;

/** The data are in order, but the test has no value on them: there is one group, or one level, or no variance. */
public final class UndefinedTestException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UndefinedTestException(String reason) {
        super(reason);
    }
}
