package io.binrank.internal.inference.describe;

import io.binrank.Internal;
import java.util.List;

/** The degrees of freedom of an analysis's design, and whether any of its variances is corrected for few clusters. Times to an event have a curve for each line. */
@Internal
public record DescriptionDetails(double df, boolean corrected, List<SurvivalCurve> curves) {}
