/** Counts of each record's responses together, for paired tests and regressions. */
@NullMarked
package io.binrank.internal.aggregate.joint;

import org.jspecify.annotations.NullMarked;
