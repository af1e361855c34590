/** Estimates in the unit of the values: quartiles, shares above thresholds, and shifts. */
@NullMarked
package io.binrank.internal.inference.estimate;

import org.jspecify.annotations.NullMarked;
