/** Sums of weights by cluster, and the passes over them that give weighted tables and design-based variances. */
@NullMarked
package io.binrank.internal.aggregate.survey;

import org.jspecify.annotations.NullMarked;
