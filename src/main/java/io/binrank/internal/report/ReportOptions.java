package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.report.published.SuppressionPolicy;

/**
 * The choices of a run that its report must know.
 *
 * @param adjustment across the analyses
 * @param suppressBelow the least count that may be published
 * @param byCell whether cells are suppressed, and not whole analyses
 */
@Internal
public record ReportOptions(TestSettings settings, Adjustment adjustment, long suppressBelow, boolean byCell) {
    /** The options of a run that suppresses whole analyses. */
    public ReportOptions(TestSettings settings, Adjustment adjustment, long suppressBelow) {
        this(settings, adjustment, suppressBelow, false);
    }

    /** The policy that these choices set. */
    public SuppressionPolicy suppression() {
        return new SuppressionPolicy(suppressBelow, settings);
    }
}
