package io.binrank.internal.table.survey;

import io.binrank.Internal;
import java.io.Serializable;

/**
 * How replicate weights give a variance: a multiple of the sum of the squared distances of the replicates' estimates from the full sample's.
 *
 * @param df the design's degrees of freedom
 */
@Internal
public record Replication(int replicates, double scale, long df) implements Serializable {}
