package io.binrank.internal.inference;

import io.binrank.BruteForce;
import io.binrank.inference.Alternative;
import io.binrank.inference.UndefinedTestException;
import io.binrank.internal.inference.procedure.InformativeStrata;
import io.binrank.internal.inference.procedure.LinearRankTest;
import io.binrank.internal.inference.procedure.Procedure;
import io.binrank.internal.inference.procedure.TestOptions;
import io.binrank.internal.inference.procedure.TestRegistry;
import io.binrank.internal.permutation.PermutationProblem;
import io.binrank.internal.permutation.statistic.FlatTables;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.score.Scores;
import io.binrank.table.CountTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Seeded families of tables whose far tail is hard to sample, each with its exact p-value from {@link KnownTails}. */
enum HardTables {
    SEPARATED_EQUAL(HardTables::separatedEqual),
    SEPARATED_UNEQUAL(HardTables::separatedUnequal),
    NEARLY_SEPARATED_EQUAL((random, index) -> nearlySeparated(random, index, true)),
    NEARLY_SEPARATED_UNEQUAL((random, index) -> nearlySeparated(random, index, false)),
    TWO_LEVELS(HardTables::twoLevels),
    RARE_TOP_LEVELS(HardTables::rareTopLevels),
    FEW_AGAINST_MILLIONS(HardTables::fewAgainstMillions),
    TRENDS(HardTables::trends),
    STRATA(HardTables::strata),
    MODERATE_EFFECTS(HardTables::moderateEffects);

    private static final List<String> SCORES =
            Scores.builtIn().stream().map(Scores::name).toList();
    private static final List<String> SMOOTH = List.of("wilcoxon", "normal", "savage", "mood", "ansari", "klotz");
    private static final List<String> ALL = List.of(
            "wilcoxon",
            "pearson",
            "normal",
            "jonckheere",
            "savage",
            "klotz",
            "pearson",
            "bhapkar",
            "mood",
            "trend",
            "ansari",
            "sugiura-v",
            "laplace",
            "sugiura-h");

    /** A test of these strata, and the natural logarithm of its exact p-value. */
    record Case(String test, List<long[][]> strata, double logP) {
        Case(String test, long[][] table, double logP) {
            this(test, List.<long[][]>of(table), logP);
        }

        PermutationProblem problem() {
            InformativeStrata sample = new InformativeStrata(
                    StratifiedTable.of(strata.stream().map(CountTable::of).toList()));
            FlatTables tables = sample.flatTables().orElseThrow();
            return (PermutationProblem) procedure(test)
                    .evaluate(sample, Alternative.TWO_SIDED)
                    .resampling()
                    .apply(tables)
                    .problem();
        }
    }

    private final BiFunction<Random, Integer, Case> maker;

    HardTables(BiFunction<Random, Integer, Case> maker) {
        this.maker = maker;
    }

    /** One table of the family, with a p-value from 1e-100 to 1e-6. */
    Case table(long seed, int index) {
        Random random = new Random(new Random(seed + 1000L * ordinal() + index).nextLong());
        while (true) {
            try {
                Case made = maker.apply(random, index);
                if (made.logP >= Math.log(1e-100) && made.logP <= Math.log(1e-6)) {
                    return made;
                }
            } catch (UndefinedTestException scoresAllEqual) {
                continue;
            }
        }
    }

    private static Procedure procedure(String test) {
        return TestRegistry.procedures(List.of(test), TestOptions.NONE).get(0);
    }

    private static double[] scores(String test, long[] levels) {
        CountTable pooled = CountTable.of(levels, levels);
        Scores scores = ((LinearRankTest) procedure(test)).scores();
        double[] values = new double[levels.length];
        // The scores of a level depend on the shares alone, which doubling keeps.
        pooled.sum(0, (level, sums) -> values[(int) level.index()] = scores.of(level, pooled.total()));
        return values;
    }

    private static long[] untied(long[] sizes) {
        return LongStream.generate(() -> 1).limit(Arrays.stream(sizes).sum()).toArray();
    }

    private static int[] shuffled(Random random, int size) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        Collections.shuffle(order, random);
        return order.stream().mapToInt(k -> k).toArray();
    }

    /** The table whose columns are these in the order of the scores. */
    private static long[][] inLevelOrder(long[][] byScore, int[] ascending) {
        long[][] table = new long[byScore.length][ascending.length];
        for (int k = 0; k < table.length; k++) {
            for (int j = 0; j < ascending.length; j++) {
                table[k][ascending[j]] = byScore[k][j];
            }
        }
        return table;
    }

    private static int[] ascending(double[] scores) {
        return IntStream.range(0, scores.length)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> scores[j]))
                .mapToInt(j -> j)
                .toArray();
    }

    /** Closed form: only the K! separated orders are as extreme. Even sizes keep the scale scores' pairs together. */
    private static Case separatedEqual(Random random, int index) {
        int groups = 2 + index % 19;
        long[] sizes = new long[groups];
        Arrays.fill(sizes, 2L + 2 * random.nextInt(1 + 60 / groups));
        String test = SMOOTH.get(index % SMOOTH.size());
        long[][] table = KnownTails.separated(sizes, untied(sizes), shuffled(random, groups));
        return new Case(
                test,
                inLevelOrder(table, ascending(scores(test, untied(sizes)))),
                KnownTails.logFactorial(groups) + KnownTails.logProbability(table));
    }

    /** The same closed form holds for any sizes with Wilcoxon scores. */
    private static Case separatedUnequal(Random random, int index) {
        int groups = 2 + index % 19;
        long[] sizes = random.longs(groups, 1, 3 + 160 / groups).toArray();
        long[][] table = KnownTails.separated(sizes, untied(sizes), shuffled(random, groups));
        return new Case("wilcoxon", table, KnownTails.logFactorial(groups) + KnownTails.logProbability(table));
    }

    /** A few swaps away from separation, with ties in every second table. */
    private static Case nearlySeparated(Random random, int index, boolean equal) {
        int groups = equal ? 2 + index % 13 : 2 + index % 6;
        long[] sizes = random.longs(groups, 2, 3 + 130 / groups).toArray();
        if (equal) {
            Arrays.fill(sizes, sizes[0]);
        }
        boolean tied = index / 6 % 2 == 1;
        long[] levels = tied ? new long[3 + random.nextInt(2 * groups)] : untied(sizes);
        for (long i = 0; tied && i < Arrays.stream(sizes).sum(); i++) {
            levels[i < levels.length ? (int) i : random.nextInt(levels.length)]++;
        }
        if (Arrays.stream(levels).anyMatch(size -> size == 0)) {
            return new Case("", List.of(), 0);
        }
        String test = tied ? SCORES.get(random.nextInt(SCORES.size())) : SMOOTH.get(random.nextInt(SMOOTH.size()));
        double[] scores = scores(test, levels);
        int[] order = ascending(scores);
        long[][] table = KnownTails.separated(
                sizes, Arrays.stream(order).mapToLong(j -> levels[j]).toArray(), shuffled(random, groups));
        for (int swaps = 1 + random.nextInt(3), tries = 0; swaps > 0 && tries < 10_000; tries++) {
            int[] a = {random.nextInt(groups), random.nextInt(levels.length)};
            int[] b = {random.nextInt(groups), Math.min(levels.length - 1, a[1] + 1 + random.nextInt(3))};
            if (a[0] != b[0] && a[1] != b[1] && table[a[0]][a[1]] > 0 && table[b[0]][b[1]] > 0) {
                table = KnownTails.swapped(table, a, b);
                swaps--;
            }
        }
        double[] sorted = Arrays.stream(order).mapToDouble(j -> scores[j]).toArray();
        return new Case(test, inLevelOrder(table, order), KnownTails.byFloodFill(table, sorted, 20_000));
    }

    /** With two levels every score gives Pearson's test. */
    private static Case twoLevels(Random random, int index) {
        int groups = 2 + index % 19;
        long unit = 2 + random.nextInt(110 / groups);
        double lean = random.nextBoolean() ? 0 : -3 * random.nextDouble();
        double spread = 1 + 4 * random.nextDouble();
        long[][] table = new long[groups][];
        Arrays.setAll(table, k -> {
            long size = unit << (index % 3 == 0 ? 2 : random.nextInt(3));
            long high = Math.round(size / (1 + Math.exp(-lean - spread * random.nextGaussian())));
            return new long[] {size - high, high};
        });
        return new Case(index % 4 == 3 ? "pearson" : "wilcoxon", table, KnownTails.ofTwoLevels(table));
    }

    /** Groups of very different sizes, with nearly all records in the lowest level. */
    private static Case rareTopLevels(Random random, int index) {
        int groups = 3 + index % 3;
        long[][] table = new long[groups][3];
        int favoured = random.nextInt(groups);
        for (int k = 0; k < groups; k++) {
            table[k][0] = (long) Math.pow(10, k == 0 ? 3 + 3 * random.nextDouble() : 5 * random.nextDouble());
        }
        for (int j = 1; j < 3; j++) {
            for (int i = 2 + random.nextInt(groups == 3 ? 22 : groups == 4 ? 9 : 6); i > 0; i--) {
                table[random.nextInt(3) > 0 ? favoured : random.nextInt(groups)][j]++;
            }
        }
        return enumerated(ALL.get(index % ALL.size()), table);
    }

    /** One or two groups of 3 to 20 records, against 10 million whose levels fall off steeply. */
    private static Case fewAgainstMillions(Random random, int index) {
        int groups = index % 3 == 2 ? 3 : 2;
        int levels = groups == 2 ? 3 + random.nextInt(4) : 3 + random.nextInt(2);
        long[][] table = new long[groups][levels];
        double fall = 1 + (14.0 / (levels - 1) - 1) * random.nextDouble();
        Arrays.setAll(table[0], j -> 1 + (long) (1e7 * Math.exp(-fall * j) * -Math.expm1(-fall)));
        for (int k = 1; k < groups; k++) {
            for (int i = index % 2 == 0 ? 3 : 3 + random.nextInt(groups == 2 ? 16 : 6); i > 0; i--) {
                table[k][Math.max(0, levels - 1 - (int) (1.5 * Math.abs(random.nextGaussian())))]++;
            }
        }
        return enumerated(ALL.get(index / 2 % ALL.size()), table);
    }

    /** What tilting usually gets: groups far from separation, with two levels or with three. */
    private static Case moderateEffects(Random random, int index) {
        int groups = index % 2 == 0 ? 2 + index / 2 % 7 : 2 + index / 2 % 2;
        long[][] table = new long[groups][2 + index % 2];
        long unit = 20 + random.nextInt(1 + 160 / groups);
        for (int k = 0; k < groups; k++) {
            long size = unit << random.nextInt(3);
            double share = 0.5 * Math.pow(random.nextDouble(), 2);
            for (int i = 0; i < size; i++) {
                table[k][random.nextDouble() > share ? 0 : 1 + random.nextInt(1 + index % 2)]++;
            }
        }
        long[] levels = BruteForce.columnTotals(table);
        if (index % 2 == 0) {
            return new Case("wilcoxon", table, KnownTails.ofTwoLevels(table));
        }
        return levels[1] * levels[2] == 0 || (groups > 2 && levels[1] * levels[2] > 900)
                ? new Case("", List.of(), 0)
                : enumerated(SCORES.get(index / 4 % SCORES.size()), table);
    }

    static Case enumerated(String test, long[][] table) {
        long[] levels = BruteForce.columnTotals(table);
        Procedure procedure = procedure(test);
        procedure.evaluate(
                new InformativeStrata(StratifiedTable.of(List.of(CountTable.of(table)))), Alternative.TWO_SIDED);
        ToDoubleFunction<long[][]> statistic = switch (test) {
            case "pearson" -> KnownTails.pearson(table);
            case "jonckheere" -> KnownTails::kendall;
            case "sugiura-h" -> KnownTails.betweenGroups(table, scores("wilcoxon", levels));
            case "trend", "bhapkar", "sugiura-v" ->
                other -> Math.abs(procedure
                        .evaluate(
                                new InformativeStrata(StratifiedTable.of(List.of(CountTable.of(other)))),
                                Alternative.TWO_SIDED)
                        .observed()
                        .statistic());
            default -> KnownTails.betweenGroups(table, scores(test, levels));
        };
        return new Case(test, table, KnownTails.byEnumeration(table, statistic));
    }

    /** Jonckheere's test from slight overlap to separation, and the linear trend of separated groups, whose p has a closed form. */
    private static Case trends(Random random, int index) {
        int groups = 2 + index % 19;
        long[] sizes = random.longs(groups, 2, 3 + 150 / groups).toArray();
        long[][] table = KnownTails.separated(
                sizes, untied(sizes), IntStream.range(0, groups).toArray());
        if (index % 4 == 3) {
            return new Case("trend", table, Math.log(2) + KnownTails.logProbability(table));
        }
        int records = table[0].length;
        for (int tries = index % 4 * random.nextInt(4 * groups * groups); tries > 0; tries--) {
            int[] a = {random.nextInt(groups), random.nextInt(records)};
            int[] b = {random.nextInt(groups), random.nextInt(records)};
            table = table[a[0]][a[1]] > 0 && table[b[0]][b[1]] > 0 ? KnownTails.swapped(table, a, b) : table;
        }
        return new Case("jonckheere", table, KnownTails.ofJonckheere(table));
    }

    /** Closed form: groups of one size in each stratum, separated in the same one of the K! orders in all. */
    private static Case strata(Random random, int index) {
        int groups = 2 + index % 7;
        int[] order = shuffled(random, groups);
        List<long[]> sizes = new ArrayList<>();
        for (int s = 2 + random.nextInt(groups == 2 ? 20 : 5); s > 0; s--) {
            long[] own = new long[groups];
            Arrays.fill(own, 1 + random.nextInt(1 + 16 / groups));
            sizes.add(own);
        }
        int width = groups * (1 + 16 / groups);
        List<long[][]> strata = sizes.stream()
                .map(own -> KnownTails.separated(own, Arrays.copyOf(untied(own), width), order))
                .toList();
        return new Case(
                SMOOTH.get(index % 3),
                strata,
                KnownTails.logFactorial(groups)
                        + strata.stream()
                                .mapToDouble(KnownTails::logProbability)
                                .sum());
    }
}
