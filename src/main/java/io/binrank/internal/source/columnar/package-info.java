/** Parquet and ORC, read column by column with their own libraries. */
@NullMarked
package io.binrank.internal.source.columnar;

import org.jspecify.annotations.NullMarked;
