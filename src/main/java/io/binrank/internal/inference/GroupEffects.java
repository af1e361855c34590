package io.binrank.internal.inference;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/** The estimates of a comparison: a summary of each group, and the pairwise comparisons. */
@Internal
public record GroupEffects(List<GroupSummary> groups, List<PairResult> pairs) implements Serializable {}
