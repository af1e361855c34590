package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.api.CountSpec;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.RowRules;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is counted. */
final class CountFlags {
    /** The flags that commands which count a record's responses together refuse. */
    static final List<String> NOT_FOR_RESPONSES = List.of(
            "--qualifier",
            "--detected",
            "--detection-limit",
            "--lower",
            "--upper",
            "--wide",
            "--strata",
            "--survey-weight",
            "--cluster",
            "--survey-strata",
            "--lonely-cluster",
            "--population",
            "--replicate-weights",
            "--replicate-method",
            "--design-df");

    private static final String QUANTILES = "quantiles:";

    @Option(names = "--group", paramLabel = "COL", description = "The column of groups.")
    @Nullable
    String group;

    @Option(names = "--value", paramLabel = "COL,...", description = "The column of values; each is its own analysis.")
    List<String> values = new ArrayList<>();

    @Option(
            names = "--qualifier",
            paramLabel = "COL,...",
            description = "What each value means: <, <=, >, >=, =, or a flag for below.")
    List<String> qualifiers = new ArrayList<>();

    @Option(
            names = "--detected",
            paramLabel = "COL,...",
            description = "In place of --qualifier: a flag whose yes means measured.")
    List<String> detected = new ArrayList<>();

    @Option(
            names = "--detection-limit",
            paramLabel = "COL,...",
            description = "The limit of a non-detect whose value is blank.")
    List<String> detectionLimits = new ArrayList<>();

    @Option(
            names = "--lower",
            paramLabel = "COL",
            description = "In place of --value: the lower end of each record's interval.")
    @Nullable
    String lower;

    @Option(names = "--upper", paramLabel = "COL", description = "Its upper end. A blank or infinite end is open.")
    @Nullable
    String upper;

    @Option(names = "--count", paramLabel = "COL", description = "Each row stands for this many records.")
    @Nullable
    String count;

    @Option(names = "--wide", description = "The input is a table: a row for each group, a column for each level.")
    boolean wide;

    @Option(
            names = "--cuts",
            paramLabel = "A,B,...",
            description = "Bin the values at these points, or with quantiles:N into N about equally filled intervals.")
    List<String> cuts = new ArrayList<>();

    @Option(
            names = "--closed",
            paramLabel = "left|right",
            description = "Intervals are [a, b), the default, or (a, b].")
    @Nullable
    String closed;

    @Option(names = "--levels", paramLabel = "A,B,...", description = "The order of word labels, lowest first.")
    List<String> levels = new ArrayList<>();

    @Option(names = "--groups", paramLabel = "A,B,...", description = "Which groups, in which order.")
    List<String> groups = new ArrayList<>();

    @Option(names = "--by", paramLabel = "COL,...", description = "A separate analysis for each combination.")
    List<String> by = new ArrayList<>();

    @Option(
            names = "--strata",
            paramLabel = "COL,...",
            description = "Compare within these strata, or standardise shares over them.")
    List<String> strata = new ArrayList<>();

    @Option(names = "--survey-weight", paramLabel = "COL", description = "The survey weight of each record.")
    @Nullable
    String weight;

    @Option(
            names = "--cluster",
            paramLabel = "COL",
            description = "The sampling unit, or the person with several records.")
    @Nullable
    String cluster;

    @Option(
            names = "--survey-strata",
            paramLabel = "COL",
            description = "The strata in which the survey drew its clusters.")
    @Nullable
    String surveyStrata;

    @Option(
            names = "--lonely-cluster",
            paramLabel = "fail|adjust",
            description = "Stop at a survey stratum with one cluster, the default, or centre it on the mean of all.")
    @Nullable
    String lonely;

    @Option(
            names = "--population",
            paramLabel = "COL",
            description = "The number of clusters that each survey stratum has in all.")
    @Nullable
    String population;

    @Option(
            names = "--replicate-weights",
            paramLabel = "COL,...",
            description = "In place of clusters and survey strata. In a name, * matches any text.")
    List<String> replicates = new ArrayList<>();

    @Option(
            names = "--replicate-method",
            paramLabel = "METHOD",
            description = "brr, fay:RHO, sdr, jk1, jk2, bootstrap or scale:C.")
    @Nullable
    String replicateMethod;

    @Option(
            names = "--design-df",
            paramLabel = "N",
            description = "The replicates' degrees of freedom. Default: one less than their number.")
    @Nullable
    String designDf;

    @Option(
            names = "--missing",
            paramLabel = "A,COL=B,...",
            description = "Further texts or codes that mean missing: in any column, or in one.")
    List<String> missing = new ArrayList<>();

    @Option(
            names = "--on-bad",
            paramLabel = "fail|skip",
            description = "Stop at a row that cannot be read, the default, or exclude and count it.")
    String onBad = "fail";

    /** The specification of what to count. */
    CountSpec spec() {
        CountSpec spec = (group == null ? CountSpec.ungrouped() : CountSpec.group(group))
                .value(FlagValues.items(values))
                .qualifier(FlagValues.items(qualifiers))
                .detected(FlagValues.items(detected))
                .detectionLimit(FlagValues.items(detectionLimits))
                .by(FlagValues.items(by))
                .strata(FlagValues.items(strata))
                .binning(binning())
                .groups(FlagValues.items(groups))
                .missing(FlagValues.items(missing));
        spec = count == null ? spec : spec.count(count);
        if ((lower == null) != (upper == null)) {
            throw InputException.of("{lower} and {upper} name the two ends of an interval. Give both.");
        }
        ValueColumns.Bounds bounds = lower == null || upper == null
                ? null
                : new ValueColumns.Bounds(lower, upper, closedEnd(), closed == null);
        spec = withDesign(spec.layout(wide, bounds));
        return FlagValues.choice("--on-bad", onBad, RowRules.OnBad.class) == RowRules.OnBad.SKIP
                ? spec.skippingBadRows()
                : spec;
    }

    private CountSpec withDesign(CountSpec plain) {
        CountSpec spec = weight == null ? plain : plain.surveyWeight(weight);
        spec = cluster == null ? spec : spec.cluster(cluster);
        spec = surveyStrata == null ? spec : spec.surveyStrata(surveyStrata);
        spec = (population == null ? spec : spec.population(population))
                .replicates(new Replicates(
                        FlagValues.split(replicates),
                        replicateMethod,
                        designDf == null ? null : FlagValues.wholeNumber("--design-df", designDf)));
        return lonely != null
                        && FlagValues.choice("--lonely-cluster", lonely, SurveyDesign.LonelyCluster.class)
                                == SurveyDesign.LonelyCluster.ADJUST
                ? spec.adjustingLonelyClusters()
                : spec;
    }

    private Cuts.Closed closedEnd() {
        return FlagValues.choice("--closed", closed == null ? "left" : closed, Cuts.Closed.class);
    }

    private Binning binning() {
        Cuts.Closed end = closedEnd();
        if (cuts.isEmpty()) {
            if (closed != null && lower == null) {
                throw InputException.of(
                        "{closed} says which end of an interval holds its cut. Give {cuts} too, or {lower} and {upper}.");
            }
            return levels.isEmpty() ? new Binning.Distinct() : new Binning.Named(FlagValues.split(levels));
        }
        if (!levels.isEmpty()) {
            throw InputException.of("{cuts} makes levels from numbers, and {levels} orders labels. Give one of them.");
        }
        List<String> items = FlagValues.split(cuts);
        if (items.size() == 1 && items.get(0).startsWith(QUANTILES)) {
            long intervals =
                    FlagValues.wholeNumber("--cuts quantiles", items.get(0).substring(QUANTILES.length()));
            return new Binning.Quantiles((int) Math.max(0, Math.min(Integer.MAX_VALUE, intervals)), end);
        }
        return new Binning.AtCuts(Cuts.at(FlagValues.numbers("--cuts", cuts)).with(end), closed == null);
    }
}
