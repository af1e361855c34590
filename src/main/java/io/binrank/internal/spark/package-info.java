/** Counting with Spark SQL, and running parts of a computation on executors. */
@NullMarked
package io.binrank.internal.spark;

import org.jspecify.annotations.NullMarked;
