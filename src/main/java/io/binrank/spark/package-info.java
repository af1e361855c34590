/** Counting a DataFrame, and running permutations on the executors of a Spark session. */
@NullMarked
package io.binrank.spark;

import org.jspecify.annotations.NullMarked;
