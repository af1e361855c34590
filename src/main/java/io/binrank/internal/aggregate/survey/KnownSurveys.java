package io.binrank.internal.aggregate.survey;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.spec.ValueColumns;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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

    private KnownSurveys() {}

    /** The columns that are design variables of a known survey. */
    public static List<String> variablesAmong(List<String> columns) {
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

    /**
     * At most one warning, if the input has design variables of a known survey that the selection does not use. The advice is the text before
     * the suggested flags.
     */
    public static List<Message> warnings(List<String> columns, Selection selection, String advice) {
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
                                + (compares ? advice + " %s." : "Only comparisons take a design, with %s.")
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
