package io.binrank.internal.inference.hazards;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.inference.model.Coefficients;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.inference.model.ThirdMoments;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.CompensatedSums;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.PooledLevels;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.SortedRun;
import io.binrank.score.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Sen's (1983) proportional-hazards model of one or more responses (docs/method.md, "The other procedures"). They are
 * fitted one by one, and their joint covariance comes from one more pass over the joint cells.
 */
@Internal
public final class HazardsModel {
    /** How the citation of a Wald test names this model's coefficients. */
    public static final String ESTIMATES = "the rank estimates (Sen 1983)";

    /** The most groups, and the most coefficients over all responses. */
    private static final int MAX_DIMENSION = 500;

    /** The most cells, over all responses, that are brought to the driver. */
    private static final int MAX_CELLS = 12_000_000;
    /** Levels that do not fit in memory are merged into this many, which costs less than a millionth of the information. */
    private static final int MERGED_LEVELS = 10_000;

    private static final int MAX_GROUPS_REFITTED = 100;

    /**
     * Third moments grow with the cube of the coefficients. They are left out past this many coefficients, or past MAX_PRODUCTS products
     * over all records.
     */
    private static final int MAX_SKEWED = 60;

    private static final double MAX_PRODUCTS = 3e8;

    private final ResponseCounts data;
    private final DesignMatrix design;
    private final List<KaplanMeierCurves> curves = new ArrayList<>();
    private final List<RankEstimator> estimators = new ArrayList<>();
    private final List<RankEstimator.Fit> fits;

    /** Fits the model. Each response is merged into at most {@code levels} levels; with 0, only if they do not fit in memory. */
    private HazardsModel(ResponseCounts data, DesignMatrix design, Scores scores, int levels) {
        this.data = data;
        this.design = design;
        int groups = data.groups().size();
        int responses = data.names().size();
        boolean censored = data.censored();
        List<OrderedCounts> tables = data.counts().tabulate(responses, 2 * groups, (group, values, place) -> {
            for (int j = 0; j < responses; j++) {
                place.put(j, 2 * group + (censored ? (int) values[responses + j] : 0), values[j]);
            }
        });
        int capacity = MAX_CELLS
                / groups
                / Math.max(2, responses)
                / Math.max(1, design.terms().size() / 4);
        for (int j = 0; j < responses; j++) {
            long filled = tables.get(j).nonEmptyLevelCount();
            if (censored && filled > capacity) {
                throw InputException.of(
                        "%s is past the limit of %,d different values for censored data in this design. Round the values and their limits, or use {cuts}.",
                        data.names().get(j), capacity);
            }
            int most = levels > 0
                    ? levels
                    : censored || filled <= Math.min(capacity, Limits.LEVELS) ? capacity : MERGED_LEVELS;
            PooledLevels columns = PooledLevels.of(tables.get(j), Math.min(most, capacity));
            boolean open = censored
                    && !columns.merged()
                    && data.naming().isOpenAbove(j, columns.highest()[columns.size() - 1]);
            curves.add(new KaplanMeierCurves(columns, open));
            estimators.add(new RankEstimator(curves.get(j), scores, data.names().get(j)));
        }
        fits = fitResponses(design);
    }

    /** Checks the groups and the design, and fits. A fault of the design is the user's mistake, unless only one of many analyses has it. */
    public static HazardsModel fit(ResponseCounts data, DesignMatrix design, Scores scores, int quantileLevels) {
        long[] sizes = data.groupTotals();
        if (sizes.length < 2) {
            throw UndefinedTestException.of(
                    sizes.length == 0 ? "There are no complete records." : "Only one group has records.");
        }
        if (sizes.length > MAX_DIMENSION || design.terms().size() * data.names().size() > MAX_DIMENSION) {
            throw InputException.of(
                    "The model is past the limit of %d groups, or as many coefficients. Give fewer terms, or group the values of {design}.",
                    MAX_DIMENSION);
        }
        Optional<Message> fault = IntStream.range(0, sizes.length)
                .filter(r -> sizes[r] < 2)
                .mapToObj(r -> Message.of(
                        "The group '%s' has one record, and each needs two. Merge or drop it, or group the values of {design}.",
                        data.groups().names().get(r)))
                .findFirst()
                .or(design::rankDeficiency);
        if (fault.isPresent()) {
            throw data.by().isEmpty() ? new InputException(fault.get()) : new UndefinedTestException(fault.get());
        }
        return new HazardsModel(data, design, scores, quantileLevels);
    }

    private List<RankEstimator.Fit> fitResponses(DesignMatrix covariates) {
        return estimators.stream().map(estimator -> estimator.fit(covariates)).toList();
    }

    List<RankEstimator.Fit> fits() {
        return fits;
    }

    /** The coefficients of each response in turn, with their empirical covariance. */
    public Coefficients estimates() {
        return jointEstimates(fits, Matrices.identity(design.terms().size()));
    }

    /** The differences between groups that the design leaves out, from a fit with a dummy for each group. */
    public Coefficients lackOfFit() {
        int groups = design.rows().length;
        if (design.terms().size() == groups - 1) {
            throw UndefinedTestException.of("The design has a term for every group, so it fits by construction.");
        }
        long levels = curves.stream().mapToLong(KaplanMeierCurves::cuts).sum();
        if (groups > MAX_GROUPS_REFITTED
                || (long) groups * fits.size() > MAX_DIMENSION
                || levels * groups * groups > 20L * MAX_CELLS) {
            throw UndefinedTestException.of(
                    "There are too many groups or levels for the joint test of fit. See the tests of each response, or use {cuts}.");
        }
        return jointEstimates(fitResponses(DesignMatrix.saturated(groups)), design.residualContrasts());
    }

    private Coefficients jointEstimates(List<RankEstimator.Fit> fitted, double[][] functions) {
        int responses = fitted.size();
        int each = functions.length;
        int size = responses * each;
        List<double[][]> gains = fitted.stream()
                .map(fit -> Matrices.product(functions, fit.gain()))
                .toList();
        List<double[][][]> influences = IntStream.range(0, responses)
                .mapToObj(j -> estimators.get(j).influence(fitted.get(j), gains.get(j)))
                .toList();
        List<double[]> highest =
                curves.stream().map(own -> own.riskSets.times().highest()).toList();
        double[] sizes = curves.get(0).sizes;
        double total = Arrays.stream(sizes).sum();
        boolean censored = data.censored();
        boolean skewed = size <= MAX_SKEWED
                && curves.stream().anyMatch(KaplanMeierCurves::hasLossToFollowUp)
                && total * ThirdMoments.index(size, 0, 0) <= MAX_PRODUCTS;
        int squares = size * size;
        // Influences have mean zero in each group, so their products add up to the covariance.
        double[] ofRecords = data.counts()
                .sum(squares + (skewed ? ThirdMoments.index(size, 0, 0) : 0), (group, values, count, sum) -> {
                    double[] influence = new double[size];
                    for (int j = 0; j < responses; j++) {
                        int at = 2 * SortedRun.firstAtLeast(highest.get(j), values[j])
                                + (censored ? (int) values[responses + j] : 0);
                        double[][] own = influences.get(j)[group];
                        System.arraycopy(own[at], 0, influence, j * each, each);
                        if (skewed && at % 2 == 0) {
                            // The event's own jump: its influence, less that of being at risk until the column before.
                            double[] jump = at == 0 ? own[0] : Vectors.plus(own[at], -1, own[at - 1]);
                            ThirdMoments.add(jump, j * each, (double) count / total / total / total, sum, squares);
                        }
                    }
                    double weight = (double) count * sizes[group] / (sizes[group] - 1) / total / total;
                    addProducts(influence, weight, sum);
                });
        CompensatedSums finalJumps = new CompensatedSums(ofRecords.length);
        for (int j = 0; j < responses && censored; j++) {
            for (double[] finalJump : estimators.get(j).finalJumpErrors(fitted.get(j), gains.get(j))) {
                double[] error = new double[size];
                System.arraycopy(finalJump, 0, error, j * each, each);
                if (Vectors.norm(finalJump) > 0) {
                    addProducts(error, 1, finalJumps);
                }
                if (skewed) {
                    ThirdMoments.add(finalJump, j * each, 1, finalJumps, squares);
                }
            }
        }
        double[] sums = censored ? Vectors.plus(ofRecords, 1, finalJumps.values()) : ofRecords;
        double[] values = Vectors.of(
                size, a -> Vectors.dot(functions[a % each], fitted.get(a / each).beta()));
        double[] cubes = Arrays.copyOfRange(sums, squares, sums.length);
        return new Coefficients(
                values,
                Matrices.ofRows(size, a -> Vectors.of(size, b -> sums[Math.max(a, b) * size + Math.min(a, b)])),
                skewed ? new ThirdMoments(cubes, Matrices.identity(size)) : ThirdMoments.UNKNOWN);
    }

    private static void addProducts(double[] influence, double weight, CompensatedSums sums) {
        for (int a = 0; a < influence.length; a++) {
            for (int b = 0; b <= a; b++) {
                sums.add(a * influence.length + b, weight * influence[a] * influence[b]);
            }
        }
    }
}
