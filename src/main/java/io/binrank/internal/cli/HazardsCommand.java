package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.inference.Alternative;
import io.binrank.inference.PValue;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.ValueColumns;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.hazards.HazardsAnalyser;
import io.binrank.internal.job.HazardsJob;
import io.binrank.internal.job.Job;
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
final class HazardsCommand implements JobCommand {
    private enum Kind {
        LOGRANK,
        WILCOXON,
        NORMAL
    }

    @Mixin
    final CountFlags table = new CountFlags();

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
    final ReportFlags study = new ReportFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Mixin
    final RunFlags run = new RunFlags();

    @Override
    public Job job() {
        ValueColumns.Hazards joint = new ValueColumns.Hazards(
                table.responses(), FlagValues.split(design), FlagValues.split(factors), FlagValues.split(events));
        int responses = table.responses().size();
        Selection selection = table.selection(joint);
        if (selection.groupColumns().isEmpty()) {
            throw InputException.of("hazards needs covariates. Name them with --design or --factor, or give --group.");
        }
        if (!joint.events().isEmpty()
                && (joint.events().size() != responses || selection.binning() instanceof Binning.Quantiles)) {
            throw InputException.of(
                    "--event needs one column for each --value, and cuts, if any, that are given and include every limit.");
        }
        if (!method.matches("auto|asymptotic")) {
            throw InputException.of("hazards has only asymptotic p-values. Drop --p.");
        }
        long planned = records == null ? 0 : FlagValues.whole("--power-records", records);
        if (records != null && (truth.isEmpty() || planned < 1)) {
            throw InputException.of("--power-records needs a number from 1 up, and --power-at.");
        }
        TestSettings settings = new TestSettings(
                PValue.asymptotic(),
                Alternative.TWO_SIDED,
                FlagValues.number("--alpha", alpha).doubleValue(),
                TestSettings.DEFAULT.seed());
        Scores chosen = switch (scores != null
                ? FlagValues.choice("--scores", scores, Kind.class)
                : joint.events().isEmpty() ? Kind.LOGRANK : Kind.WILCOXON) {
            case LOGRANK -> Scores.SAVAGE;
            case WILCOXON -> Scores.WILCOXON;
            case NORMAL -> Scores.NORMAL;
        };
        int levels = selection.binning() instanceof Binning.Quantiles asked ? asked.intervals() : 0;
        return new HazardsJob(
                input.source(),
                selection,
                interactions,
                contrast,
                read -> new HazardsAnalyser(
                        chosen,
                        levels,
                        FlagValues.split(hypothesis),
                        read,
                        FlagValues.numbers("--power-at", truth),
                        planned,
                        settings),
                study.terms(settings));
    }

    @Override
    public RunFlags run() {
        return run;
    }
}
