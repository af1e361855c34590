/** Far-tail probabilities by importance sampling. */
@NullMarked
package io.binrank.permutation.tail;

import org.jspecify.annotations.NullMarked;
