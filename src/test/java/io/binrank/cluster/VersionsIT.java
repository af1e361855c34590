package io.binrank.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("cluster")
class VersionsIT extends InFolder {
    @Test
    void oneJarGivesTheSameBytesOnSpark3And4WithAnsiModeOnOrOff() throws Exception {
        Path application = Submit.application(Workload.class, folder);
        List<String> results = new ArrayList<>();
        for (String spark : List.of("4", "3")) {
            Run run = Submit.run(
                    spark,
                    "--master local[2] --conf spark.sql.extensions=io.binrank.api.SqlFunctions --class",
                    Workload.class.getName(),
                    "--jars",
                    Submit.JAR,
                    application,
                    folder.resolve("data" + spark),
                    2 + results.size());
            results.addAll(List.of(run.succeeded().out().split(Workload.END + "\n")));
        }
        assertThat(results).hasSize(4);
        assertThat(results.get(0)).contains("707.596", "Jobs without a description: []", "[\"<5\",\"5-9\",\"10+\"]");
        results.forEach(result -> assertThat(result.lines())
                .containsExactlyElementsOf(results.get(0).lines().toList()));
    }
}
