/** Estimates as rows of one shape, the estimators of values, and the seam between them and the ways to find a variance. */
@NullMarked
package io.binrank.internal.inference.estimate;

import org.jspecify.annotations.NullMarked;
