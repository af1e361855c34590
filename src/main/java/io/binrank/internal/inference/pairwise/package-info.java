/** Comparisons of pairs of groups, and the adjustment of their p-values. */
@NullMarked
package io.binrank.internal.inference.pairwise;

import org.jspecify.annotations.NullMarked;
