package io.binrank.internal.job.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.binrank.InFolder;
import io.binrank.internal.job.FaultyFileSystem;
import io.binrank.internal.report.Report;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** File names that no code lists. The scheme {@code file} is published by renaming, and {@code faulty} by copying. */
class OutputFolderTest extends InFolder {
    @ParameterizedTest
    @ValueSource(strings = {"file", "faulty"})
    void anyFileIsPublishedAndGoesWhenItsResultIsReplaced(String scheme) throws IOException {
        publish(scheme, "run.json", "forecast.csv", "_notes.bin");
        assertThat(out().list()).containsExactlyInAnyOrder("run.json", "forecast.csv", "_notes.bin", "_SUCCESS");
        assertThat(new File(out(), "_SUCCESS")).hasContent("_notes.bin\nforecast.csv\nrun.json\n");
        publish(scheme, "run.json", "other.parquet");
        assertThat(out().list()).containsExactlyInAnyOrder("run.json", "other.parquet", "_SUCCESS");
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"file", "faulty"})
    void everyFolderOfAnEarlierReleaseIsReplaced(String scheme) throws IOException {
        List<File> markers = FileUtils.listFiles(new File("src/test/releases"), null, true).stream()
                .filter(file -> file.getName().equals("_SUCCESS"))
                .toList();
        assertThat(markers)
                .anyMatch(file -> file.getPath().contains("0.1.0"))
                .anyMatch(file -> file.getPath().contains("0.2.0"));
        for (File marker : markers) {
            FileUtils.copyDirectory(marker.getParentFile(), out());
            publish(scheme, "run.json", "forecast.csv");
            assertThat(out().list()).containsExactlyInAnyOrder("run.json", "forecast.csv", "_SUCCESS");
            FileUtils.deleteDirectory(out());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"file", "faulty"})
    void aUsersFileStaysEvenIfAResultCouldHaveItsName(String scheme) throws IOException {
        publish(scheme, "run.json");
        for (String name : List.of("forecast.csv", "pairs.csv")) {
            File own = file("out/" + name, "mine").toFile();
            assertThatThrownBy(() -> publish(scheme, "run.json", name)).hasMessageContaining("never deletes");
            assertThat(own).hasContent("mine");
            Files.delete(own.toPath());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"file", "faulty"})
    void aSubfolderIsRefusedOnEveryFileSystem(String scheme) {
        assertThatThrownBy(() -> publish(scheme, "run.json", "charts/1.svg")).hasMessageContaining("subfolders");
        assertThat(folder).isEmptyDirectory();
    }

    private File out() {
        return folder.resolve("out").toFile();
    }

    private void publish(String scheme, String... names) throws IOException {
        Configuration hadoop = new Configuration();
        hadoop.set("fs.faulty.impl", FaultyFileSystem.class.getName());
        hadoop.set("fs.faulty.impl.disable.cache", "true");
        hadoop.set("faulty.at", "never");
        Map<String, Report.Content> files = new HashMap<>();
        for (String name : names) {
            files.put(name, out -> out.write("{\"tool\": \"binrank\"}".getBytes(UTF_8)));
        }
        OutputFolder.prepare(scheme + ":" + out(), true, List.of(), hadoop).publish(files);
    }
}
