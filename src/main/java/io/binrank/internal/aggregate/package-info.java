/** From rows to a tally of cells, and from a tally to count tables. */
@NullMarked
package io.binrank.internal.aggregate;

import org.jspecify.annotations.NullMarked;
