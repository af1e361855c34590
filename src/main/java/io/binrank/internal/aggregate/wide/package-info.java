/** Input tables that have a row for each group and a column of counts for each level. */
@NullMarked
package io.binrank.internal.aggregate.wide;

import org.jspecify.annotations.NullMarked;
