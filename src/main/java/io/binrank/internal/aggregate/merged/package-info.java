/** The merged state of a whole input, on threads or on executors, and the sort of raw values that are too many for one table. */
@NullMarked
package io.binrank.internal.aggregate.merged;

import org.jspecify.annotations.NullMarked;
