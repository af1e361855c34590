package io.binrank.internal.inference.likelihood;

import io.binrank.Internal;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.table.model.ModelTable;
import io.binrank.internal.table.model.PatternBlock;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The weights that a fit gives to the rows: their records, the sums of their survey weights, or those of one replicate.
 *
 * @param amount which of the {@link PatternBlock#amount}s it is
 * @param scale brings the mean weight of a record to 1
 */
@Internal
public record Weighting(int amount, double scale) implements Serializable {
    public static final Weighting RECORDS = new Weighting(PatternBlock.RECORDS, 1);

    /** The records that have a weight, and the sum of their weights, at each outcome. */
    public record Totals(double[] records, double[] weights) {}

    /** The full sample's weights. */
    public static Weighting of(ModelTable table) {
        return table.design() == null
                ? RECORDS
                : new Weighting(
                        PatternBlock.WEIGHT,
                        (double) table.total() / table.patterns().total(PatternBlock.WEIGHT));
    }

    public Weighting ofReplicate(int replicate) {
        return new Weighting(PatternBlock.FIRST_REPLICATE + replicate, scale);
    }

    public double of(PatternBlock block, int row) {
        return scale * block.amount(row, amount);
    }

    /** The totals. It throws {@link UndefinedTestException} if negative weights leave an outcome none. */
    public Totals totals(ModelTable table) {
        int outcomes = table.outcomes().size();
        double[] found = table.patterns()
                .sum(0, outcomes, 2, (block, sums) -> {
                    for (int row = 0; row < block.size(); row++) {
                        int at = sums.at(block.outcomes[row]);
                        sums.keyed()[at] += of(block, row) == 0 ? 0 : block.amount(row, PatternBlock.RECORDS);
                        sums.keyed()[at + 1] += of(block, row);
                    }
                })
                .keyed();
        if (IntStream.range(0, outcomes).anyMatch(o -> found[2 * o] > 0 && found[2 * o + 1] <= 0)) {
            throw UndefinedTestException.of("A weight is negative.");
        }
        return new Totals(Vectors.of(outcomes, o -> found[2 * o]), Vectors.of(outcomes, o -> found[2 * o + 1]));
    }
}
