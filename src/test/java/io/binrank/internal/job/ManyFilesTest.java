package io.binrank.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.InputException;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.internal.cli.Clients;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SourceTables;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.layout.HeaderDetector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With a master, executors open many files. That must give what threads give. */
class ManyFilesTest extends InFolder {
    private static final int FILES = 210;

    @Tag("slow")
    @Test
    void everyFormatCanBeOpenedElsewhere() throws IOException {
        List<InputFile> samples;
        Path written = written();
        Path frame = Files.write(
                written.resolve("1.binrank-frame"), Clients.counted(List.of("g"), List.of(RowFactory.create("a", 2L))));
        try (Stream<Path> files = Stream.concat(Files.walk(Path.of("src/test/resources")), Files.walk(written))) {
            samples = files.filter(Files::isRegularFile)
                    .filter(file -> file.equals(frame)
                            || FileFormat.named(FilenameUtils.getExtension(file.toString()))
                                    .isPresent())
                    .map(file -> new InputFile(
                            file.toUri(),
                            file.toString(),
                            file.toUri(),
                            file.toFile().length(),
                            Map.of()))
                    .toList();
        }
        Configuration hadoop = new Configuration();
        HeaderDetector any =
                new HeaderDetector(HeaderDetector.Layout.RECORDS, List.of(), List.of(), List.of(), List.of());
        Set<FileFormat> seen = new HashSet<>();
        for (InputFile file : samples) {
            try {
                FileFormat format = FileFormat.of(file, hadoop);
                SourceTables.open(file, format, hadoop, ReadOptions.DETECT, any).ifPresent(table -> {
                    SourceTable copy = SerializationUtils.roundtrip(table);
                    assertThat(copy.names()).isEqualTo(table.names());
                    assertThat(copy.splits().apply(1_000))
                            .hasSameSizeAs(table.splits().apply(1_000));
                    seen.add(format);
                });
            } catch (InputException damagedOnPurpose) {
                assertThat(damagedOnPurpose).hasMessageContaining(file.name());
            }
        }
        assertThat(seen).containsExactlyInAnyOrder(FileFormat.values());
    }

    private Path written() throws IOException {
        for (String format : List.of("orc", "parquet", "json")) {
            LocalSpark.session()
                    .range(3)
                    .coalesce(1)
                    .write()
                    .format(format)
                    .save(folder.resolve(format).toString());
        }
        file("a.csv", "g,v|a,1|");
        return folder;
    }

    @Tag("slow")
    @Test
    void executorsGiveTheSameResultAndTheSameFirstRefusal() throws IOException {
        for (int day = 0; day < FILES; day++) {
            file(
                    "days/day=" + (1000 + day) + "/a.csv",
                    day % 50 == 7 ? "Title|v;g|2,5;a|" : "g,v|a," + day % 7 + "|b," + day % 5 + "|");
        }
        Path days = folder.resolve("days");
        Set<String> jobs = new ConcurrentSkipListSet<>();
        SparkListener listener = new SparkListener() {
            @Override
            public void onJobStart(SparkListenerJobStart job) {
                jobs.add(job.properties().getProperty("spark.job.description", ""));
            }
        };
        LocalSpark.session().sparkContext().addSparkListener(listener);
        assertThat(compare(days, "--master local[2]").succeeded()).isEqualTo(compare(days));
        LocalSpark.session().sparkContext().removeSparkListener(listener);
        assertThat(jobs).contains("binrank: Opening files");
        assertThat(compare(days + "/day=*/*.csv").number("/rows.read")).isEqualTo(2 * FILES - 5);

        for (int day : new int[] {1100, 1205}) {
            file("days/day=" + day + "/b.parquet", "not Parquet");
        }
        compare(days, "--master local[2]").refused("day=1100/b.parquet");
    }

    @Test
    void aSmallRemoteFileIsFetchedOnceForItsHeaderAndOnceForItsRows() throws IOException {
        Path file = file("a.csv", "g;v|a;1,5|b;2|");
        int before = FaultyFileSystem.OPENINGS.get();
        assertThat(compare("faulty:" + file, FaultyFileSystem.FLAGS + "never")
                        .succeeded()
                        .out())
                .isEqualTo(compare(file).out());
        assertThat(FaultyFileSystem.OPENINGS.get() - before).isEqualTo(2);
    }

    @Test
    void remoteFilesGiveWhatLocalOnesDo() throws IOException {
        Dataset<Row> rows = LocalSpark.session()
                .range(50)
                .selectExpr("id % 2 AS g", "id % 7 AS v")
                .coalesce(1);
        for (String format : List.of("csv", "json", "parquet", "orc")) {
            Path place = folder.resolve(format);
            rows.write()
                    .option("header", true)
                    .option("compression", format.equals("orc") ? "zlib" : "gzip")
                    .format(format)
                    .save(place.toString());
            assertThat(compare("faulty:" + place, FaultyFileSystem.FLAGS + "never")
                            .succeeded()
                            .out())
                    .isEqualTo(compare(place).out());
        }
        String survey = "compare --group SEX --value AGE --p asymptotic --json";
        Path people = Path.of("jobs/data/survey-people.xpt").toAbsolutePath();
        assertThat(Run.of(survey, "faulty:" + people, FaultyFileSystem.FLAGS + "never")
                        .succeeded()
                        .out())
                .isEqualTo(Run.of(survey, people).out());
    }

    /** The expected result is that of the records. One folder is too large to be fetched ahead. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"'', counts.csv", "--cluster c, _cluster-cells.csv"})
    void manySavedFoldersAreFetchedTogetherAndAddUpToTheirRecords(String design, String cells) throws IOException {
        Random random = new Random(1);
        String longLabel = "x".repeat(300);
        for (int day = 100; day < 170; day++) {
            StringBuilder rows = new StringBuilder("g,v,c|");
            for (int row = 0; row < (day == 165 ? 2_000 : 6); row++) {
                rows.append(longLabel + row % 2 + "," + random.nextInt(2_000) + "," + day + "-" + row % 3 + "|");
            }
            Run.of(
                            "count --group g --value v",
                            design,
                            file("days/" + day + ".csv", rows.toString()),
                            "--output",
                            folder.resolve("saved/" + day))
                    .succeeded();
        }
        assertThat(Files.size(folder.resolve("saved/165/" + cells))).isGreaterThan(1 << 18);
        FaultyFileSystem.OPENERS.clear();

        Run saved = compare("faulty:" + folder.resolve("saved"), FaultyFileSystem.FLAGS + "never")
                .succeeded();
        Run records = compare(folder.resolve("days"), design).succeeded();
        assertThat(saved.number("n")).isEqualTo(69 * 6 + 2_000);
        assertThat(saved.number("tests.0.statistic")).isCloseTo(records.number("tests.0.statistic"), within(1e-10));
        assertThat(FaultyFileSystem.OPENERS.get(cells)).hasSizeGreaterThan(2);

        Files.delete(folder.resolve("saved/167/" + cells));
        compare(folder.resolve("saved")).refused("167/" + cells + " cannot be read");
    }
}
