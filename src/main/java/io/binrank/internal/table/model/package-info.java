/** The count table of a regression: covariate patterns by outcomes, in blocks that may be on executors. */
@NullMarked
package io.binrank.internal.table.model;

import org.jspecify.annotations.NullMarked;
