package io.binrank.input.tally;

import io.binrank.Internal;
import io.binrank.table.Counted;
import io.binrank.table.Cuts;
import java.util.List;
import java.util.Map;

/**
 * Everything that reading the input gives.
 *
 * @param analyses by value column, and within it sorted by their labels
 * @param warnings about the input as a whole
 * @param foundCuts the cuts that were made from quantiles, by value column
 */
@Internal
public record Census(RowAccount rows, List<Counted> analyses, List<String> warnings, Map<String, Cuts> foundCuts) {}
