/** Very small permutation p-values, by importance sampling and sequential Monte Carlo (docs/method.md, "The far tail"). */
@NullMarked
package io.binrank.internal.permutation.tail;

import org.jspecify.annotations.NullMarked;
