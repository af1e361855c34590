package io.binrank.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.internal.Message;
import io.binrank.internal.aggregate.joint.JointAggregation;
import io.binrank.internal.aggregate.level.LevelAggregation;
import io.binrank.internal.aggregate.row.RowAggregator;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowGrouping;
import io.binrank.internal.aggregate.spec.RowRules;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.ShardReader;
import io.binrank.internal.aggregate.state.ShardWriter;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.ResponseCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** States merge to one result under any split, order and sharding. Expected counts come from a plain loop over the rows. */
class MergeTest {
    private static final RowGrouping GROUPING = new RowGrouping("g", List.of(), List.of("county"), List.of());
    private static final RowRules RULES = new RowRules("n", List.of(), RowRules.OnBad.SKIP);
    private static final List<String> COLUMNS = List.of("a", "b");

    private record Line(int number, String county, String group, String a, String b, int count) {
        boolean isComplete() {
            return isValue(a) && isValue(b);
        }
    }

    @Property(seed = "13", tries = 40)
    void levelCounts(@ForAll long seed) {
        Random random = new Random(seed);
        List<Line> lines = lines(random);
        Map<List<String>, Long> expected = new HashMap<>();
        for (Line line : lines) {
            Map.of("a", line.a, "b", line.b).forEach((column, text) -> {
                if (isValue(text) && line.count > 0) {
                    expected.merge(List.of(column, line.county, line.group, text), (long) line.count, Long::sum);
                }
            });
        }
        var result = merged(new LevelAggregation(selection(new ValueColumns.Separate(COLUMNS))), lines, random);
        Map<List<String>, Long> found = new HashMap<>();
        for (StratifiedTable analysis : result.analyses()) {
            CountTable table = analysis.table().orElseThrow();
            for (int k = 0; k < table.groups().size(); k++) {
                for (int j = 0; j < table.levels().size(); j++) {
                    if (table.count(k, j) > 0) {
                        found.put(
                                List.of(
                                        analysis.value(),
                                        county(analysis),
                                        table.groups().get(k),
                                        table.levels().get(j)),
                                table.count(k, j));
                    }
                }
            }
            assertThat(analysis.rowsWithoutValue())
                    .isEqualTo(lines.stream()
                            .filter(line -> line.county.equals(county(analysis))
                                    && !isValue(analysis.value().equals("a") ? line.a : line.b))
                            .count());
        }
        assertThat(found).isEqualTo(expected);
        assertThat(result.rows().read()).isEqualTo(lines.size());
        assertThat(result.rows().used())
                .isEqualTo(lines.stream()
                        .filter(line -> isValue(line.a) || isValue(line.b))
                        .count());
    }

    @Property(seed = "14", tries = 40)
    void jointCounts(@ForAll long seed) {
        Random random = new Random(seed);
        List<Line> lines = lines(random);
        Map<List<String>, Long> expected = new HashMap<>();
        lines.stream()
                .filter(line -> line.isComplete() && line.count > 0)
                .forEach(line ->
                        expected.merge(List.of(line.county, line.group, line.a, line.b), (long) line.count, Long::sum));
        var aggregation =
                new JointAggregation(selection(new ValueColumns.Hazards(COLUMNS, List.of(), List.of(), List.of())));
        var result = merged(aggregation, lines, random);
        List<Map.Entry<List<String>, Long>> found = cells(result);
        assertThat(found).containsExactlyInAnyOrderElementsOf(expected.entrySet());
        assertThat(found)
                .as("the order that seeded permutations follow")
                .isEqualTo(cells(merged(aggregation, lines, random)));
        assertThat(result.rows().used())
                .isEqualTo(lines.stream().filter(Line::isComplete).count());
    }

    private static List<Map.Entry<List<String>, Long>> cells(AggregationResult<ResponseCounts> result) {
        List<Map.Entry<List<String>, Long>> cells = new ArrayList<>();
        for (ResponseCounts analysis : result.analyses()) {
            analysis.counts()
                    .cells()
                    .orElseThrow()
                    .forEach((group, values, count) -> cells.add(Map.entry(
                            List.of(
                                    county(analysis),
                                    analysis.groups().names().get(group),
                                    analysis.naming().name(0, values[0]),
                                    analysis.naming().name(1, values[1])),
                            count)));
        }
        return cells;
    }

    /** Deals the rows to tasks in random order, merges some directly, and sends the rest through shards. */
    private static <S extends MergeableState<S>, R> R merged(
            Aggregation<S, R> aggregation, List<Line> lines, Random random) {
        List<PartialAggregate<S>> tasks = empty(aggregation, 2 + random.nextInt(6));
        List<RowAggregator<S>> sinks = tasks.stream()
                .map(task -> new RowAggregator<>(aggregation, NumberStyle.PRESUMED_POINT, task))
                .toList();
        List<Line> shuffled = new ArrayList<>(lines);
        Collections.shuffle(shuffled, random);
        for (Line line : shuffled) {
            sinks.get(random.nextInt(sinks.size()))
                    .row(new Object[] {line.county, line.group, line.a, line.b, line.count}, 1, line.number);
        }
        tasks.get(1).merge(tasks.get(0));
        List<PartialAggregate<S>> shards = empty(aggregation, 1 + random.nextInt(9));
        PartialAggregate<S> whole = new PartialAggregate<>(aggregation.newState());
        for (PartialAggregate<S> task : tasks.subList(1, tasks.size())) {
            byte[][] encoded = ShardWriter.encode(task, shards.size());
            IntStream.range(0, encoded.length).forEach(i -> ShardReader.mergeInto(shards.get(i), encoded[i]));
            whole.merge(task);
        }
        shards.forEach(PartialAggregate::compact);
        whole.compact();
        assertThat(shards.stream().mapToLong(PartialAggregate::size).sum())
                .as("no entry is in two shards")
                .isEqualTo(whole.size());

        List<Message> notes = new ArrayList<>();
        R result = aggregation.finish(shards, new InputContext(location -> "line " + location, notes::add));
        assertThat(notes).singleElement().asString().contains("The first: line 0: 'oops' in column 'b'");
        return result;
    }

    private static <S extends MergeableState<S>> List<PartialAggregate<S>> empty(
            Aggregation<S, ?> aggregation, int count) {
        return Stream.generate(() -> new PartialAggregate<>(aggregation.newState()))
                .limit(count)
                .toList();
    }

    private static List<Line> lines(Random random) {
        int distinct = 1 + random.nextInt(100);
        Supplier<String> value = () -> random.nextInt(4) == 0
                ? List.of("", "oops", "<1").get(random.nextInt(3))
                : Integer.toString(1 + random.nextInt(distinct));
        List<Line> lines =
                new ArrayList<>(List.of(new Line(0, "c0", "x", "1", "oops", 1), new Line(1, "c0", "x", "1", "1", 1)));
        for (int i = 2, end = random.nextInt(600); i < end; i++) {
            lines.add(new Line(
                    i,
                    "c" + random.nextInt(3),
                    List.of("x", "y", "\u00c5re").get(random.nextInt(3)),
                    value.get(),
                    value.get(),
                    random.nextInt(4)));
        }
        return lines;
    }

    private static Selection selection(ValueColumns columns) {
        return new Selection(GROUPING, columns, new Binning.Distinct(), RULES);
    }

    private static String county(AnalysisCounts analysis) {
        return String.valueOf(analysis.by().get("county"));
    }

    private static boolean isValue(String text) {
        return !text.isEmpty() && !text.equals("oops");
    }
}
