/**
 * Score functions, averaged over the levels of a table.
 *
 * @serial exclude
 */
@NullMarked
package io.binrank.score;

import org.jspecify.annotations.NullMarked;
