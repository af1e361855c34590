/** binrank inside a Spark session of the caller's: every command on a DataFrame, and aggregate functions for SQL. */
@NullMarked
package io.binrank.internal.sql;

import org.jspecify.annotations.NullMarked;
