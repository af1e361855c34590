package io.binrank.internal.report;

import io.binrank.Internal;

/** What a page says first of an analysis: a sentence that stands out, and more that explain it. */
@Internal
public record Finding(String lead, String more) {}
