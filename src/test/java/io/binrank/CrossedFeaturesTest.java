package io.binrank;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import io.binrank.internal.cli.Clients;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Crosses the features of {@code compare}, {@code describe} and {@code regress} at random. Each combination must run, and give one result from the records, from saved counts in
 * random parts, and on Spark. Add each new feature here. {@code -Dcombinations=N} runs N of them, and -Pslow 24.
 */
class CrossedFeaturesTest extends InFolder {
    private static final String HEADER = "id,g,s,b,c,h,w,size,rep1,rep2,rep3,rep4,rep5,rep6,e";
    private static final List<String> LABELS = List.of("none", "low", "high", "extreme");

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("combinations", 6));
    }

    /** A combination of features, and records that have them. */
    private final class Study {
        final Random random;
        final boolean overlap;
        final boolean join;
        final List<String> counting = new ArrayList<>(List.of("--group g --value v"));
        final List<String> testing = new ArrayList<>(List.of("--json"));
        final List<String> describing = new ArrayList<>(List.of("--json --threshold 2,4"));
        final List<String> people = new ArrayList<>();
        final List<String> results = new ArrayList<>();

        Study(int seed) throws IOException {
            this(seed, false);
        }

        /** With {@code events}, the values are times, and column e says which were observed. */
        Study(int seed, boolean events) throws IOException {
            random = new Random(new SplittableRandom(seed).nextLong());
            overlap = random.nextBoolean() && !events;
            counting.add(events ? "--event e" : "");
            join = random.nextInt(3) == 0;
            boolean design = random.nextBoolean();
            maybe(counting, "--strata s");
            maybe(counting, "--by b");
            if (!overlap) {
                maybe(counting, "--cuts 1,2,4" + (events ? " --closed right" : ""));
            }
            if (design) {
                // Joined parts that name no clusters cannot tell that they share their people.
                boolean clustered = join || random.nextBoolean();
                counting.add(clustered ? "--cluster c" + pick("", " --population size") : "");
                counting.add(
                        !clustered && random.nextBoolean()
                                ? "--survey-weight w --replicate-weights rep* --replicate-method fay:0.5"
                                : pick("--survey-weight w", "--survey-weight w --survey-strata h"));
            }
            StringBuilder codes = new StringBuilder("column,code,label|b,0,south|b,1,north|s,0,young|");
            IntStream.range(0, LABELS.size()).forEach(k -> codes.append("g," + k + "," + LABELS.get(k) + "|"));
            String codebook = pick("--codebook " + file("codebook.csv", codes.toString()), "");
            (random.nextBoolean() ? List.of(counting) : List.of(testing, describing))
                    .forEach(flags -> flags.add(codebook));
            testing.add("--test " + pick("wilcoxon", "normal,trend", "savage", "trend,mood", "median"));
            testing.add(design ? "" : pick("--p asymptotic", "--resamples 1500"));
            testing.add(
                    design
                            ? ""
                            : pick("", "", "--covariance expected", "--covariance robust", "--covariance permutation"));
            testing.add(pick(
                    "",
                    "--pairs rest",
                    "--pairs " + pick("all", "1") + " --pair-test "
                            + pick("dunn", "wilcoxon", overlap ? "dunn" : "brunner-munzel")));
            maybe(testing, "--threshold 4");
            testing.add(pick("", "", "--suppress-below 2", "--suppress-below 4 --suppress cells"));
            maybe(describing, "--suppress-below 4");
            maybe(describing, "--share-interval " + pick("wilson", "logit", "korn-graubard"));
            draw();
        }

        private void draw() {
            int groups = 2 + random.nextInt(3);
            int clusters = 12 + 2 * random.nextInt(20);
            for (int id = 0, size = 80 + random.nextInt(200); id < size; id++) {
                int group = random.nextInt(groups);
                int cluster = id % clusters;
                double value = Math.ceil(4 * Math.exp(random.nextGaussian() + 0.1 * group)) / 2;
                double weight = 1 + random.nextInt(5) / 2.0;
                int limit = random.nextInt(groups + 1) <= group ? 3 : 1;
                people.add(id + "," + group + "," + random.nextInt(3) + "," + random.nextInt(2) + "," + cluster + ","
                        + cluster % 2 + "," + weight + ",99"
                        + random.ints(6, 1, 3)
                                .mapToObj(factor -> "," + weight * (factor - 0.5))
                                .collect(Collectors.joining())
                        + "," + Math.min(1, id % 5));
                results.add(
                        random.nextInt(30) == 0 ? "" : overlap && value < limit ? "<" + limit : Double.toString(value));
            }
        }

        private String pick(String... options) {
            return options[random.nextInt(options.length)];
        }

        private void maybe(List<String> flags, String flag) {
            flags.add(pick(flag, ""));
        }

        /** The input that holds some of the records, with the flags that count it. */
        List<String> input(String name, IntPredicate chosen) throws IOException {
            String rows = IntStream.range(0, people.size())
                    .filter(chosen)
                    .mapToObj(id -> (join ? Integer.toString(id) : people.get(id)) + "," + results.get(id) + "|")
                    .collect(Collectors.joining("", (join ? "id" : HEADER) + ",v|", ""));
            return Run.words(
                    join ? file("people.csv", HEADER + "|" + String.join("|", people) + "|") : "",
                    file(name + ".csv", rows),
                    join ? "--join id" : "",
                    String.join(" ", counting));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void recordsSavedCountsAndSparkAgree(int seed) throws IOException {
        Study study = new Study(seed);
        List<String> records = study.input("all", id -> true);
        String testing = String.join(" ", study.testing);
        String what = String.join(" ", records) + " " + testing;
        Run onThreads = Run.of("compare", records, testing);
        assertThat(onThreads.status()).as(what + onThreads.err()).isZero();

        List<Path> saved = savedInParts(study);
        assertThat(analyses(Run.of("compare", saved, testing))).as(what).isEqualTo(analyses(onThreads));

        LocalSpark.session();
        assertThat(Run.of("compare", records, testing, "--master local[2]")
                        .succeeded()
                        .out())
                .as(what)
                .isEqualTo(onThreads.out());

        String describing = String.join(" ", study.describing);
        Run described = Run.of("describe", records, describing);
        assertThat(analyses(Run.of("describe", saved, describing)))
                .as(what + describing)
                .isEqualTo(analyses(described));
        assertThat(Run.of("describe", records, describing, "--master local[2]").out())
                .as(what + describing)
                .isEqualTo(described.out());
    }

    private List<Path> savedInParts(Study study) throws IOException {
        // The first part lacks the first group, and the parts are given in a random order.
        int parts = 2 + study.random.nextInt(2);
        int[] partOf = study.people.stream()
                .mapToInt(person -> person.split(",", -1)[1].equals("0") ? 1 : study.random.nextInt(parts))
                .toArray();
        List<Path> saved = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            int own = part;
            saved.add(folder.resolve("saved-" + part));
            Run.of("count", study.input("part-" + part, id -> partOf[id] == own), "--output", saved.get(part))
                    .succeeded();
        }
        Collections.shuffle(saved, study.random);
        return saved;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void modelsAndLifetimesAgreeFromRecordsSavedCountsAndSpark(int seed) throws IOException {
        boolean events = seed % 2 == 0;
        Study study = new Study(seed, events);
        List<String> all = study.input("all", id -> true);
        List<Path> saved = savedInParts(study);
        LocalSpark.session();
        for (String command : events
                ? List.of(
                        "regress " + study.pick("", "--ties breslow"),
                        "compare --test logrank,peto " + study.pick("", "--pairs all", "--pairs rest"),
                        "describe --at 2,4")
                : List.of("regress --threshold 4 --link " + study.pick("logit", "probit", "cloglog", "lognormal")
                        + study.pick("", " --suppress-below 3"))) {
            // Curves are not standardised over strata.
            List<String> records = all.stream()
                    .filter(word -> !command.startsWith("describe")
                            || !Set.of("--strata", "s").contains(word))
                    .toList();
            Run onThreads = Run.of(command, records, "--json");
            assertThat(analyses(Run.of(command, saved, "--json")))
                    .as(command + records)
                    .isEqualTo(analyses(onThreads));
            assertThat(Run.of(command, records, "--json --master local[2]").out())
                    .as(command + records)
                    .isEqualTo(onThreads.out());
        }
    }

    /** Raw records, with a lower test for some people and dates to filter by, must give the analyses of the clean ones. */
    @Tag("slow")
    @ParameterizedTest
    @MethodSource("seeds")
    void preparedRecordsAgreeWithCleanOnes(int seed) throws IOException {
        Study study = new Study(seed);
        String testing = String.join(" ", study.testing);
        Run clean = Run.of("compare", study.input("all", id -> true), testing);
        List<String> tests = new ArrayList<>();
        for (int id = 0; id < study.people.size(); id++) {
            String person = study.join ? Integer.toString(id) : study.people.get(id);
            tests.add(person + "," + study.results.get(id) + ",3/14/2025");
            study.maybe(tests, person + ",99,12/31/2024");
            study.maybe(tests, person + "," + (study.results.get(id).isEmpty() ? "" : "<0.1") + ",1/2/2025");
        }
        tests.removeIf(String::isEmpty);
        Collections.shuffle(tests, study.random);
        LocalSpark.session();
        Run prepared = Run.of(
                "compare",
                study.join ? List.of(folder.resolve("people.csv"), "--join=id") : List.of(),
                file("raw.csv", (study.join ? "id" : HEADER) + ",result,day|" + String.join("|", tests)),
                String.join(" ", study.counting),
                testing,
                "--date-format day=M/d/yyyy --derive year=year(day) --derive v=result --where year=2025 --one-per id --keep",
                study.pick("highest", "last:day"));
        assertThat(analyses(prepared)).as(study.counting + testing).isEqualTo(analyses(clean));
    }

    /** Values that a laboratory spreads over a number, a flag and a limit must give the analyses of their labels, on threads and on Spark. */
    @ParameterizedTest
    @MethodSource("seeds")
    void flagsAndLimitsAgreeWithLabels(int seed) throws IOException {
        Study study = new Study(seed);
        String testing = String.join(" ", study.testing);
        Run labelled = Run.of("compare", study.input("all", id -> true), testing);
        boolean detected = study.random.nextBoolean();
        StringBuilder rows = new StringBuilder((study.join ? "id" : HEADER) + ",v,flag,limit|");
        for (int id = 0; id < study.people.size(); id++) {
            String result = study.results.get(id);
            String limit = result.replace("<", "");
            rows.append(study.join ? Integer.toString(id) : study.people.get(id))
                    .append(',');
            if (result.startsWith("<")) {
                rows.append(study.pick("", "ND", "0.25", limit) + ","
                        + study.pick("U", "Not Detected", detected ? "N" : "TRUE") + "," + limit);
            } else {
                rows.append(
                        result + "," + (result.isEmpty() ? "NA" : study.pick("J", "==", detected ? "1" : "")) + ",3");
            }
            rows.append('|');
        }
        LocalSpark.session();
        Run flagged = Run.of(
                "compare",
                study.join ? List.of(folder.resolve("people.csv"), "--join=id") : List.of(),
                file("flagged.csv", rows.toString()),
                String.join(" ", study.counting),
                testing,
                detected ? "--detected flag" : "--qualifier flag",
                "--detection-limit limit",
                study.pick("", "", "--master local[2]"));
        assertThat(analyses(flagged)).as(study.counting + testing).isEqualTo(analyses(labelled));
    }

    /** The counts of a server that takes no jars, as a client hands them over, must give the analyses of the records. */
    @Tag("slow")
    @ParameterizedTest
    @MethodSource("seeds")
    void aClientsCountedFrameAgreesWithTheRecords(int seed) throws IOException {
        Study study = new Study(seed);
        List<String> input = study.input("all", id -> true);
        DataFrameReader reader =
                LocalSpark.session().read().option("header", true).option("inferSchema", true);
        Dataset<Row> all = reader.csv(folder.resolve("all.csv").toString());
        Dataset<Row> records = study.join ? all.join(reader.csv(input.get(0)), "id") : all;
        String filter = study.pick("", "--where s<2", "--missing v=2");
        for (List<String> command : List.of(
                Run.words("compare", String.join(" ", study.testing)),
                Run.words("describe", String.join(" ", study.describing)),
                Run.words("regress --json"))) {
            List<String> flags =
                    Run.words(String.join(" ", study.counting), command.subList(2, command.size()), filter);
            assertThat(analyses(Clients.withoutJar(records, folder, command.get(0), flags)))
                    .as("%s %s", command, flags)
                    .isEqualTo(analyses(Run.of(command, input, filter)));
        }
    }

    /** The analyses without their warnings, which can speak of the rows that were read. */
    private static String analyses(Run run) {
        JsonElement analyses = run.at("/analyses");
        analyses.getAsJsonArray()
                .forEach(analysis -> List.of("warnings", "notices").forEach(analysis.getAsJsonObject()::remove));
        return new GsonBuilder().setPrettyPrinting().serializeNulls().create().toJson(analyses);
    }
}
