/**
 * Where permutations are computed, and the null distribution that they give.
 *
 * @serial exclude
 */
@NullMarked
package io.binrank.permutation;

import org.jspecify.annotations.NullMarked;
