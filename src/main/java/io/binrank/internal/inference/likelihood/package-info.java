/** The arithmetic that the regression models share: weights, the chances of intervals, and a likelihood's derivatives with its nuisance parameters eliminated. */
@NullMarked
package io.binrank.internal.inference.likelihood;

import org.jspecify.annotations.NullMarked;
