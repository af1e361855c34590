package io.binrank.internal.inference.model;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.table.ResponseCounts;
import java.io.Serializable;
import java.util.List;

/** What a model is fitted to: the counts of one analysis, its groups' covariates, and warnings about how those were coded. */
@Internal
public record ModelData(ResponseCounts data, DesignMatrix design, List<Message> warnings) implements Serializable {}
