package io.binrank.table;

import static io.binrank.Examples.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class CountTableTest {
    @Test
    void tablesAddUp() {
        assertThat(table("1 2 / 3 4").plus(table("10 20 / 30 40"))).isEqualTo(table("11 22 / 33 44"));
        assertThatThrownBy(() -> table("1 2 / 3 4").plus(table("1 2 3 / 4 5 6")))
                .hasMessageContaining("same groups and levels");
    }

    @Test
    void impossibleCountsAreRefused() {
        assertThatThrownBy(() -> table("1 -2 / 3 4")).hasMessageContaining("negative");
        assertThatThrownBy(() -> table("1 2 / 3")).hasMessageContaining("a column for each");
        assertThatThrownBy(() -> table("1000000000000000 0 / 0 1")).hasMessageContaining("10^15");
        assertThatThrownBy(() -> table(Long.MAX_VALUE + " " + Long.MAX_VALUE + " / 1 1"))
                .hasMessageContaining("10^15");
    }

    @Test
    void aTableCannotBeChangedThroughItsArrays() {
        long[][] counts = {{1, 2}, {3, 4}};
        CountTable table = CountTable.of(counts);
        counts[0][0] = 9;
        table.counts()[0][1] = 9;
        assertThat(table).isEqualTo(table("1 2 / 3 4"));
    }

    @Property(seed = "1")
    void aValueLiesAboveAsManyCutsAsItsLevelSays(
            @ForAll @Size(min = 1, max = 12) Set<@IntRange(min = -10, max = 10) Integer> points,
            @ForAll @IntRange(min = -11, max = 11) int value) {
        double[] sorted = points.stream().mapToDouble(point -> point).sorted().toArray();
        assertThat(Cuts.at(sorted).levelOf(value))
                .isEqualTo(Arrays.stream(sorted).filter(cut -> cut <= value).count());
        assertThat(Cuts.at(sorted).with(Cuts.Closed.RIGHT).levelOf(value))
                .isEqualTo(Arrays.stream(sorted).filter(cut -> cut < value).count());
    }
}
