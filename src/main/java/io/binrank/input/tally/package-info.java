/** From rows to a tally of cells, and from a tally to count tables. */
@NullMarked
package io.binrank.input.tally;

import org.jspecify.annotations.NullMarked;
