package io.binrank.internal.job.command;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Limits;
import io.binrank.internal.Lists;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.SmallFile;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Interval;
import io.binrank.internal.table.StratifiedTable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A standard population, as {@code describe} takes it: the size of each stratum, by its labels. */
@Internal
public final class Standard {
    /** The name of the standard that is built in. */
    public static final String US_2000 = "us-2000";

    /** The first age of each band of the year 2000 US standard population, and its size in thousands (Klein and Schoenborn 2001, table 1). */
    private static final double[] AGES = {
        0,
        1,
        2,
        5,
        6,
        9,
        10,
        12,
        15,
        18,
        20,
        25,
        30,
        35,
        40,
        45,
        50,
        55,
        60,
        65,
        70,
        75,
        80,
        85,
        Double.POSITIVE_INFINITY
    };

    private static final double[] THOUSANDS = {
        3795, 3759, 11433, 3896, 11800, 4224, 8258, 11799, 11819, 8001, 18257, 17722, 19511, 22180, 22479, 19806, 17224,
        13307, 10654, 9410, 8726, 7415, 4900, 4259
    };

    private Standard() {}

    /** Reads a table that has these columns of strata and {@code population}. */
    static Map<List<String>, Double> read(String path, List<String> strata, ExecutionContext context) {
        Map<List<String>, Double> populations = new LinkedHashMap<>();
        SmallFile.read(
                path,
                Lists.concat(strata, List.of("population")),
                List.of("population"),
                context,
                style -> (cells, error) -> {
                    List<String> labels = Arrays.stream(cells, 0, strata.size())
                            .map(Labels::of)
                            .toList();
                    Object cell = cells[strata.size()];
                    BigDecimal size = (cell instanceof Number ? NumberStyle.POINT : style).parse(Labels.of(cell));
                    if (size == null || size.signum() < 0 || size.doubleValue() > Limits.WEIGHT) {
                        throw error.apply(
                                Labels.quote(Labels.of(cell)) + " is not a population. Give a number from 0 up");
                    }
                    if (populations.put(labels, size.doubleValue()) != null || populations.size() > Limits.ANALYSES) {
                        throw error.apply("the standard has the stratum " + Labels.quoteAll(labels)
                                + " twice, or too many strata. Give one row for each");
                    }
                });
        if (populations.values().stream().noneMatch(size -> size > 0)) {
            throw InputException.of("{standard} has no population above zero. Give a row for each stratum.");
        }
        return populations;
    }

    /** A standard under the labels that a run gives its strata. It fails if the run has a stratum that the standard lacks. */
    static Map<List<String>, Double> matched(
            Map<List<String>, Double> standard, AggregationResult<StratifiedTable> input) {
        List<String> columns = input.selection().strata();
        Set<List<String>> present = strataOf(input);
        List<Set<String>> known = IntStream.range(0, columns.size())
                .mapToObj(c -> present.stream().map(labels -> labels.get(c)).collect(Collectors.toSet()))
                .toList();
        Map<List<String>, Double> matched = new LinkedHashMap<>();
        standard.forEach((labels, size) -> {
            List<String> own = IntStream.range(0, columns.size())
                    .mapToObj(c -> Stream.of(labels.get(c), Identifiers.of(labels.get(c)))
                            .flatMap(name -> input.codebook().labelsNamed(columns.get(c), name))
                            .filter(known.get(c)::contains)
                            .findFirst()
                            .orElse(labels.get(c)))
                    .toList();
            matched.merge(own, size, Double::sum);
        });
        List<String> unlisted = present.stream()
                .filter(labels -> !matched.containsKey(labels))
                .map(RowLabels::groupName)
                .toList();
        if (!unlisted.isEmpty()) {
            throw InputException.of(
                    "{standard} has no row for the strata %s. It has %s. Write the labels alike, or leave those records out with {where}.",
                    Labels.quoteAll(unlisted),
                    Labels.quoteAll(
                            standard.keySet().stream().map(RowLabels::groupName).toList()));
        }
        return matched;
    }

    private static Set<List<String>> strataOf(AggregationResult<StratifiedTable> input) {
        return input.analyses().stream()
                .filter(table -> table.total() > 0)
                .flatMap(table -> table.stratumLabels().stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The US standard for a run whose strata are bands of whole years of age. They must follow one another, and may cover only some ages. */
    static Map<List<String>, Double> ofUnitedStates(AggregationResult<StratifiedTable> input) {
        Map<List<String>, Double> populations = new LinkedHashMap<>();
        int[] uses = new int[THOUSANDS.length];
        for (List<String> labels : strataOf(input)) {
            Interval ages = IntervalLabel.parse(labels.size() == 1 ? labels.get(0) : "", NumberStyle.POINT)
                    .filter(label -> label.unit().matches("(?i)|y|yrs?|years?( old)?"))
                    .map(IntervalLabel::interval)
                    .orElse(Interval.point(Double.NaN));
            int from = Arrays.binarySearch(AGES, Math.max(0, ages.lowClosed() ? ages.low() : ages.low() + 1));
            int to = Arrays.binarySearch(AGES, ages.highClosed() ? ages.high() + 1 : ages.high());
            if (from < 0 || to <= from) {
                throw InputException.of(
                        "{standard=us-2000} needs one column of {strata}, with bands of age such as 20-39 and 60+, and %s is none that it has. Bands can start at %s. Make them with {derive}, or give a file.",
                        Labels.quoteAll(labels),
                        Arrays.stream(AGES, 0, THOUSANDS.length)
                                .mapToObj(Interval::number)
                                .collect(Collectors.joining(", ")));
            }
            IntStream.range(from, to).forEach(band -> uses[band]++);
            populations.put(labels, Arrays.stream(THOUSANDS, from, to).sum());
        }
        if (!Arrays.stream(uses)
                .mapToObj(used -> Integer.toString(Math.min(2, used)))
                .collect(Collectors.joining())
                .matches("0*1*0*")) {
            throw InputException.of(
                    "{standard=us-2000} needs bands of age that neither overlap nor leave a gap, and the run has %s. A band holds both its ends, so 20-39 is followed by 40-59.",
                    Labels.quoteAll(populations.keySet().stream()
                            .map(RowLabels::groupName)
                            .toList()));
        }
        return populations;
    }
}
