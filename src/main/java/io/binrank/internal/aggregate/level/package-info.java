/** Counts of groups by levels: their state, the order of their labels and levels, and the tables that they become. */
@NullMarked
package io.binrank.internal.aggregate.level;

import org.jspecify.annotations.NullMarked;
