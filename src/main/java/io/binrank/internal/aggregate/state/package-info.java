/** Mergeable states: the interface, the parts that states are made of, and their form in transit. */
@NullMarked
package io.binrank.internal.aggregate.state;

import org.jspecify.annotations.NullMarked;
