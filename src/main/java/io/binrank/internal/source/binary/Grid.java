package io.binrank.internal.source.binary;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Rows of typed cells, read from start to end. */
interface Grid extends Closeable {
    /** Opens a grid, on whichever machine is to read it. */
    @FunctionalInterface
    interface Opener extends Serializable {
        Grid open(Configuration hadoop) throws IOException;
    }

    /** The next row, or null after the last. A cell is null, a String or a Double. */
    @Nullable
    Object @Nullable [] next() throws IOException;
}
