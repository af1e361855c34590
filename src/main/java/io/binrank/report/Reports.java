package io.binrank.report;

import io.binrank.Internal;
import io.binrank.inference.Analysis;
import io.binrank.inference.Effects;
import io.binrank.inference.Request;
import io.binrank.inference.hazards.Fitted;
import io.binrank.inference.hazards.Regression;
import io.binrank.inference.paired.Pairing;
import io.binrank.inference.power.Plan;
import io.binrank.inference.power.Planner;
import io.binrank.input.saved.Manifest;
import io.binrank.input.tally.Census;
import io.binrank.table.Counted;
import java.util.List;

/** The report of each command. */
@Internal
public final class Reports {
    private Reports() {}

    /** The report of {@code compare}. */
    public static Report compare(Census census, List<Analysis<Effects>> analyses, Request request, Terms terms) {
        return new Study<>(new CompareView(census, request), census, census.analyses(), analyses, terms);
    }

    /** The report of {@code paired}. */
    public static Report paired(Census census, List<Analysis<Counted>> analyses, Pairing pairing, Terms terms) {
        return new Study<>(new PairedView(census.selection(), pairing), census, census.responses(), analyses, terms);
    }

    /** The report of {@code hazards}. */
    public static Report hazards(
            Census census,
            List<Regression.Input> inputs,
            List<Analysis<Fitted>> analyses,
            Regression regression,
            Terms terms) {
        return new Study<>(new HazardsView(census.selection(), regression), census, inputs, analyses, terms);
    }

    /** The report of {@code power}. */
    public static Report power(Planner question, Plan plan) {
        return new PowerReport(question, plan);
    }

    /** The report of {@code count}, whose files are the saved counts. */
    public static Report saved(Census census, Manifest manifest) {
        return new SavedReport(census, manifest);
    }
}
