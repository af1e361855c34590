package io.binrank.report;

import io.binrank.Internal;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** The result of a run, in every form that it is shown in. */
@Internal
public interface Report {
    /** The version of the JSON result. It rises only if a key changes its meaning. */
    int FORMAT_VERSION = 1;

    /** Text for a person. */
    String text();

    /** Writes the JSON result. Unless it is to be {@code complete}, large tables and matrices are left out. */
    void json(Writer out, boolean complete) throws IOException;

    /** Sentences for standard error. */
    List<String> warnings();
}
