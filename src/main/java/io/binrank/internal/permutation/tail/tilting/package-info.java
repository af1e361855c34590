/** Far-tail p-values by importance sampling from exponentially tilted tables. */
@NullMarked
package io.binrank.internal.permutation.tail.tilting;

import org.jspecify.annotations.NullMarked;
