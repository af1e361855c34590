package io.binrank.internal.inference.paired;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.inference.paired.PairedOptions.GroupWeights;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.ResponseCounts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The input of a {@link PairedProcedure}: the records of one analysis. It caches their differences, and is not thread-safe. */
@Internal
public final class PairedSample {
    private final ResponseCounts data;
    private final PairedOptions options;
    private final boolean pooled;
    private List<Differences> differences = List.of();

    /** A sample whose differences are tabulated when first wanted: each group's, and if {@code pooled}, then those of all. */
    PairedSample(ResponseCounts data, PairedOptions options, boolean pooled) {
        this.data = data;
        this.options = options;
        this.pooled = pooled;
    }

    ResponseCounts data() {
        return data;
    }

    PairedOptions options() {
        return options;
    }

    /** The differences of each group. */
    List<Differences> differences() {
        if (differences.isEmpty()) {
            differences = Differences.of(data, pooled);
        }
        return differences.subList(0, data.groups().size());
    }

    /** The differences of all groups together. */
    Differences pooledDifferences() {
        int groups = differences().size();
        return differences.get(groups);
    }

    /** The positions of the responses that are compared with each other. */
    int[][] subsets() {
        return options.subsets().isEmpty()
                ? new int[][] {IntStream.range(0, data.names().size()).toArray()}
                : options.subsets().stream()
                        .map(subset ->
                                subset.stream().mapToInt(Integer::intValue).toArray())
                        .toArray(int[][]::new);
    }

    /** The weight of each group that has records, or null if the groups are not combined. */
    double @Nullable [] groupWeights() {
        Groups groups = data.groups();
        if (options.weights() instanceof GroupWeights.Given given) {
            if (given.weights().size() != groups.all().size()) {
                throw InputException.of(
                        "%d weights are given, but there are %d groups. Give one for each, in the order of the groups.",
                        given.weights().size(), groups.all().size());
            }
            return Arrays.stream(groups.positions())
                    .mapToDouble(given.weights()::get)
                    .toArray();
        }
        if (options.weights() instanceof GroupWeights.InverseScale) {
            return differences().stream().mapToDouble(Differences::inverseScale).toArray();
        }
        return options.weights() instanceof GroupWeights.None ? null : Vectors.of(groups.size(), k -> 1);
    }
}
