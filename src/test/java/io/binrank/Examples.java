package io.binrank;

import io.binrank.table.CountTable;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Tables that several tests share. */
public final class Examples {
    public static final CountTable BLOOD_LEAD = CountTable.of(
            new long[] {317, 2245, 3424, 1870, 651, 220, 125},
            new long[] {559, 3148, 2996, 1074, 306, 109, 67},
            new long[] {111, 522, 424, 157, 41, 16, 14});

    public static final CountTable SMALL = table("9 6 3 2 / 5 6 5 4 / 2 5 6 7");

    private Examples() {}

    /** A table from rows such as "1 2 / 3 4". */
    public static CountTable table(String rows) {
        return CountTable.of(Arrays.stream(rows.split("/"))
                .map(row -> Arrays.stream(row.strip().split(" +"))
                        .mapToLong(Long::parseLong)
                        .toArray())
                .toArray(long[][]::new));
    }

    public static CountTable times(CountTable table, long factor) {
        return CountTable.of(Arrays.stream(table.counts())
                .map(row -> Arrays.stream(row).map(count -> count * factor).toArray())
                .toArray(long[][]::new));
    }

    /** Groups of one size, whose records all differ and are dealt at random. */
    public static CountTable untied(int groups, int size, long seed) {
        long[][] counts = new long[groups][groups * size];
        int[] left = new int[groups];
        Arrays.fill(left, size);
        Random random = new Random(seed);
        for (int j = 0; j < groups * size; j++) {
            int pick = random.nextInt(groups * size - j);
            int k = 0;
            for (; pick >= left[k]; k++) {
                pick -= left[k];
            }
            left[k]--;
            counts[k][j] = 1;
        }
        return CountTable.of(counts);
    }

    /** A table with no empty group or level, and up to so many further records in random cells. */
    public static CountTable random(Random random, int groups, int levels, int records) {
        long[][] counts = new long[groups][levels];
        for (int i = 0; i < Math.max(groups, levels); i++) {
            counts[i % groups][i % levels]++;
        }
        for (int i = random.nextInt(records + 1); i > 0; i--) {
            counts[random.nextInt(groups)][random.nextInt(levels)]++;
        }
        return CountTable.of(counts);
    }

    public static Arbitrary<CountTable> tables(int mostGroups, int mostLevels, int records) {
        return Arbitraries.longs()
                .map(Random::new)
                .map(random -> random(
                        random, 2 + random.nextInt(mostGroups - 1), 2 + random.nextInt(mostLevels - 1), records));
    }
}
