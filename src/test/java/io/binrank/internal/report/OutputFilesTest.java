package io.binrank.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.internal.source.cell.FormulaGuard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.everit.json.schema.Schema;
import org.everit.json.schema.ValidationException;
import org.everit.json.schema.loader.SchemaLoader;
import org.json.JSONObject;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFilesTest extends InFolder {
    /** The published schema, made to refuse keys that it does not list. */
    private static Schema strictSchema() throws IOException {
        JSONObject schema = new JSONObject(Files.readString(Path.of("docs/result.schema.json")));
        JSONObject definitions = schema.getJSONObject("definitions");
        definitions.keySet().stream()
                .map(definitions::getJSONObject)
                .filter(type -> type.has("properties"))
                .forEach(type -> type.put("additionalProperties", false));
        return SchemaLoader.load(schema);
    }

    private String read(String name) throws IOException {
        return Files.readString(folder.resolve("out").resolve(name));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "blood-lead.conf --pairs all --test wilcoxon,pearson",
                "surveillance.conf --resamples 1000 --suppress-below 2 --adjust max-t",
                "incremental.conf",
                "survey.conf",
                "laboratories.conf --threshold 2 --pairs all --p asymptotic",
                "blood-lead.conf --groups Black,White --continuity --threshold 25,30 --pairs all",
                "cleft-palate.conf --resamples 1000",
                "spread.conf",
                "trial.conf",
                "power.conf",
                "arteries-paired.conf --test sign,symmetry,friedman",
                "arteries-hazards.conf --cuts quantiles:5 --power-at 1,1,1,1"
            })
    void everyResultFitsTheSchemaAndHasAReport(String job) throws IOException {
        Run.of("run jobs/" + job, "--output", folder.resolve("out")).succeeded();
        JSONObject result = new JSONObject(read("result.json"));
        Schema schema = strictSchema();
        try {
            schema.validate(result);
        } catch (ValidationException e) {
            throw new AssertionError(e.getAllMessages().toString(), e);
        }
        assertThatThrownBy(() -> schema.validate(result.put("format_version", 2)))
                .isInstanceOf(ValidationException.class);
        assertThat(read("report.html")).contains("<svg", "Methods").doesNotContain("NaN", "Infinity", "://");
        assertThat(Run.of("run", folder.resolve("out/run.json"), "--json")
                        .succeeded()
                        .out())
                .contains(read("result.json").substring(0, 300));
    }

    @Test
    void labelsStayTextAndNumbersNumbers() throws IOException {
        Path input = file("f.csv", "test,g,v|=1+1,@a,1|=1+1,@a,2|=1+1,-b,3|-5,@a,1|-5,-b,2|\"x,\"\"y\",@a,1");
        compare(input, "--by test --pairs all --output", folder.resolve("out")).succeeded();
        assertThat(read("results.csv").lines())
                .hasSize(4)
                .anyMatch(line -> line.startsWith("by_test,value,test,"))
                .anyMatch(line -> line.startsWith("'=1+1,v,wilcoxon,"))
                .anyMatch(line -> line.startsWith("-5,v,"))
                .anyMatch(line -> line.startsWith("\"x,\"\"y\",v,,"));
        assertThat(read("pairs.csv")).contains(",'-b,'@a,").containsPattern(",-0\\.\\d+");
        Dataset<Row> results = LocalSpark.session()
                .read()
                .parquet(folder.resolve("out/results.parquet").toString());
        Row row = results.where("by_test = '=1+1'")
                .select("n", "statistic", "status")
                .first();
        // Kruskal-Wallis for ranks {1, 2} and {3}.
        assertThat(row.getLong(0)).isEqualTo(3);
        assertThat(row.getDouble(1)).isCloseTo(1.5, within(1e-12));
        assertThat(results.where("status = 'undefined' AND p_value IS NULL").count())
                .isEqualTo(1);
    }

    @Property(tries = 300, seed = "1")
    void theFormulaGuardCanBeUndone(@ForAll @Chars({'\'', '=', '-', '1', 'a', '@'}) String label) {
        assertThat(FormulaGuard.unguarded(FormulaGuard.guarded(label))).isEqualTo(label);
        assertThat(FormulaGuard.guarded(label)).doesNotMatch("[=@].*|-.*[^\\d].*");
    }

    @Test
    void aSmallCellIsWithheldFromEveryOutput() throws IOException {
        Path input = file(
                "s.csv",
                "site,g,v,n|rare,a,1,7351|rare,a,2,3|rare,b,1,4219|rare,b,2,6007|common,a,1,500|common,a,2,0|common,b,1,300|common,b,2,400");
        String flags =
                "compare --group g --value v --count n --by site --pairs all --test wilcoxon,sugiura-v --suppress-below 5 --resamples 1000";
        Run run = Run.of(flags, input, "--json --output", folder.resolve("out"));
        assertThat(run.text("counts")).isEqualTo("[[500,0],[300,400]]");
        assertThat(run.at("/analyses.1.tests.0").getAsJsonObject().keySet())
                .contains("p_value")
                .doesNotContain("details", "effect_size", "null_distribution");
        assertThat(run.at("/analyses.1.pairs.0").getAsJsonObject().keySet()).doesNotContain("superiority");
        List<String> published = new ArrayList<>(
                List.of(run.out(), run.err(), Run.of(flags, input).out()));
        for (String name : List.of(
                "result.json",
                "results.csv",
                "pairs.csv",
                "counts.csv",
                "null-distribution.csv",
                "report.html",
                "run.json")) {
            published.add(read(name));
        }
        // The cells, the margins and the total.
        assertThat(published)
                .noneMatch(Pattern.compile(
                                "(?<![\\d.])(7,?351|4,?219|6,?007|7,?354|10,?226|11,?570|6,?010|17,?580)(?![\\d.])")
                        .asPredicate());
        assertThat(read("counts.csv") + read("null-distribution.csv")).doesNotContain("rare");
        assertThat(read("report.html")).contains("Small counts are suppressed");
        assertThat(LocalSpark.session()
                        .read()
                        .parquet(folder.resolve("out/results.parquet").toString())
                        .where("site = 'rare' AND n IS NULL")
                        .count())
                .isEqualTo(2);
    }
}
