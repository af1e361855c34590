package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.api.HazardsSpec;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.job.Job;
import io.binrank.internal.job.Source;
import io.binrank.internal.job.command.ContrastFileJob;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code hazards}. */
@Command(
        name = "hazards",
        description =
                "Estimate proportional-hazards effects on the responses named by --value. A positive coefficient means smaller values.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  binrank hazards jobs/data/arteries.csv --value left,right --factor diet --design months",
            "  binrank hazards trial.parquet --value days --event died --factor arm,sex --interactions --hypothesis arm:sex"
        })
final class HazardsFlags implements CommandFlags {
    private enum ScoreName {
        LOGRANK,
        WILCOXON,
        NORMAL
    }

    @Mixin
    final CountFlags counts = new CountFlags();

    @Option(names = "--design", paramLabel = "COL,...", description = "Covariates that are numbers.")
    List<String> design = new ArrayList<>();

    @Option(
            names = "--factor",
            paramLabel = "COL,...",
            description = "Covariates that are labels, each against its first level. Default: --group.")
    List<String> factors = new ArrayList<>();

    @Option(names = "--interactions", description = "Add the products of every two covariates.")
    boolean interactions;

    @Option(
            names = "--event",
            paramLabel = "COL,...",
            description = "For each value: 1 if it was observed, 0 if the true one is greater.")
    List<String> events = new ArrayList<>();

    @Option(
            names = "--scores",
            paramLabel = "NAME",
            description = "logrank (default), wilcoxon (default with --event) or normal.")
    @Nullable
    String scores;

    @Option(
            names = "--hypothesis",
            paramLabel = "TERM,...",
            description = "The terms that the wald test holds to be zero. Default: all.")
    List<String> hypothesis = new ArrayList<>();

    @Option(
            names = "--contrast",
            paramLabel = "FILE",
            description = "A CSV file of contrasts to test, with a column for each term or response:term.")
    @Nullable
    String contrast;

    @Option(
            names = "--power-at",
            paramLabel = "B,...",
            description = "Give the power of the contrast, or else of the wald test, at these true values.")
    List<String> truth = new ArrayList<>();

    @Option(
            names = "--power-records",
            paramLabel = "N",
            description = "The records of the study that the power is for. Default: as many as here.")
    @Nullable
    String records;

    @Option(
            names = "--alpha",
            paramLabel = "A",
            description = "The significance level, and 1 less the intervals' confidence. Default: 0.05.")
    String alpha = Double.toString(TestSettings.DEFAULT.alpha());

    @Option(names = "--p", paramLabel = "METHOD", description = "Every p-value here is asymptotic.", hidden = true)
    String method = "asymptotic";

    @Mixin
    final ReportFlags report = new ReportFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final ExecutionFlags run = new ExecutionFlags();

    @Override
    public List<String> refused() {
        return CountFlags.NOT_FOR_RESPONSES;
    }

    @Override
    public Job job() {
        if (!method.matches("auto|asymptotic")) {
            throw InputException.of("hazards has only asymptotic p-values. Drop {p}.");
        }
        HazardsSpec spec = spec();
        Source source = input.source();
        Job plain = spec.job(source, counts.spec());
        return contrast == null
                ? plain
                : new ContrastFileJob(
                        contrast,
                        plain.inputs(),
                        read -> spec.withContrast(read.names(), read.rows()).job(source, counts.spec()));
    }

    private HazardsSpec spec() {
        HazardsSpec spec = HazardsSpec.withDefaults()
                .withCovariates(FlagValues.items(design))
                .withFactors(FlagValues.items(factors))
                .withEvents(FlagValues.items(events))
                .withHypothesis(FlagValues.items(hypothesis))
                .withAlpha(FlagValues.number("--alpha", alpha).doubleValue())
                .withAdjustmentAcrossAnalyses(report.adjustment())
                .withSuppressionBelow(report.suppressBelow());
        double[] trueValues = FlagValues.numbers("--power-at", truth);
        if (records != null) {
            spec = spec.withPowerAt(trueValues, FlagValues.wholeNumber("--power-records", records));
        } else if (trueValues.length > 0) {
            spec = spec.withPowerAt(trueValues);
        }
        spec = interactions ? spec.withInteractions() : spec;
        return scores == null
                ? spec
                : spec.withScores(
                        switch (FlagValues.choice("--scores", scores, ScoreName.class)) {
                            case LOGRANK -> Scores.SAVAGE;
                            case WILCOXON -> Scores.WILCOXON;
                            case NORMAL -> Scores.NORMAL;
                        });
    }
}
