package io.binrank.internal.inference.describe;

import static java.util.Objects.requireNonNull;

import io.binrank.internal.table.EventStatus;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The records of one line of the table, under the full sample's weights or a replicate's. It belongs to one thread. */
final class Domain {
    /** Stands for the strata pooled. */
    static final int POOLED = -1;

    private final Records records;
    private final ToDoubleFunction<Cell> weight;
    private final Map<Integer, Distribution> distributions = new HashMap<>();
    private @Nullable Map<Integer, List<Cell>> ofStrata;
    private @Nullable KaplanMeier curve;

    /** The domain of records whose cells are in the order of their levels. */
    Domain(Records records) {
        this(records, Cell::weight);
    }

    private Domain(Records records, ToDoubleFunction<Cell> weight) {
        this.records = records;
        this.weight = weight;
    }

    /** The same records under one replicate's weights. */
    Domain replicate(int replicate) {
        return new Domain(records, cell -> requireNonNull(cell.replicates())[replicate]);
    }

    List<Cell> cells() {
        return records.cells();
    }

    /** The survival of records whose cells have the number of their {@link EventStatus} as their stratum. */
    KaplanMeier curve() {
        curve = curve != null ? curve : new KaplanMeier(cells(), weight);
        return curve;
    }

    Distribution pooled() {
        return of(POOLED);
    }

    /** The distribution in one stratum, which may be empty. */
    Distribution of(int stratum) {
        if (stratum != POOLED && ofStrata == null) {
            ofStrata = cells().stream().collect(Collectors.groupingBy(Cell::stratum));
        }
        return distributions.computeIfAbsent(
                stratum,
                unused -> Distribution.of(
                        stratum == POOLED ? cells() : requireNonNull(ofStrata).getOrDefault(stratum, List.of()),
                        weight));
    }

    /** The moments of the measured values, or of their logarithms. */
    Moments moments(boolean ofLogs) {
        return records.sketched().isEmpty()
                ? pooled().moments(ofLogs)
                : records.sketched().get(ofLogs ? 1 : 0);
    }
}
