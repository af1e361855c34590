package io.binrank.inference;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.math.Generators;
import io.binrank.math.Probability;
import io.binrank.permutation.MaxT;
import io.binrank.permutation.Tables;
import io.binrank.permutation.Workers;
import io.binrank.score.Scores;
import io.binrank.table.Counted;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Dunn's contrasts on the pooled scores, adjusted within the analysis.
 *
 * @param control the group that each other one is compared with; null for all pairs
 */
@Internal
public record Pairs(@Nullable String control, Adjustment adjustment) implements Serializable {
    private static final long MOST = 2_000_000;
    private static final long RESAMPLES = 99_999;

    /** Refuses a control that is no group, and more pairs than the driver can hold. */
    void check(List<Counted> counts) {
        if (control != null
                && counts.stream().noneMatch(counted -> counted.groups().names().contains(control))) {
            throw InputException.of(
                    "--pairs is '%s', which is no group with records. Give all, or one of %s.",
                    control, counts.get(0).groups().all().stream().limit(30).toList());
        }
        if (counts.stream()
                        .mapToLong(counted -> counted.groups().size())
                        .map(k -> control != null ? k - 1 : k * (k - 1) / 2)
                        .sum()
                > MOST) {
            throw InputException.of(
                    "The run is past the limit of %,d pairs. Compare with a control, or pick fewer --groups.", MOST);
        }
    }

    List<Pair> of(Sample sample, Scores scores, Settings settings, String key, Workers workers) {
        List<int[]> positions = positions(sample.counted().groups().names());
        // Among all pairs, which group comes first means nothing.
        Alternative alternative =
                control != null || sample.counted().groups().all().size() == 2
                        ? settings.alternative()
                        : Alternative.TWO_SIDED;
        Moments moments = sample.moments(scores);
        double[][] sigma = moments.covariance().matrix();
        double[] sizes = moments.covariance().totals();
        double side = alternative == Alternative.LESS ? -1 : 1;
        List<MaxT.Contrast> contrasts = new ArrayList<>();
        double[] z = new double[positions.size()];
        for (int i = 0; i < z.length; i++) {
            int a = positions.get(i)[0];
            int b = positions.get(i)[1];
            double variance = sigma[a][a] / (sizes[a] * sizes[a])
                    + sigma[b][b] / (sizes[b] * sizes[b])
                    - 2 * sigma[a][b] / (sizes[a] * sizes[b]);
            double unit = variance > 0 ? scores.sign() / Math.sqrt(variance) : Double.NaN;
            z[i] = unit * (moments.excess()[a] / sizes[a] - moments.excess()[b] / sizes[b]);
            if (variance > 0) {
                contrasts.add(new MaxT.Contrast(a, side * unit / sizes[a], b, -side * unit / sizes[b]));
            }
        }
        List<Probability> raw = Arrays.stream(z)
                .filter(Double::isFinite)
                .mapToObj(alternative::normalP)
                .toList();
        List<Probability> adjusted;
        long resamples = adjustment != Adjustment.MAX_T || raw.isEmpty()
                ? 0
                : settings.pValue().resamples() > 0 ? settings.pValue().resamples() : RESAMPLES;
        boolean permuted = resamples > 0 && settings.pValue().method() != PValue.Method.ASYMPTOTIC;
        if (resamples > 0) {
            Tables tables = sample.tables()
                    .orElseThrow(
                            () -> new InputException(
                                    "--adjust max-t needs the table on the driver, and it is too large. Use --cuts, or --adjust holm."));
            MaxT.Exceedances found = new MaxT(
                            tables,
                            moments.statistic(tables, moments.covariance().inverseForm()),
                            contrasts,
                            alternative == Alternative.TWO_SIDED)
                    .run(Generators.derive(settings.seed(), key + "pairs"), resamples, workers);
            raw = permuted ? shares(found.raw(), resamples) : raw;
            adjusted = shares(found.adjusted(), resamples);
        } else {
            adjusted = adjustment.apply(raw);
        }
        List<Superiority> superiorities = Superiority.of(sample.counted().strata(), positions, settings.alpha());
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0, defined = 0; i < z.length; i++) {
            boolean has = Double.isFinite(z[i]);
            pairs.add(new Pair(
                    positions.get(i)[0],
                    positions.get(i)[1],
                    z[i],
                    has ? raw.get(defined) : null,
                    has ? adjusted.get(defined++) : null,
                    resamples,
                    permuted,
                    superiorities.get(i)));
        }
        return pairs;
    }

    private static List<Probability> shares(long[] exceedances, long resamples) {
        return Arrays.stream(exceedances)
                .mapToObj(count -> Probability.of((count + 1.0) / (resamples + 1.0)))
                .toList();
    }

    private List<int[]> positions(List<String> names) {
        int second = control == null ? -1 : names.indexOf(control);
        List<int[]> positions = new ArrayList<>();
        for (int a = 0; a < names.size(); a++) {
            for (int b = 0; b < names.size(); b++) {
                if (control == null ? a < b : b == second && a != b) {
                    positions.add(new int[] {a, b});
                }
            }
        }
        return positions;
    }
}
