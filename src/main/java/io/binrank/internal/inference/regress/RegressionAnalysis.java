package io.binrank.internal.inference.regress;

import io.binrank.inference.Link;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.describe.Description;
import io.binrank.internal.inference.estimate.Estimate;
import io.binrank.internal.inference.estimate.EstimateRow;
import io.binrank.internal.inference.estimate.EstimateTable;
import io.binrank.internal.inference.estimate.Measure;
import io.binrank.internal.inference.likelihood.Quantity;
import io.binrank.internal.inference.model.CoefficientTest;
import io.binrank.internal.inference.survey.DesignTest;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.PatternBlock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Fits one analysis, and gives its rows of estimates, its tests and its warnings. */
final class RegressionAnalysis {
    private static final int MOST_INTERCEPTS = 50;

    private static final Map<Estimates.Fault, Message> REASONS = Map.of(
            Estimates.Fault.ALIASED, Message.of("The data cannot tell it apart from other terms."),
            Estimates.Fault.SEPARATED, Message.of("It separates the records, and so has no finite estimate."),
            Estimates.Fault.NO_BOUNDARY, Message.of("The threshold lies inside a band, or has no records on one side."),
            Estimates.Fault.NONE, Message.of("It rests on too few clusters to show a variance."));

    private final Fitting fitting;
    private final Regression options;
    private final ModelTable table;
    private final Terms terms;
    private final Lines lines;
    private final Estimates found;
    private final ModelTests tests;
    private final Precision precision;
    private final double alpha;

    RegressionAnalysis(Fitting fitting) {
        this.fitting = fitting;
        options = fitting.options;
        table = fitting.table;
        terms = fitting.terms;
        alpha = options.settings().alpha();
        lines = new Lines(fitting);
        found = fitting.estimates(
                fitting.fit(fitting.likelihood(fitting.weighting, fitting.totals)), lines.request, fitting.weighting);
        if (found.all.stream().limit(terms.size()).noneMatch(Quantity::isKnown)) {
            throw UndefinedTestException.of("%s", Message.joined(" ", RegressionWarnings.ofUnknown(fitting, found)));
        }
        tests = new ModelTests(fitting, found);
        double[] values = found.values();
        precision = table.design() != null
                ? Precision.ofDesign(
                        found,
                        table,
                        terms,
                        fitting.weighting,
                        tests.sets(),
                        r -> Vectors.plus(fitting.ofReplicate(r, lines.request, values.length), -1, values))
                : options.link() == Link.LOGNORMAL
                        ? Precision.ofLognormal(found, terms.size(), (double) table.total(), fitting.census.informative)
                        : Precision.ofRecords(found, terms.size());
    }

    Analysis<RegressionDetails> result() {
        List<Estimate> coefficients = IntStream.range(0, terms.size())
                .mapToObj(t -> precision.effect(t, alpha))
                .toList();
        Assumption assumption = new Assumption(fitting, found);
        RegressionDetails.Check check = assumption.check();
        List<EstimateRow> rows = new ArrayList<>();
        IntStream.range(0, terms.size())
                .forEach(t -> rows.add(
                        row(CoefficientTest.COEFFICIENT, terms.names.get(t), Double.NaN, coefficients.get(t), t)));
        lines.all.forEach(line -> addRows(line, rows));
        addShares(null, 0, rows);
        RegressionDetails details = new RegressionDetails(
                IntStream.range(0, terms.size())
                        .mapToObj(t -> new RegressionDetails.Coefficient(
                                new CoefficientTest(
                                        table.value(),
                                        terms.names.get(t),
                                        coefficients.get(t).value()
                                                / coefficients.get(t).se(),
                                        precision.p(t)),
                                terms.variables.get(t),
                                terms.covariateOf(t).map(Covariate::reference).orElse(null)))
                        .toList(),
                // Each coefficient's own correction carries over to its covariances.
                Matrices.ofRows(
                        terms.size(),
                        a -> Vectors.of(
                                terms.size(),
                                b -> precision.covariance[a][b]
                                        / Math.sqrt(precision.covariance[a][a])
                                        / Math.sqrt(precision.covariance[b][b])
                                        * coefficients.get(a).se()
                                        * coefficients.get(b).se())),
                table.lacking(),
                summary(),
                check);
        return Analysis.of(
                Lists.concat(tests.outcomes(precision), assumption.tests()),
                new EstimateTable(rows, List.of()),
                details,
                RegressionWarnings.of(fitting, found, precision, lines, coefficients, check));
    }

    private EstimateRow row(Measure measure, @Nullable String name, double at, Estimate estimate, int quantity) {
        return measure.row(name, at, estimate)
                .because(estimate.interval() == null ? REASONS.get(found.faults.get(quantity)) : null);
    }

    private void addRows(Lines.Line line, List<EstimateRow> rows) {
        EstimateRow records = Description.RECORDS.row(line.name(), Double.NaN, Estimate.of(line.records()));
        rows.add(Double.isNaN(line.records()) ? records : records.of(null, (long) line.records()));
        if (options.link() == null && !Double.isNaN(line.records())) {
            rows.add(Description.EVENTS
                    .row(line.name(), Double.NaN, Estimate.of(line.events()))
                    .of((long) line.events(), (long) line.records()));
        }
        Estimate effect = line.effect() < 0 ? Estimate.of(0) : precision.effect(line.effect(), alpha);
        Estimate shown = options.effect().unit() == Measure.Unit.RATIO ? effect.exp() : effect;
        rows.add(
                line.effect() < 0
                        ? options.effect().row(line.name(), Double.NaN, shown).flaggedIf(true, Regression.REFERENCE)
                        : row(options.effect(), line.name(), Double.NaN, shown, line.effect()));
        if (line.setting() >= 0) {
            addShares(line.name(), line.setting(), rows);
        }
    }

    private void addShares(@Nullable String name, int setting, List<EstimateRow> rows) {
        for (int i = 0; i < options.thresholds().length; i++) {
            int share = lines.share(setting, i);
            rows.add(row(
                    Regression.ADJUSTED_SHARE,
                    name,
                    options.thresholds()[i],
                    precision
                            .variance(share, alpha)
                            .aroundShare(found.all.get(share).value()),
                    share));
        }
    }

    private RegressionDetails.Summary summary() {
        Fit fit = found.fit;
        double[] parameters = fit.parameters();
        Map<String, Double> intercepts = new LinkedHashMap<>();
        Map<String, double[]> knots = new LinkedHashMap<>();
        terms.covariates.stream()
                .filter(own -> own.knots().length > 0)
                .forEach(own -> knots.put(own.name(), own.knots()));
        // The effect of the coded terms where every number is 0, and every factor has its reference.
        PatternBlock origin =
                new PatternBlock(1, table.numbers().size() + table.factors().size(), 1, false);
        terms.covariates.stream()
                .filter(Covariate::isFactor)
                .forEach(own -> origin.variables[own.column()] = table.factors()
                        .get(own.column() - table.numbers().size())
                        .levels()
                        .indexOf(own.reference()));
        double effect = terms.new Row().at(origin, 0).dot(parameters);
        boolean whole = found.all.stream().limit(terms.size()).allMatch(Quantity::isKnown)
                && knots.values().stream().allMatch(own -> own[0] >= 0);
        if (whole && fit.model instanceof LognormalModel model) {
            intercepts.put("mean logarithm", model.meanLog(parameters, effect));
        } else if (whole
                && fit.model instanceof CumulativeModel model
                && parameters.length - terms.size() <= MOST_INTERCEPTS) {
            IntStream.range(terms.size(), parameters.length)
                    .forEach(i -> intercepts.put(
                            Assumption.levelName(table, model, i - terms.size()), parameters[i] - effect));
        }
        return new RegressionDetails.Summary(
                table.design() == null ? fit.logLikelihood : Double.NaN,
                intercepts,
                fit.model instanceof LognormalModel model ? model.scale(parameters) : Double.NaN,
                knots,
                precision.design == null ? null : precision.design.df(),
                precision.isStudent()
                        || IntStream.range(0, found.all.size())
                                .anyMatch(q -> precision.has(q, DesignTest::isCorrected)));
    }
}
