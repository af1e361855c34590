package io.binrank.inference.hazards;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Analyser;
import io.binrank.inference.Analysis;
import io.binrank.inference.Details;
import io.binrank.inference.Finding;
import io.binrank.inference.Observed;
import io.binrank.inference.Settings;
import io.binrank.inference.TestResult;
import io.binrank.inference.UndefinedTestException;
import io.binrank.math.Vectors;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.Columns;
import io.binrank.table.Counted;
import io.binrank.table.Responses;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code hazards} computes for each analysis.
 *
 * @param levels how many about equally filled levels each response is merged into, or 0
 * @param hypothesis the terms that are tested together; empty for all
 * @param truth the values at which power is wanted, if it is
 * @param records the size of the study that the power is for, or 0 for this one
 */
@Internal
public record Regression(
        Scores scores,
        int levels,
        List<String> hypothesis,
        @Nullable Contrast contrast,
        double[] truth,
        long records,
        Settings settings)
        implements Analyser<Regression.Input, Fitted> {
    /** The counts of one analysis, its groups' covariates, and what the user must know of how those were made. */
    public record Input(Responses data, Design design, List<String> warnings) implements Serializable {}

    @Override
    public Map<String, String> by(Input input) {
        return input.data.outline().by();
    }

    @Override
    public double steps(Input input) {
        return 1e5 + 2e3 * input.data.size() * input.design.rows().length;
    }

    @Override
    public Analysis<Fitted> analyse(Input input, Workers workers) {
        Responses data = input.data;
        Design design = input.design;
        Model model = model(data, design);
        Estimates all = model.estimates();
        int responses = data.names().size();
        Estimates tested = all.of(picking(design, responses, hypothesis));
        List<Finding> findings =
                new ArrayList<>(List.of(Finding.of("wald", Map.of(), () -> tested.wald("wald", settings))));
        findings.add(Finding.of("fit", Map.of(), () -> model.departures().wald("fit", settings)));
        Estimates contrasted = contrast == null ? tested : all.of(contrast.matrix(data.names(), design.terms()));
        if (contrast != null) {
            findings.add(Finding.of("contrast", Map.of(), () -> contrasted.wald("contrast", settings)));
        }
        design.variables().stream()
                .distinct()
                .forEach(variable -> findings.add(Finding.of(
                        "wald-term",
                        scope("term", "term", variable),
                        () -> all.of(picking(design, responses, List.of(variable)))
                                .wald("wald-term", settings))));
        int spare = design.rows().length - 1 - design.terms().size();
        List<String> warnings = new ArrayList<>(input.warnings);
        List<Fitted.Response> parts = new ArrayList<>();
        for (int j = 0; j < responses; j++) {
            Estimator.Fit fit = model.fits().get(j);
            parts.add(Fitted.response(data, j, model.estimators().get(j), fit));
            warnings.addAll(Cautions.of(model.estimators().get(j).marginal(), parts.get(j)));
            warnings.addAll(Cautions.ofErrors(parts.get(j), all, j));
            if (spare > 0 && !data.censored()) {
                findings.add(Finding.of(
                        "fit-response",
                        scope("response", "value", data.names().get(j)),
                        () -> TestResult.asymptotic(
                                "fit-response", Observed.chiSquare(fit.lackOfFit(), spare, Details.NONE), settings)));
            }
            Columns columns = model.estimators().get(j).marginal().columns();
            if (levels == 0 && columns.merged()) {
                warnings.add(String.format(
                        Locale.ROOT,
                        "%s has too many different values for the driver, so they were merged into %,d levels. The estimates stay consistent.",
                        data.names().get(j),
                        columns.size()));
            }
        }
        double[] power = truth.length == 0
                ? truth
                : contrasted.power(
                        truth,
                        records == 0 ? 1 : (double) records / data.outline().total(),
                        settings.alpha());
        return Analysis.of(findings, new Fitted(design, all, parts, power), warnings);
    }

    /** Checks the groups and the design, and fits. A fault of the design is the user's mistake, unless only one of many analyses has it. */
    Model model(Responses data, Design design) {
        Counted outline = data.outline();
        long[] sizes = outline.pooled().groupTotals();
        if (sizes.length < 2) {
            throw new UndefinedTestException(
                    sizes.length == 0 ? "There are no complete records." : "Only one group has records.");
        }
        if (sizes.length > Design.MOST || design.terms().size() * data.names().size() > Design.MOST) {
            throw InputException.of(
                    "The model is past the limit of %d groups, or as many coefficients. Give fewer terms, or group the values of --design.",
                    Design.MOST);
        }
        Optional<String> fault = IntStream.range(0, sizes.length)
                .filter(r -> sizes[r] < 2)
                .mapToObj(r -> "The group '" + outline.groups().names().get(r)
                        + "' has one record, and each needs two. Merge or drop it, or group the values of --design.")
                .findFirst()
                .or(design::deficiency);
        if (fault.isPresent()) {
            throw outline.by().isEmpty() ? new InputException(fault.get()) : new UndefinedTestException(fault.get());
        }
        return new Model(data, design, scores, levels);
    }

    /** G for the hypothesis that these terms, or with no names all, have no effect on any response. */
    static double[][] picking(Design design, int responses, List<String> names) {
        int terms = design.terms().size();
        int[] columns = names.isEmpty() ? IntStream.range(0, terms).toArray() : design.columns(names);
        return IntStream.range(0, responses)
                .boxed()
                .flatMap(j -> Arrays.stream(columns).mapToObj(t -> Vectors.axis(responses * terms, j * terms + t)))
                .toArray(double[][]::new);
    }

    private static Map<String, String> scope(String kind, String key, String name) {
        Map<String, String> scope = new LinkedHashMap<>(Map.of("scope", kind));
        scope.put(key, name);
        return scope;
    }
}
