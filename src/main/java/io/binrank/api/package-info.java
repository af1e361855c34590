/**
 * Typed specifications and results of every command, their entry points on DataFrames, and aggregate functions for SQL.
 *
 * @serial exclude
 */
@NullMarked
package io.binrank.api;

import org.jspecify.annotations.NullMarked;
