/** Numerics: adapters to Commons Math, tails in logarithms, and discrete distributions of up to 10^15 records. */
@NullMarked
package io.binrank.internal.math;

import org.jspecify.annotations.NullMarked;
