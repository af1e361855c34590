/** What one cell means: numbers, interval labels, names and their order. */
@NullMarked
package io.binrank.internal.source.cell;

import org.jspecify.annotations.NullMarked;
