package io.binrank;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The three ways to get binrank, all made from one clone of the last commit. */
@Tag("slow")
class PackagingIT extends InFolder {
    /** A version of its own keeps the test from replacing an artifact that the developer installed. */
    private static final String VERSION = "0-test-" + UUID.randomUUID();

    private static final Path INSTALLED =
            Path.of(System.getProperty("binrank.repository"), "io/binrank/binrank", VERSION);
    private static final String ON_SPARK = "--master local[2] --p asymptotic";

    private static Path clone;
    private static Run firstRun;

    /** The launcher builds the clone with the Java that OTHER_JAVA_HOME names, if it is set. All else uses this Java. */
    @BeforeAll
    static void buildAClone(@TempDir Path parent) throws Exception {
        clone = parent.resolve("a clone with spaces");
        in(parent, "git clone -q", List.of(Path.of("").toAbsolutePath().toUri().toString()), clone);
        Path pom = clone.resolve("pom.xml");
        Files.writeString(
                pom, Files.readString(pom).replaceFirst("<version>.*</version>", "<version>" + VERSION + "</version>"));
        String java = Objects.requireNonNullElse(System.getenv("OTHER_JAVA_HOME"), System.getProperty("java.home"));
        firstRun = Run.ofProcess(new ProcessBuilder(Run.words(
                                "env",
                                List.of("JAVA_HOME=" + java),
                                "scripts/binrank run jobs/blood-lead.conf",
                                ON_SPARK))
                        .directory(clone.toFile()))
                .succeeded();
        in(clone, "mvn -B -q -Dquick -Partifacts install");
    }

    @AfterAll
    static void uninstall() throws IOException {
        if (Files.exists(INSTALLED)) {
            PathUtils.deleteDirectory(INSTALLED);
        }
    }

    private static String in(Path directory, Object... command) throws IOException, InterruptedException {
        Run run = Run.ofProcess(new ProcessBuilder(Run.words(command)).directory(directory.toFile()));
        assertThat(run.status()).as(run.out() + run.err()).isZero();
        return run.out();
    }

    @Test
    void theArchiveRunsAnywhereWithoutMaven() throws Exception {
        Path place = Files.createDirectory(folder.resolve("some place"));
        in(place, "unzip -q", clone.resolve("target/binrank-" + VERSION + "-bin.zip"));
        Path home = place.resolve("binrank-" + VERSION);
        Path launcher = Files.createSymbolicLink(folder.resolve("binrank"), home.resolve("scripts/binrank"));
        Path noMaven = file("bin/mvn", "#!/bin/sh|exit 1|");
        assertThat(noMaven.toFile().setExecutable(true)).isTrue();
        List<String> command =
                Run.words("env", List.of("PATH=" + noMaven.getParent() + ":" + System.getenv("PATH")), launcher);

        Run run = Run.ofProcess(new ProcessBuilder(Run.words(
                "env",
                List.of("JAVA_HOME=" + System.getProperty("java.home")),
                command,
                "run",
                home.resolve("jobs/blood-lead.conf"),
                ON_SPARK)));
        assertThat(run.succeeded().out()).contains("707.596");
        assertThat(run.err()).isEqualTo("binrank: preparing a faster start.\n");
        assertThat(home.resolve("lib/archive.log")).content().doesNotContain("Exception");
        assertThat(in(folder, command, "--version")).isEqualTo("binrank " + VERSION + "\n");
        file("complete.sh", in(folder, command, "completion").getBytes(StandardCharsets.UTF_8));
        assertThat(
                        in(
                                folder,
                                "bash -c",
                                List.of(
                                        "source complete.sh; COMP_LINE='binrank compare --str'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2; _complete_binrank; echo $COMPREPLY")))
                .isEqualTo("--strata\n");
    }

    @Test
    void aCloneBuildsItselfAndRunsTheMainJob() {
        assertThat(firstRun.out()).contains("707.596");
        assertThat(firstRun.err().lines())
                .containsExactly(
                        "binrank: building; the first time, this downloads Spark.",
                        "binrank: preparing a faster start.");
        assertThat(clone.resolve("target/archive.log")).content().doesNotContain("Exception");
    }

    @Test
    void theInstalledLibraryHasItsDocumentationAndRunsTheReadmesExample() throws Exception {
        assertThat(INSTALLED.resolve("binrank-" + VERSION + "-sources.jar")).exists();
        assertThat(in(INSTALLED, "unzip -l binrank-" + VERSION + "-javadoc.jar"))
                .contains("RankTest.html", "Binrank.html")
                .doesNotContain("/internal/");

        Manual.Block dependency = Manual.blocks("README.md", "xml").get(0);
        file("user/pom.xml", """
                <project><modelVersion>4.0.0</modelVersion><groupId>user</groupId><artifactId>user</artifactId><version>1</version>
                <properties><maven.compiler.source>17</maven.compiler.source><maven.compiler.target>17</maven.compiler.target></properties>
                <dependencies>%s</dependencies></project>""".formatted(dependency.text().replace(System.getProperty("binrank.version"), VERSION)));
        file(
                "user/src/main/java/Example.java",
                Manual.blocks("README.md", "java").get(0).asClass(List.of()).getBytes(StandardCharsets.UTF_8));
        Path user = folder.resolve("user");
        in(
                user,
                "mvn -B -q compile org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath -Dmdep.outputFile=classpath");
        assertThat(in(
                        user,
                        "java -cp",
                        List.of("target/classes:" + Files.readString(user.resolve("classpath"))),
                        "Example"))
                .contains("707.596");
    }
}
