/**
 * Tests of independent groups. A {@code Procedure} gives a statistic, {@code Inference} gives its p-value, and {@code AnalysisRunner}
 * runs an {@code Analyser} over the analyses of a run.
 */
@NullMarked
package io.binrank.internal.inference;

import org.jspecify.annotations.NullMarked;
