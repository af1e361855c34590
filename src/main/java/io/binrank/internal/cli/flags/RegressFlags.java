package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.api.RegressSpec;
import io.binrank.inference.Link;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.job.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code regress}. */
@Command(
        name = "regress",
        description = "Estimate adjusted odds ratios, ratios of geometric means, or with --event hazard ratios.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  binrank regress tests.parquet --value lead --design age --factor race,sex --reference race=White --threshold 3.5",
            "  binrank regress wells.csv --value tce --qualifier flag --factor density --spline depth --link lognormal",
            "  binrank regress trial.csv --value days --event died --factor arm --design age --strata site"
        })
final class RegressFlags implements CommandFlags {
    private enum TieRule {
        EFRON,
        BRESLOW
    }

    @Mixin
    final CountFlags counts = new CountFlags();

    @Mixin
    final EventFlags events = new EventFlags();

    @Option(names = "--design", paramLabel = "COL,...", description = "Covariates that are numbers.")
    List<String> design = new ArrayList<>();

    @Option(
            names = "--factor",
            paramLabel = "COL,...",
            description = "Covariates that are labels. So are --group, and without --event, --strata.")
    List<String> factors = new ArrayList<>();

    @Option(
            names = "--reference",
            paramLabel = "COL=LEVEL",
            description = "The level that a factor's others are compared with. Default: its first.")
    List<String> references = new ArrayList<>();

    @Option(
            names = "--spline",
            paramLabel = "COL,...",
            description = "Numbers whose effects are restricted cubic splines.")
    List<String> splines = new ArrayList<>();

    @Option(names = "--knots", paramLabel = "N", description = "The knots of each spline, 3 to 7. Default: 4.")
    @Nullable
    String knots;

    @Option(names = "--interactions", description = "Add the products of every two covariates.")
    boolean interactions;

    @Option(names = "--link", paramLabel = "NAME", description = "logit (default), probit, cloglog or lognormal.")
    @Nullable
    String link;

    @Option(
            names = "--ties",
            paramLabel = "efron|breslow",
            description = "The rule for tied times in Cox's model. Default: efron.")
    String ties = "efron";

    @Option(
            names = "--hypothesis",
            paramLabel = "TERM,...",
            description = "The terms that the wald test holds to be zero. Default: all.")
    List<String> hypothesis = new ArrayList<>();

    @Option(
            names = "--threshold",
            paramLabel = "A,B,...",
            description = "Estimate each level's adjusted share at or above these values.")
    List<String> thresholds = new ArrayList<>();

    @Option(
            names = "--alpha",
            paramLabel = "A",
            description = "The significance level, and 1 less the intervals' confidence. Default: 0.05.")
    String alpha = Double.toString(TestSettings.DEFAULT.alpha());

    @Mixin
    final ReportFlags report = new ReportFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final ExecutionFlags run = new ExecutionFlags();

    @Override
    public List<String> refused() {
        return List.of("--wide");
    }

    @Override
    public Job job() {
        RegressSpec spec = RegressSpec.withDefaults()
                .withCovariates(FlagValues.items(design))
                .withFactors(FlagValues.items(factors))
                .withSplines(FlagValues.items(splines))
                .withHypothesis(FlagValues.items(hypothesis))
                .withThresholds(FlagValues.numbers("--threshold", thresholds))
                .withAlpha(FlagValues.number("--alpha", alpha).doubleValue())
                .withAdjustmentAcrossAnalyses(report.adjustment())
                .withSuppressionBelow(report.suppressBelow());
        for (Map.Entry<String, String> reference : FlagValues.named(
                        "--reference", "race=White", FlagValues.split(references))
                .entrySet()) {
            spec = spec.withReference(reference.getKey(), reference.getValue());
        }
        if (knots != null && splines.isEmpty()) {
            throw InputException.of("{knots} applies to {spline}. Add that, or drop it.");
        }
        spec = knots == null
                ? spec
                : spec.withKnots(
                        (int) Math.max(0, Math.min(Integer.MAX_VALUE, FlagValues.wholeNumber("--knots", knots))));
        spec = link == null ? spec : spec.withLink(FlagValues.choice("--link", link, Link.class));
        spec = FlagValues.choice("--ties", ties, TieRule.class) == TieRule.BRESLOW ? spec.withBreslowTies() : spec;
        return (interactions ? spec.withInteractions() : spec).job(input.source(), events.addedTo(counts.spec()));
    }
}
