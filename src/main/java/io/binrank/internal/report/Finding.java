package io.binrank.internal.report;

/** What a page says first of an analysis: a sentence that stands out, and more that explain it. */
record Finding(String lead, String more) {}
