/** Far-tail probabilities by importance sampling. */
@NullMarked
package io.binrank.internal.permutation.tail;

import org.jspecify.annotations.NullMarked;
