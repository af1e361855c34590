package io.binrank.internal.aggregate.survey;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The design variables of well-known surveys, by which a run can tell that it ignores a design. */
@Internal
public final class KnownSurveys {
    /** The names of a survey's columns, in any case. Names are separated by spaces, and the first that the input has is advised. */
    private record Survey(String name, String weights, String clusters, String strata) {}

    private static final List<Survey> SURVEYS = List.of(
            new Survey(
                    "NHANES",
                    "WTPH2YR WTSH2YR WTMEC2YR WTMECPRP WTMEC4YR WTINT2YR WTINTPRP WTSAF2YR WTSA2YR WTSB2YR WTDRD1",
                    "SDMVPSU",
                    "SDMVSTRA"),
            new Survey("BRFSS", "_LLCPWT X_LLCPWT _FINALWT X_FINALWT", "_PSU X_PSU", "_STSTR X_STSTR"),
            new Survey("NHIS", "WTFA_A WTFA_C WTFA_SA WTFA_SC WTFA", "PPSU PSU_P", "PSTRAT STRAT_P"),
            new Survey(
                    "DHS",
                    "V005 HV005 MV005",
                    "V021 HV021 MV021 V001 HV001 MV001",
                    "V022 HV022 MV022 V023 HV023 MV023"));

    /** The weights of NHANES's subsamples: for metals, fasting, diet and so on. */
    private static final Pattern SUBSAMPLE = Pattern.compile("(?i)WT(S[A-Z]\\w*|PH\\w+|OG\\w+|DRD1\\w*|DR2D\\w*)");
    /** The stems of numbered columns that are replicate weights beyond doubt. */
    private static final Pattern REPLICATES =
            Pattern.compile(".*(REP.*W.*T|W.*T.*REP|BRR|BSW).*|(P?WGTP|NWEIGHT|RAKEDW)\\*");
    /** The stems of numbered columns that are taken for replicate weights in an input that has a survey weight. */
    private static final Pattern MAY_BE_REPLICATES =
            Pattern.compile("(REP(LICATE)?|RW|JK\\w*|FAY\\w*|BOOT\\w*)_?\\*|.*(WT|WGT|WEIGHT).*");

    private static final int FEWEST_REPLICATES = 8;

    private KnownSurveys() {}

    /** The columns that are design variables of a known survey, and a pattern for each series of columns that may be replicate weights. */
    public static List<String> variablesAmong(List<String> columns) {
        Map<String, Long> series = columns.stream()
                .collect(Collectors.groupingBy(Replicates::stemOf, TreeMap::new, Collectors.counting()));
        return Stream.of(
                        ofKnownSurveys(columns).stream(),
                        columns.stream()
                                .map(String::strip)
                                .filter(SUBSAMPLE.asMatchPredicate())
                                .filter(name -> find("SEQN SDMVPSU", columns).isPresent()),
                        series.entrySet().stream()
                                .filter(one -> one.getValue() >= FEWEST_REPLICATES)
                                .map(Map.Entry::getKey)
                                .filter(REPLICATES.asMatchPredicate().or(MAY_BE_REPLICATES.asMatchPredicate())))
                .flatMap(some -> some)
                .distinct()
                .toList();
    }

    private static List<String> ofKnownSurveys(List<String> columns) {
        return SURVEYS.stream()
                .flatMap(survey -> {
                    List<String> found = Stream.of(survey.weights, survey.clusters, survey.strata)
                            .flatMap(names -> find(names, columns).stream())
                            .toList();
                    boolean byChance = survey.name.equals("DHS")
                            && (find(survey.weights, columns).isEmpty() || found.size() < 2 || isNumbered(columns));
                    return byChance ? Stream.empty() : found.stream();
                })
                .toList();
    }

    /** The warnings on {@link #variablesAmong design variables} that the selection does not use. The advice is the text before the suggested flags. */
    public static List<Message> warnings(List<String> columns, Selection selection, String advice) {
        SurveyDesign given = selection.design();
        String weight = Objects.toString(given.weight(), "");
        Header used = new Header(
                "",
                given.after(selection.layout()).names().stream()
                        .map(Replicates::stemOf)
                        .toList());
        List<Message> warnings =
                new ArrayList<>(given.replicates().isDeclared() ? List.of() : ofIgnored(columns, selection, advice));
        columns.stream()
                .filter(name -> name.contains("*")
                        && !given.replicates().isDeclared()
                        && given.cluster() == null
                        && !used.has(name))
                .filter(name -> !weight.isEmpty() || REPLICATES.matcher(name).matches())
                .limit(1)
                .forEach(name -> warnings.add(Message.notice(
                        "replicate-weights-ignored",
                        "The columns %s look like replicate weights, which this run ignores, so its intervals and p-values do not follow the survey's design. If they are, compare, describe and regress take them with {replicate-weights=%s}, {replicate-method} and {survey-weight}.",
                        Message.name(name),
                        Message.name("'" + name + "'"))));
        List<String> subsamples =
                columns.stream().filter(SUBSAMPLE.asMatchPredicate()).toList();
        if (!subsamples.isEmpty() && weight.matches("(?i)WT(MEC|INT).*")) {
            warnings.add(Message.notice(
                    "subsample-weight-ignored",
                    "The input has the NHANES subsample weight %s, but this run is weighted by %s. Values that were measured on a subsample need its own {survey-weight}, or their estimates are biased. The documentation of their file says which.",
                    Message.name(Labels.quoteAll(subsamples)),
                    Message.quoteName(weight)));
        }
        return warnings;
    }

    private static List<Message> ofIgnored(List<String> columns, Selection selection, String advice) {
        SurveyDesign given = selection.design();
        for (Survey survey : SURVEYS) {
            Optional<String> weight = find(survey.weights, columns);
            Optional<String> cluster = find(survey.clusters, columns);
            Optional<String> strata = find(survey.strata, columns);

            List<Message> flags = new ArrayList<>();
            weight.filter(name -> given.weight() == null)
                    .ifPresent(name -> flags.add(Message.of("{survey-weight=%s}", Message.name(name))));
            cluster.filter(name -> given.cluster() == null)
                    .ifPresent(name -> flags.add(Message.of("{cluster=%s}", Message.name(name))));
            strata.filter(name -> given.strata() == null)
                    .ifPresent(name -> flags.add(Message.of("{survey-strata=%s}", Message.name(name))));
            if (!flags.isEmpty()) {
                boolean compares = !(selection.valueColumns() instanceof ValueColumns.Paired
                        || selection.valueColumns() instanceof ValueColumns.Hazards);
                return List.of(Message.notice(
                        "survey-design-ignored",
                        "The input has design variables of %s that this run ignores, so its estimates may be biased and its p-values far too small. "
                                + (compares
                                        ? advice + " %s."
                                        : "Only compare, describe and regress take a design, with %s.")
                                + (weight.isPresent() && given.weight() == null
                                        ? " The survey's documentation says which weight suits these values."
                                        : ""),
                        Message.name(survey.name),
                        Message.joined(" ", flags)));
            }
        }
        return List.of();
    }

    /** Whether columns are merely numbered from V001 to V021, as any program may do. A DHS file that has all of those starts with V000. */
    private static boolean isNumbered(List<String> columns) {
        return IntStream.rangeClosed(0, 21)
                .allMatch(number -> find(String.format(Locale.ROOT, "V%03d", number), columns)
                                .isPresent()
                        == (number > 0));
    }

    private static Optional<String> find(String names, List<String> columns) {
        return Stream.of(names.split(" "))
                .flatMap(name -> columns.stream().map(String::strip).filter(name::equalsIgnoreCase))
                .findFirst();
    }
}
