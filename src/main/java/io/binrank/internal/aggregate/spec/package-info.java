/** What to count: the roles of the columns, the binning of the values, and the rules for rows. */
@NullMarked
package io.binrank.internal.aggregate.spec;

import org.jspecify.annotations.NullMarked;
