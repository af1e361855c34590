package io.binrank.internal.inference;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/** How much the groups of one analysis differ, and which of them. */
@Internal
public record GroupEffects(List<GroupSummary> groups, List<PairResult> pairs) implements Serializable {}
