package io.binrank.internal.aggregate;

import io.binrank.Internal;
import java.util.List;

/** An analysis: its value column, or the name of all its responses, and its label in each {@code by} column. */
@Internal
public record AnalysisKey(String value, List<String> by) {}
