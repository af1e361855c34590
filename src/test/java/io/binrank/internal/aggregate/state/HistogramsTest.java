package io.binrank.internal.aggregate.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.internal.table.SortedRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Raw values, from their first state to a sorted run, against a TreeMap. */
class HistogramsTest {
    @Property(seed = "14", tries = 30)
    void valuesSurviveMergingShardingAndSorting(@ForAll long seed) {
        Random random = new Random(seed);
        int distinct = 1 + random.nextInt(random.nextBoolean() ? 30 : 50_000);
        SortedMap<Double, Long> expected = new TreeMap<>();
        List<Histograms<String>> tasks = List.of(new Histograms<>(String.class), new Histograms<>(String.class));
        for (int i = random.nextInt(40); i >= 0; i--) {
            double[] numbers = random.ints(random.nextInt(random.nextBoolean() ? 4 : 6_000), -distinct, distinct)
                    .mapToDouble(n -> n % 3 == 0 ? 1 + n * 1e-15 : n / 8.0)
                    .toArray();
            int count = random.nextInt(5) == 0 ? 3 : 1;
            tasks.get(random.nextInt(2)).addAll("key", numbers, 0, numbers.length, count);
            Arrays.stream(numbers).forEach(number -> expected.merge(number, (long) count, Long::sum));
        }
        tasks.get(0).merge(tasks.get(1));
        List<SortedRun> runs = new ArrayList<>();
        long entries = 0;
        for (byte[] shard : ShardWriter.encode(tasks.get(0), 1 + random.nextInt(40))) {
            Histograms<String> part = ShardReader.mergeInto(new Histograms<>(String.class), shard);
            SortedRun run = new SortedRun();
            part.forEach(key -> (number, count) -> run.add(number, 0, (long) count));
            runs.add(run);
            entries += part.size();
        }
        assertThat(entries).isEqualTo(expected.size());
        List<Map.Entry<Double, Long>> found = new ArrayList<>();
        SortedRun.sorted(runs).asTable(1).sum(0, (level, sums) -> found.add(Map.entry(level.value(), level.count())));
        assertThat(found).isEqualTo(List.copyOf(expected.entrySet()));
    }
}
