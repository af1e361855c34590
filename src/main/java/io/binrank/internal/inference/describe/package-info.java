/** The estimates of each group and of their totals: counts, shares, percentiles and means. */
@NullMarked
package io.binrank.internal.inference.describe;

import org.jspecify.annotations.NullMarked;
