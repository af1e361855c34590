/** What every regression model has, whatever fits it: a design matrix, coefficients, contrasts, Wald tests and risk sets. */
@NullMarked
package io.binrank.internal.inference.model;

import org.jspecify.annotations.NullMarked;
