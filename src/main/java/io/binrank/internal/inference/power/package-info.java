/** Planning a study: power, sample size, and what grouping costs. It needs no data. */
@NullMarked
package io.binrank.internal.inference.power;

import org.jspecify.annotations.NullMarked;
