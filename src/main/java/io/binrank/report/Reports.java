package io.binrank.report;

import io.binrank.inference.power.Plan;
import io.binrank.inference.power.Planner;
import io.binrank.Internal;
import io.binrank.inference.Analysis;
import io.binrank.inference.Effects;
import io.binrank.inference.Request;
import io.binrank.input.saved.Manifest;
import io.binrank.input.tally.Census;
import java.util.List;

/** The report of each command. */
@Internal
public final class Reports {
    private Reports() {}

    /** The report of {@code compare}. */
    public static Report compare(Census census, List<Analysis<Effects>> analyses, Request request, Terms terms) {
        return new Study<>(new CompareView(census, request), census, census.analyses(), analyses, terms);
    }

    /** The report of {@code power}. */
public static Report power(Planner question, Plan plan) { return new PowerReport(question, plan); }

/** The report of {@code count}, whose files are the saved counts. */
    public static Report saved(Census census, Manifest manifest) {
        return new SavedReport(census, manifest);
    }
}
