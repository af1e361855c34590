/** From an observed statistic to its p-value, by an asymptotic, exact, Monte Carlo or far-tail method. */
@NullMarked
package io.binrank.internal.inference.pvalue;

import org.jspecify.annotations.NullMarked;
