/** Counts records by their covariates and outcome, for regressions. */
@NullMarked
package io.binrank.internal.aggregate.model;

import org.jspecify.annotations.NullMarked;
