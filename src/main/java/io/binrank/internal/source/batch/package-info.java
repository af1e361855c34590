/** Rows as batches of dictionary-encoded columns, in which equal rows are counted before any input rule sees them. */
@NullMarked
package io.binrank.internal.source.batch;

import org.jspecify.annotations.NullMarked;
