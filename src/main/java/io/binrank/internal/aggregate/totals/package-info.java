/** Finds the rows of counted data that are totals or summaries of other rows. */
@NullMarked
package io.binrank.internal.aggregate.totals;

import org.jspecify.annotations.NullMarked;
