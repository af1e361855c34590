package io.binrank.internal.inference.describe;

import static java.util.Objects.requireNonNull;

import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.estimate.Variance;
import io.binrank.internal.inference.survey.MeanLeverage;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.survey.ClusterSample;
import io.binrank.internal.table.survey.DesignMoments;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.Leverage;
import io.binrank.internal.table.survey.Recoding;
import io.binrank.internal.table.survey.Replication;
import io.binrank.internal.table.survey.View;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The variances of the drafts of domains under a survey design: from replicate weights, or by linearisation in one pass over the clusters. */
final class DesignVariances {
    /**
     * A domain that waits for its variances.
     *
     * @param parts the groups that it holds, each as its table's position and its own there; or {@link View.Part#ALL} for the latter
     */
    record Request(Domain domain, List<Draft> drafts, List<int[]> parts) {}

    /** The influences of a domain's drafts. Strata are numbered through all tables, and have these levels and these numbers in the run. */
    private record DomainInfluence(
            List<Draft.CellInfluence> influences, List<List<Interval>> levels, int[] strata, MeanLeverage ofMean)
            implements Influence {
        @Override
        public int size() {
            return influences.size();
        }

        @Override
        public Optional<Leverage> leverage() {
            return Optional.of(ofMean);
        }

        @Override
        public void addTo(double[] totals, int stratum, int group, int level, double weight) {
            Interval values = levels.get(stratum).get(level);
            for (int i = 0; i < totals.length; i++) {
                totals[i] += weight * influences.get(i).of(strata[stratum], values);
            }
        }
    }

    /** A change below this share of a statistic is rounding error. */
    private static final double ROUNDING = 1e-13;

    private DesignVariances() {}

    /** Computes each statistic again under each replicate's weights. Where those do not allow it, its influences predict the change. */
    static List<Variance> replicated(Domain domain, List<Draft> drafts, Replication replication, double alpha) {
        double[] values =
                drafts.stream().mapToDouble(draft -> valueOf(draft, domain)).toArray();
        double[] squares = new double[values.length];
        for (int r = 0; r < replication.replicates(); r++) {
            int replicate = r;
            Domain again = domain.replicate(r);
            for (int i = 0; i < values.length; i++) {
                Draft draft = drafts.get(i);
                double change = valueOf(draft, again) - values[i];
                if (!Double.isFinite(change)) {
                    change = domain.cells().stream()
                            .mapToDouble(cell -> (requireNonNull(cell.replicates())[replicate] - cell.weight())
                                    * draft.influence().of(cell.stratum(), cell.level()))
                            .sum();
                }
                squares[i] += Math.abs(change) > ROUNDING * Math.abs(values[i]) ? change * change : 0;
            }
        }
        Variance unit = Variance.of(1, 1, (double) Math.min(replication.df(), domain.pooled().records - 1), alpha);
        return Arrays.stream(squares)
                .mapToObj(sum -> unit.with(replication.scale() * sum))
                .toList();
    }

    private static double valueOf(Draft draft, Domain domain) {
        try {
            return draft.statistic().applyAsDouble(domain);
        } catch (UndefinedTestException noFit) {
            return Double.NaN;
        }
    }

    /** For each request, the variances of its drafts. The strata are, for each table, as {@link Records#of} takes them. */
    static List<List<Variance>> linearised(
            ClusterSample sample, List<int[]> strata, List<Request> requests, double alpha) {
        List<WeightedTable> tables = sample.tables();
        int[] firstStrata = new int[tables.size()];
        List<List<Interval>> levels = new ArrayList<>();
        IntStream.Builder numbers = IntStream.builder();
        for (int t = 0; t < tables.size(); t++) {
            WeightedTable table = tables.get(t);
            firstStrata[t] = levels.size();
            for (int s = 0; s < table.strata().size() && table.groupCount() > 0; s++) {
                levels.add(
                        table.records().meanings().known()
                                ? table.meanings(s)
                                : Collections.nCopies(table.strata().get(s).levels().length, Interval.point(0)));
                numbers.add(strata.get(t).length == 0 ? 0 : strata.get(t)[s]);
            }
        }
        int[] ofStrata = numbers.build().toArray();
        List<DomainInfluence> influences = requests.stream()
                .map(request -> new DomainInfluence(
                        request.drafts.stream().map(Draft::influence).toList(),
                        levels,
                        ofStrata,
                        leverage(request, tables)))
                .toList();
        List<DesignMoments> moments = sample.moments(IntStream.range(0, requests.size())
                .mapToObj(i -> new View(
                        1,
                        requests.get(i).parts.stream()
                                .map(part -> new View.Part(part[0], part[1], firstStrata[part[0]], Recoding.NONE))
                                .toList(),
                        List.of(influences.get(i))))
                .toList());
        return IntStream.range(0, requests.size())
                .mapToObj(i -> {
                    Variance unit = influences.get(i).ofMean.unit(moments.get(i), alpha);
                    return Arrays.stream(moments.get(i).variances(influences.get(i)))
                            .mapToObj(unit::with)
                            .toList();
                })
                .toList();
    }

    private static MeanLeverage leverage(Request request, List<WeightedTable> tables) {
        double squares = request.parts.stream()
                .mapToDouble(part -> part[1] == View.Part.ALL
                        ? Vectors.sum(tables.get(part[0]).squaredWeights())
                        : tables.get(part[0]).squaredWeights()[part[1]])
                .sum();
        Distribution all = request.domain.pooled();
        return new MeanLeverage(all.total(), (double) all.records * squares > 1.01 * all.total() * all.total());
    }
}
