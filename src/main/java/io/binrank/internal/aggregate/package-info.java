/** From rows to mergeable states, and from merged states to count tables. Start at {@link Aggregation}. */
@NullMarked
package io.binrank.internal.aggregate;

import org.jspecify.annotations.NullMarked;
