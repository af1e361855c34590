package io.binrank.internal.report.published;

import io.binrank.Internal;

/** The details of a command that shows only tests, rows of estimates and counts. */
@Internal
public enum NoDetails {
    /** The one instance. */
    NONE
}
