/** Permutation tests of count tables: the statistic, the samplers of tables with fixed margins, and Monte Carlo p-values. */
@NullMarked
package io.binrank.internal.permutation;

import org.jspecify.annotations.NullMarked;
