/** Exact null distributions. */
@NullMarked
package io.binrank.permutation.exact;

import org.jspecify.annotations.NullMarked;
