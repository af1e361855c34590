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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the table of packages in docs/architecture.md. */
class ArchitectureTest {
    /** Each layer is a package under {@code internal}, with the public package of that name if there is one. */
    private static final List<String> PACKAGES = List.of(
            "table",
            "math",
            "score",
            "permutation",
            "inference",
            "source",
            "aggregate",
            "spark",
            "report",
            "job",
            "api",
            "cli",
            "sql");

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
        "source, table",
        "aggregate, table source",
        "spark, table math score permutation inference source aggregate",
        "report, table math score permutation inference source aggregate",
        "job, table math score permutation inference source aggregate spark report"
    })
    void packagesUseOnlyThoseBelowThem(String name, String allowed) {
        String[] forbidden = PACKAGES.stream()
                .filter(other -> !other.equals(name)
                        && !Arrays.asList(allowed.split(" ")).contains(other))
                .flatMap(ArchitectureTest::packagesOf)
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAnyPackage(packagesOf(name).toArray(String[]::new))
                .and()
                // Counts is a short form of Binrank.count, and stays in the package that it was released in.
                .doNotHaveFullyQualifiedName("io.binrank.spark.Counts")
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
                        .flatMap(ArchitectureTest::packagesOf)
                        .toArray(String[]::new))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "java..",
                        "io.binrank..",
                        "org.jspecify..",
                        "org.apache.commons.math3..",
                        "org.apache.commons.rng..",
                        "org.apache.commons.numbers..",
                        "org.apache.commons.statistics..")
                .check(CLASSES);
    }

    @Test
    void reportsComputeNoStatistics() {
        noClasses()
                .that()
                .resideInAPackage("io.binrank.internal.report..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        ".*\\.(Estimation|Sample|RecordSample|Variance|Placements|SeparatePairs|InformativeStrata)")
                .check(CLASSES);
    }

    @Test
    void noFolderHasOver25Classes() {
        assertThat(CLASSES.stream()
                        .filter(type ->
                                type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                        .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
                .allSatisfy((name, size) -> assertThat(size).as(name).isLessThanOrEqualTo(25));
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(CLASSES).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }

    @Test
    void internalClassesLieUnderInternalAndAreMarkedSo() {
        assertThat(CLASSES.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC)))
                .allMatch(type -> type.isAnnotatedWith(Internal.class)
                        == type.getPackageName().startsWith("io.binrank.internal"));
    }

    @Test
    void theApiShowsNoInternalType() {
        assertThat(CLASSES.stream()
                        .filter(ArchitectureTest::isApi)
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)
                                && !member.isAnnotatedWith(Internal.class)))
                .isNotEmpty()
                .noneMatch(member -> member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getPackageName().startsWith("io.binrank.internal")));
    }

    private static boolean isApi(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && !type.isAnnotatedWith(Internal.class)
                && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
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
                        "Notice",
                        "NamedEstimate",
                        "CountTable",
                        "Cuts",
                        "Scores",
                        "Ties",
                        "Workers",
                        "NullDistribution",
                        "RankTest",
                        "PValue",
                        "Alternative",
                        "Covariance",
                        "PairTest",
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
                        "Adjustment",
                        "Density",
                        "CountSpec",
                        "Keep",
                        "CompareSpec",
                        "DescribeSpec",
                        "DescribeResult",
                        "ShareInterval",
                        "PairedSpec",
                        "HazardsSpec",
                        "PowerSpec",
                        "RegressSpec",
                        "RegressResult",
                        "Link",
                        "CountResult",
                        "AnalysisResult",
                        "ComparisonResult",
                        "SurveyResult",
                        "GroupEstimates",
                        "IntervalEstimate",
                        "PairedResult",
                        "HazardsResult",
                        "PowerResult",
                        "SqlFunctions");
    }

    private static Stream<String> packagesOf(String layer) {
        return Stream.of("io.binrank." + layer + "..", "io.binrank.internal." + layer + "..");
    }
}
