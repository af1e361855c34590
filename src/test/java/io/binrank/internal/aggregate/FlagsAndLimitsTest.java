package io.binrank.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import io.binrank.api.Binrank;
import io.binrank.api.CompareSpec;
import io.binrank.api.CountSpec;
import io.binrank.inference.RankTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values whose flags and limits are in other columns. The expected readings are those of the manual's tables. */
class FlagsAndLimitsTest extends InFolder {
    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "--qualifier # 3,J,5 # 3",
                "--qualifier # 3,==, # 3",
                "--qualifier # 3,UJ, # <3",
                "--qualifier # ,not detected,5 # <5",
                "--qualifier # 2.5,U,5 # <5",
                "--qualifier # 6,U,5 # <6",
                "--qualifier # 0,U, # ND",
                "--qualifier # ND,,<5 # <5",
                "--qualifier # ,Present Above Quantification Limit,2000 # >2000",
                "--qualifier # ,TNTC,1 # >ULOQ",
                "--qualifier # 0,TNTC,1 # >ULOQ",
                "--qualifier # 2000,>,1 # >2000",
                "--qualifier # TNTC,>,1 # TNTC",
                "--qualifier # ,U,0 # ND",
                "--detected # 3,Y,5 # 3",
                "--detected # ,N,5 # <5",
                "--detected # 3,false, # <3",
                "--detected # 0,0, # ND",
                "--detected # 3,Not Detected, # <3",
                "--detected # 3,1,none # 3"
            })
    void flagsAndLimitsGiveTheLevel(String flag, String cells, String level) throws IOException {
        Run run = compare(file("t.csv", "g,v,f,l|a,100,=,|b," + cells), flag, "f --detection-limit l");
        assertThat(run.text("levels")).isIn("['" + level + "','100']", "['100','" + level + "']");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "DetectFlag # --qualifier # 3,1, # --detected",
                "is_detected # --qualifier # 3,N, # --detected",
                "above_lod # --qualifier # 3,TRUE, # --detected",
                "non_detect # --detected # 3,1, # --qualifier",
                "below_detection # --detected # 3,no, # --qualifier",
                "f # --qualifier # 3,Y, # is no --qualifier",
                "f # --qualifier # 3,NA, # nullif",
                "f # --detected # 3,, # whether the value was detected",
                "above_uloq # --qualifier # 3,1, # above a limit",
                "RightCensored # --detected # 3,N, # above a limit",
                "exceeds_limit # --qualifier # 3,1, # above a limit",
                "f # --qualifier # ,>,1 # no interval",
                "f # --qualifier # 0,GT,1 # no interval",
                "CNSR # --qualifier # 3,1, # --event",
                "not_below_lod # --qualifier # 3,1, # --detected",
                "f # --qualifier # ,U,low # as a detection limit must be"
            })
    void doubtfulFlagsAreRefused(String name, String flag, String cells, String advice) throws IOException {
        compare(file("t.csv", "g,v," + name + ",l|a,100,=,|b," + cells), flag, name, "--detection-limit l")
                .refused("line 3", advice);
    }

    @Test
    void censoredTimesAreNotTakenForNonDetects() throws IOException {
        Path times = file("t.csv", "g,days,censored,left_censored|a,5,1,1|a,3,0,0|b,9,0,0");
        Run.of("compare --group g --value days --qualifier censored", times).refused("--event");
        Run.of("compare --group g --value days --qualifier left_censored", times)
                .succeeded();
    }

    @ParameterizedTest
    @CsvSource({"censored,true", "CNSR,true", "alive,true", "uncensored,false", "died,false"})
    void eventsThatAreNamedForCensoringWarn(String name, boolean warns) throws IOException {
        Path times = file("t.csv", "g,v," + name + "|a,1,1|a,2,0|a,3,1|b,1,1|b,2,1|b,3,0");
        assertThat(Run.of("hazards --json --group g --value v --event", name, times)
                        .succeeded()
                        .out()
                        .contains("events-named-censored"))
                .isEqualTo(warns);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "0,>, # f # true",
                "1,>, # f # false",
                ",Present Above Quantification Limit,1 # f --detection-limit l # true",
                ",Present Above Quantification Limit,5 # f --detection-limit l # false"
            })
    void upperLimitsBelowMostValuesWarn(String cells, String flags, boolean warns) throws IOException {
        Run run = compare(file("t.csv", "g,v,f,l|a,2,,1|a,3,,1|b,7,,1|b," + cells), "--qualifier", flags);
        assertThat(run.succeeded().out().contains("upper-limit-too-low")).isEqualTo(warns);
    }

    @Test
    void aCodeIsNoLimit() throws IOException {
        for (String cells : List.of("9999,U,1", ",U,9999")) {
            Path records = file("t.csv", "g,v,f,l|a,2,,1|a,3,,1|b,7,,1|b," + cells);
            assertThat(compare(records, "--qualifier f --detection-limit l").err())
                    .contains("--missing 'v=9999,l=9999'");
            assertThat(compare(records, "--qualifier f --detection-limit l --missing v=9999,l=9999")
                            .text("levels"))
                    .doesNotContain("9999");
        }
    }

    @Test
    void aLimitWithoutFlagsServesWordsAndRefusesBlanks() throws IOException {
        assertThat(compare(file("a.csv", "g,v,l|a,ND,2|b,7,2|b,,"), "--detection-limit l")
                        .text("levels"))
                .isEqualTo("['<2','7']");
        compare(file("b.csv", "g,v,l|a,,2|b,7,2"), "--detection-limit l")
                .refused("line 2", "--qualifier", "--detected");
        compare(file("c.csv", "g,v,l|a,0,2|b,7,2"), "--detection-limit l").refused("line 2", "non-detect");
    }

    @Test
    void aCodedFlagGoesByItsLabel() throws IOException {
        Path codes = file("codes.csv", "column,code,label|f,1,Detected|f,0,Not detected");
        assertThat(compare(file("t.csv", "g,v,f|a,2,0|b,7,1"), "--qualifier f --codebook", codes)
                        .text("levels"))
                .isEqualTo("['<2','7']");
    }

    @Test
    void aDataFrameTakesFlagsAndLimits() {
        var records = LocalSpark.session()
                .sql("SELECT * FROM VALUES ('a', NULL, false, 2.0), ('b', 7.0, true, 2.0) AS t(g, v, seen, lod)");
        CountSpec spec = CountSpec.group("g").value("v").detected("seen").detectionLimit("lod");
        assertThat(Binrank.compare(records, spec, CompareSpec.of(RankTest.pearson()))
                        .text())
                .contains("<2");
    }
}
