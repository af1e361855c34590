package io.binrank.inference;

import io.binrank.Internal;
import java.io.Serializable;
import java.util.List;

/** How much the groups of one analysis differ, and which of them. */
@Internal
public record Effects(List<GroupSummary> groups, List<Pair> pairs) implements Serializable {}
