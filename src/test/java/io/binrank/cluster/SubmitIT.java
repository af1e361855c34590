package io.binrank.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.Run;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SubmitIT {
    @Test
    void theBuiltJarGivesWhatItsClassesGive() throws Exception {
        String job = "run jobs/blood-lead.conf --json --p asymptotic";
        assertThat(Submit.run("launcher", "--master local[2]", Submit.JAR, job)
                        .succeeded()
                        .out())
                .isEqualTo(Run.of(job).succeeded().out());
    }

    @Test
    void withoutSparkTheJarSaysHowToRunIt() throws Exception {
        Run run = Run.ofProcess(new ProcessBuilder(Run.java().get(0), "-jar", Submit.JAR.toString(), "compare"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("scripts/binrank", "spark-submit").hasLineCount(1);
    }

    @Tag("slow")
    @Test
    void theBuiltJarGivesOnExecutorsWhatThreadsGive() throws Exception {
        String job = "--json --resamples 200000 --pairs all --adjust max-t --by year";
        // The job file is found among those that are shipped.
        Run submitted = Submit.run(
                "launcher",
                "--master local-cluster[2,1,1024] --files jobs/surveillance.conf",
                Submit.JAR,
                "run surveillance.conf",
                job);
        assertThat(submitted.succeeded().out())
                .isEqualTo(Run.of("run jobs/surveillance.conf", job).succeeded().out());
    }
}
