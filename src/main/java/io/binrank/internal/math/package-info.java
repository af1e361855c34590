/** Numerics that no library has: tails in logarithms, and hypergeometric laws of up to 10^15 records. */
@NullMarked
package io.binrank.internal.math;

import org.jspecify.annotations.NullMarked;
