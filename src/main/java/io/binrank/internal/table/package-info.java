/** The counts of an analysis as the statistics see them, whether on the driver or on executors. */
@NullMarked
package io.binrank.internal.table;

import org.jspecify.annotations.NullMarked;
