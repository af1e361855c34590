/** Exact permutation p-values. {@code ExactPlan} chooses the algorithm. */
@NullMarked
package io.binrank.internal.permutation.exact;

import org.jspecify.annotations.NullMarked;
