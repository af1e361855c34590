/** Running aggregations and parts of a computation on executors, and tables that are too large for the driver. */
@NullMarked
package io.binrank.internal.spark;

import org.jspecify.annotations.NullMarked;
