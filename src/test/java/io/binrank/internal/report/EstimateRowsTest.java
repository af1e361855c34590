package io.binrank.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** The rows of estimates in results. Expected values are counted from the inputs, unless a comment names a source. */
class EstimateRowsTest extends InFolder {
    private static final String RECORDS = "g,v,w,c,h|a,1,2,1,x|a,4,1,2,x|a,2.5,3,3,x|a,7,1,4,y|a,3,2,5,y|a,3,1,6,y|"
            + "b,5,1,1,x|b,9,2,2,x|b,6,1,3,x|b,3,4,4,y|b,12,1,5,y|b,8,2,6,y";

    private static List<JsonObject> rows(Run run, String path, String name) {
        return run.at(path).getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(row -> name.isEmpty() || row.get("name").getAsString().equals(name))
                .toList();
    }

    private static JsonObject first(Run run, String name) {
        return rows(run, "estimates", name).get(0);
    }

    @Test
    void everyRowHasOneShapeAndTheReleasedKeysAreViewsOfThem() throws IOException {
        Run run = compare(file("in.csv", RECORDS), "--threshold 3 --pairs all --output", folder.resolve("out"));
        assertThat(run.text("/command")).isEqualTo("compare");
        assertThat(rows(run, "estimates", ""))
                .hasSize(13)
                .allSatisfy(row -> assertThat(row.keySet())
                        .containsExactly(
                                "name",
                                "group",
                                "versus",
                                "at",
                                "value",
                                "se",
                                "interval",
                                "bounds",
                                "count",
                                "n",
                                "method",
                                "flags",
                                "reason"));
        assertThat(first(run, "share").toString()).contains("\"count\":4,\"n\":6,\"method\":\"wilson\"");
        assertThat(first(run, "share").get("interval")).isEqualTo(run.at("groups.0.thresholds.0.interval"));
        assertThat(first(run, "percentile").toString()).contains("\"at\":25.0,\"value\":2.5");
        assertThat(first(run, "shift").get("interval")).isEqualTo(run.at("pairs.0.shift_interval"));
        assertThat(first(run, "superiority").get("value")).isEqualTo(run.at("pairs.0.superiority"));
        assertThat(first(run, "effect").get("interval")).isEqualTo(run.at("groups.0.effect_interval"));
        Row ratio = LocalSpark.session()
                .read()
                .parquet(folder.resolve("out/estimates.parquet").toString())
                .where("name = 'share_ratio'")
                .select("variable", "versus", "value", "se")
                .first();
        // Closed form: 4/6 against 6/6, whose logarithm has the variance 1/4 - 1/6.
        assertThat(ratio.mkString(",")).startsWith("v,b,0.6666");
        assertThat(ratio.getDouble(3)).isCloseTo(Math.sqrt(1 / 12.0) * 4 / 6, within(1e-12));
    }

    @Test
    void underADesignTheCountsAreRecordsAndTheShareIsWeighted() throws IOException {
        JsonObject share = first(
                compare(file("in.csv", RECORDS), "--threshold 3 --survey-weight w --cluster c --survey-strata h"),
                "share");
        assertThat(share.toString()).contains("\"value\":0.5,", "\"count\":4,\"n\":6,\"method\":\"logit\"");
        // R survey: SE(svyciprop(~I(v >= 3), subset(design, g == "a"), method = "mean"))
        assertThat(share.get("se").getAsDouble()).isCloseTo(0.1870828693387, within(1e-10));
    }

    @Test
    void anUndeterminedValueHasBoundsAndAReason() throws IOException {
        Run run = compare(file("in.csv", "g,v|a,<2|a,<2|a,2-4|a,5+|b,2-4|b,5+"), "--threshold 3 --pairs all");
        assertThat(first(run, "percentile").toString())
                .contains("\"value\":null", "\"bounds\":[null,2.0]", "in a band");
        assertThat(first(run, "share").toString()).contains("\"bounds\":[0.25,0.5],\"count\":null,\"n\":4");
        assertThat(rows(run, "estimates", ""))
                .allMatch(row ->
                        !row.get("value").isJsonNull() || !row.get("reason").isJsonNull());
    }

    @Test
    void aWithheldRowKeepsItsKeyAloneAndNoBoundGivesAwayAWithheldValue() throws IOException {
        Path input =
                file("in.csv", "site,g,v,n|big,a,ND,30|big,a,5,10|big,b,ND,10|big,b,6,20|small,a,0.731,1|small,b,6,20");
        String flags = "--count n --by site --threshold 6 --pairs all";
        assertThat(compare(input, flags).text("estimates")).contains("0.731");
        Run run = compare(input, flags, "--suppress-below 5 --output", folder.resolve("out"));
        assertThat(rows(run, "/analyses.1.estimates", ""))
                .hasSize(13)
                .allSatisfy(
                        row -> assertThat(row.toString())
                                .endsWith(
                                        "\"value\":null,\"se\":null,\"interval\":null,\"bounds\":null,\"count\":null,\"n\":null,\"method\":null,\"flags\":[\"withheld\"],\"reason\":null}"));
        assertThat(first(run, "percentile").toString())
                .contains("\"bounds\":null,\"count\":null,\"n\":40,\"method\":null,\"flags\":[]");
        assertThat(run.out() + Files.readString(folder.resolve("out/estimates.csv")))
                .doesNotContain("0.731");
    }

    @Test
    void noWarningTellsOfABandThatOnlyAWithheldAnalysisHas() throws IOException {
        Path input = file("in.csv", "site,g,v,n|big,a,5,10|big,b,50,20|small,a,40-44,1|small,b,5,20");
        String flags = "--count n --by site --threshold 41";
        assertThat(compare(input, flags).text("/notices")).contains("threshold-in-band");
        Run run = compare(input, flags, "--suppress-below 5").succeeded();
        assertThat(run.out() + run.err()).doesNotContain("band");
    }

    @Test
    void aRowWithoutAnIntervalSaysWhy() throws IOException {
        Run run = compare(file("in.csv", RECORDS), "--threshold 8 --pairs all --cluster c");
        String bare = "\"value\":0.0,\"se\":null,\"interval\":null";
        assertThat(first(run, "share").toString()).contains(bare, "too much alike");
        assertThat(first(run, "share_ratio").toString()).contains(bare, "No record of the first group");
    }

    @Test
    void coefficientsAreRowsAndSurviveSuppressionRounded() {
        for (String flags : List.of("", "--suppress-below 5")) {
            Run run = Run.of("hazards jobs/data/arteries.csv --value left,right --factor diet --json", flags);
            JsonObject ratio = first(run, "hazard_ratio");
            assertThat(ratio.get("group").getAsString()).isEqualTo("left:" + run.text("coefficients.0.term"));
            assertThat(ratio.get("interval")).isEqualTo(run.at("coefficients.0.hazard_ratio_interval"));
            assertThat(first(run, "coefficient").get("se")).isEqualTo(run.at("coefficients.0.se"));
            assertThat(ratio.get("flags").toString()).isEqualTo(flags.isEmpty() ? "[]" : "[\"rounded\"]");
        }
    }
}
