/** Exact null distributions. */
@NullMarked
package io.binrank.internal.permutation.exact;

import org.jspecify.annotations.NullMarked;
