package io.binrank.internal.report.command;

import io.binrank.inference.Link;
import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.inference.regress.Regression;
import io.binrank.internal.inference.regress.RegressionDetails;
import io.binrank.internal.report.DesignWords;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.TextTable;
import io.binrank.internal.report.published.PublishedAnalysis;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sentences that explain a regression. */
record RegressionWords(Selection selection, Regression model) {
    /** What an effect means. */
    String direction() {
        if (model.link() == null) {
            return "A hazard ratio above 1 means more events, and so shorter times.";
        }
        return switch (model.link()) {
            case LOGIT -> "An odds ratio above 1 means higher values.";
            case LOGNORMAL -> "A ratio above 1 means higher values.";
            case PROBIT ->
                "A positive shift means higher values. It is in standard deviations of an underlying normal variable.";
            case CLOGLOG -> "A positive shift means higher values. It is minus the logarithm of a hazard ratio.";
        };
    }

    /** How to read the table of an analysis. */
    String reading(PublishedAnalysis<RegressionDetails> analysis) {
        RegressionDetails details = analysis.details();
        RegressionDetails.Summary summary = details.summary();
        boolean splines = !model.splines().isEmpty();
        return Stream.of(
                        direction() + " Each effect is adjusted for the other covariates.",
                        selection.layout().names(RowLayout.Role.DESIGN).size()
                                        > model.splines().size()
                                ? "That of a number is for one unit of it."
                                : "",
                        splines ? "A spline is shown at its knots, against its median." : "",
                        model.interactions()
                                ? "With interactions, a covariate's own effect and test hold where every other number is 0, and every other factor has its reference."
                                : "",
                        model.thresholds().length == 0
                                ? ""
                                : "An adjusted share is the one that the records would have if all had that level, and kept their other covariates.",
                        summary == null || Double.isNaN(summary.scale())
                                ? ""
                                : "Around the fitted means, the geometric standard deviation is "
                                        + Numbers.significant(Math.exp(summary.scale()), 3) + ".",
                        selection.design().isDeclared()
                                ? "Counts are of records; all estimates follow the survey design."
                                : "",
                        details.lacking().isEmpty()
                                ? ""
                                : "Left out for a missing covariate: "
                                        + Numbers.count(details.lacking().getOrDefault("", 0L), "record", "records")
                                        + details.lacking().entrySet().stream()
                                                .filter(own -> !own.getKey().isEmpty())
                                                .map(own -> TextTable.label(own.getKey()) + " "
                                                        + Numbers.count(own.getValue()))
                                                .collect(Collectors.joining(", ", " (", ").")))
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" "));
    }

    /** The methods paragraph of a run that has these fits. */
    String methods(List<RegressionDetails.Summary> fits) {
        SurveyDesign design = selection.design();
        List<String> covariates = Lists.concat(selection.layout().names(RowLayout.Role.DESIGN), selection.factors());
        return Stream.of(
                        name() + " was fitted by maximum " + (model.link() == null ? "partial " : "")
                                + "likelihood, on " + String.join(", ", covariates)
                                + (model.interactions() ? " and the products of every two." : "."),
                        model.link() != null
                                ? "A band or a limit counted as all the values that it holds."
                                : "Times were right-censored where "
                                        + selection.grouping().event() + " was 0, and ties followed "
                                        + (model.efron() ? "Efron's" : "Breslow's") + " rule.",
                        model.link() == null && !selection.strata().isEmpty()
                                ? "Each stratum of " + String.join(" and ", selection.strata())
                                        + " had its own baseline hazard."
                                : "",
                        model.splines().isEmpty()
                                ? ""
                                : "A restricted cubic spline with up to " + model.knots()
                                        + " knots at quantiles (Harrell 2015) was used for "
                                        + String.join(" and ", model.splines()) + ".",
                        "Records that lacked a covariate were left out.",
                        design.isDeclared()
                                ? "Records were "
                                        + (design.weight() == null ? "not weighted" : "weighted by " + design.weight())
                                        + ". " + DesignWords.variances(design)
                                : "Standard errors came from the observed information.",
                        fits.stream().noneMatch(RegressionDetails.Summary::corrected)
                                ? ""
                                : design.isDeclared()
                                        ? "Where clusters were few, variances and degrees of freedom were corrected after Bell and McCaffrey (2002)."
                                        : "In small samples, intervals and Wald tests used t and F.",
                        model.thresholds().length == 0
                                ? ""
                                : "Adjusted shares were averaged over the records (Lane and Nelder 1982), with intervals on the logit scale.",
                        model.link() == null && !design.isDeclared()
                                ? "Proportional hazards were tested after Grambsch and Therneau (1994)."
                                : "")
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private String name() {
        return model.link() == null
                ? "Cox's (1972) proportional-hazards model"
                : model.link() == Link.LOGNORMAL
                        ? "A lognormal regression"
                        : "A cumulative-link model (McCullagh 1980) with the " + Phrases.key(model.link()) + " link";
    }
}
