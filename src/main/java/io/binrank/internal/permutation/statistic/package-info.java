/** Count tables in the flat form that permutation methods use, and statistics of such tables. */
@NullMarked
package io.binrank.internal.permutation.statistic;

import org.jspecify.annotations.NullMarked;
