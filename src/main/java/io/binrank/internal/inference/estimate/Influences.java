package io.binrank.internal.inference.estimate;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.survey.Influence;
import io.binrank.internal.table.survey.Leverage;
import io.binrank.internal.table.survey.WeightedTable;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statistics of one analysis, arranged by the groups that move them, so that one pass over the cells serves them all. */
@Internal
public final class Influences implements Influence {
    private static final long serialVersionUID = 1L;

    private final Statistic[] statistics;
    private final int[][] ofGroups;
    private final transient IdentityHashMap<Statistic, Integer> positions = new IdentityHashMap<>();
    private final @Nullable Leverage leverage;

    /** The influences of these statistics, in an analysis of so many groups. A survey design needs the leverage of its clusters too. */
    public Influences(List<Statistic> statistics, int groups, @Nullable Leverage leverage) {
        this.statistics = statistics.toArray(Statistic[]::new);
        this.leverage = leverage;
        List<IntStream.Builder> moved =
                Stream.generate(IntStream::builder).limit(groups).toList();
        for (int i = 0; i < statistics.size(); i++) {
            Statistic own = statistics.get(i);
            positions.put(own, i);
            for (int k : own.group() == Statistic.ALL
                    ? IntStream.range(0, groups).toArray()
                    : IntStream.of(own.group(), own.versus()).distinct().toArray()) {
                moved.get(k).add(i);
            }
        }
        ofGroups = moved.stream().map(some -> some.build().toArray()).toArray(int[][]::new);
    }

    /** The position of a statistic among the sums. */
    public int positionOf(Statistic statistic) {
        return requireNonNull(positions.get(statistic), "A draft must list each statistic whose variance it asks for.");
    }

    @Override
    public int size() {
        return statistics.length;
    }

    @Override
    public Optional<Leverage> leverage() {
        return Optional.ofNullable(leverage);
    }

    @Override
    public void addTo(double[] totals, int stratum, int group, int level, double weight) {
        for (int i : ofGroups[group]) {
            totals[i] += weight * statistics[i].influence().of(stratum, group, level);
        }
    }

    /** The statistics of one group are means, whose change is exact. */
    @Override
    public double[] change(WeightedTable full, WeightedTable replicate) {
        double[] change = Influence.super.change(full, replicate);
        double[] factors = full.weightsOver(replicate);
        return Vectors.of(
                change.length,
                i -> change[i]
                        * (statistics[i].group() >= 0 && statistics[i].group() == statistics[i].versus()
                                ? factors[statistics[i].group()]
                                : 1));
    }

    /** For each statistic, the sum of the squared influences of a stratum's records. */
    double[] squares(OrderedCounts counts, int stratum) {
        return counts.sum(size(), (level, sums) -> {
            for (int k = 0; k < ofGroups.length; k++) {
                for (int j = 0; level.count(k) > 0 && j < ofGroups[k].length; j++) {
                    double influence = statistics[ofGroups[k][j]].influence().of(stratum, k, level.value());
                    sums.add(ofGroups[k][j], (double) level.count(k) * influence * influence);
                }
            }
        });
    }
}
