package io.binrank.internal.inference.describe;

import io.binrank.Internal;

/** The degrees of freedom of an analysis's design, and whether any of its variances is corrected for few clusters. */
@Internal
public record DescriptionDetails(double df, boolean corrected) {}
