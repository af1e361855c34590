package io.binrank.internal.inference.estimate;

import io.binrank.Internal;
import io.binrank.internal.inference.GroupSample;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.LevelMeanings;
import io.binrank.internal.table.StratifiedTable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sample of independent records. Its levels may be on executors. */
@Internal
public final class RecordSample implements Sample {
    private final StratifiedTable records;
    private final double alpha;
    private @Nullable Quartiles quartiles;

    /** The sample that a table counts, for intervals at the level 1 - alpha. */
    public RecordSample(StratifiedTable records, double alpha) {
        this.records = records;
        this.alpha = alpha;
    }

    @Override
    public StratifiedTable records() {
        return records;
    }

    @Override
    public double alpha() {
        return alpha;
    }

    @Override
    public boolean isIndependent() {
        return true;
    }

    @Override
    public double[][] sizes() {
        return records.strata().stream()
                .map(stratum -> Vectors.toDoubles(stratum.groupTotals()))
                .toArray(double[][]::new);
    }

    @Override
    public double[][][] totals(LevelFunction... functions) {
        int groups = groupCount();
        List<LevelMeanings.Lookup> lookups = meanings();
        double[][][] totals = new double[functions.length][records.strata().size()][];
        for (int s = 0; s < records.strata().size(); s++) {
            LevelMeanings.Lookup meanings = lookups.get(s);
            double[] found = records.strata().get(s).sum(functions.length * groups, (level, sums) -> {
                Interval values = meanings.of(level.value());
                for (int f = 0; f < functions.length; f++) {
                    double each = functions[f].of(values);
                    for (int k = 0; k < groups; k++) {
                        sums.add(f * groups + k, level.count(k) == 0 ? 0 : each * (double) level.count(k));
                    }
                }
            });
            for (int f = 0; f < functions.length; f++) {
                totals[f][s] = Arrays.copyOfRange(found, f * groups, (f + 1) * groups);
            }
        }
        return totals;
    }

    @Override
    public List<LevelMeanings.Lookup> meanings() {
        requireValues();
        return records.strata().stream().map(records.meanings()::in).toList();
    }

    @Override
    public List<List<GroupSample>> numbers() {
        return records.strata().stream()
                .map(stratum -> GroupSample.of(stratum, records.meanings().in(stratum)))
                .toList();
    }

    @Override
    public Quartiles quartiles() {
        quartiles = quartiles != null ? quartiles : Quartiles.of(records.pooled(), 0);
        return quartiles;
    }
}
