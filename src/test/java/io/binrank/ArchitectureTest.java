package io.binrank;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the table of packages in docs/architecture.md. */
class ArchitectureTest {
    private static final List<String> PACKAGES = List.of(
            "table", "math", "score", "permutation", "inference", "input", "spark", "report", "job", "cli", "api");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.binrank");

    @ParameterizedTest
    @CsvSource({
        "table, ''",
        "math, ''",
        "score, table math",
        "permutation, table math",
        "inference, table math score permutation",
        "input, table",
        "spark, table math score permutation inference input",
        "report, table math score permutation inference input",
        "job, table math score permutation inference input spark report",
        "cli, table math score permutation inference input spark report job"
    })
    void packagesUseOnlyThoseBelowThem(String name, String allowed) {
        String[] forbidden = PACKAGES.stream()
                .filter(other -> !other.equals(name)
                        && !Arrays.asList(allowed.split(" ")).contains(other))
                .map(other -> "io.binrank." + other + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("io.binrank." + name + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden)
                .check(CLASSES);
    }

    @Test
    void theStatisticsNeedNothingThatSparkBrings() {
        classes()
                .that()
                .resideInAnyPackage(PACKAGES.subList(0, 5).stream()
                        .map(name -> "io.binrank." + name + "..")
                        .toArray(String[]::new))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "java..",
                        "io.binrank..",
                        "org.jspecify..",
                        "org.apache.commons.rng..",
                        "org.apache.commons.numbers..",
                        "org.apache.commons.statistics..")
                .check(CLASSES);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(CLASSES).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }

    /** Whatever is listed here must keep working in every later release. */
    @Test
    void thePublicSurfaceIsTheDocumentedOne() {
        assertThat(CLASSES.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> !type.isAnnotatedWith(Internal.class))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        "Internal",
                        "InputException",
                        "CountTable",
                        "Cuts",
                        "Scores",
                        "Workers",
                        "NullDistribution",
                        "RankTest",
                        "PValue",
                        "Alternative",
                        "TestResult",
                        "TableStatistic",
                        "UndefinedTestException",
                        "ResponseTable",
                        "PairedTest",
                        "HazardsFit",
                        "Counts",
                        "SparkWorkers",
                        "Main",
                        "Binrank",
                        "Results",
                        "SqlFunctions");
    }
}
