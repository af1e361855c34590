/** The adapter for SQL: the aggregate functions, their state and their arguments. */
@NullMarked
package io.binrank.internal.sql;

import org.jspecify.annotations.NullMarked;
