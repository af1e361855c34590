/** Rank estimates of proportional-hazards effects on one or more responses (Sen 1983, sections 3 and 4, corrected). */
@NullMarked
package io.binrank.internal.inference.hazards;

import org.jspecify.annotations.NullMarked;
