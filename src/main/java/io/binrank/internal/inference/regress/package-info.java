/** Cumulative-link, lognormal and Cox regression by Newton's method, from sums over covariate patterns (docs/regress.md). */
@NullMarked
package io.binrank.internal.inference.regress;

import org.jspecify.annotations.NullMarked;
