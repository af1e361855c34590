package io.binrank.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Notice;
import io.binrank.Run;
import io.binrank.api.Binrank;
import io.binrank.api.CompareSpec;
import io.binrank.api.CountSpec;
import io.binrank.inference.RankTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unused columns of flags and units are found in a sample, and innocent ones are not. */
class SampleChecksTest extends InFolder {
    private static final String UNITS =
            "g,v,unit,analyte|a,2620,UG/L,lead|a,3,mg/l,lead|b,2.62,mg/l,lead|b,900,ng/ml,zinc|a,7,\u00b5g/l,zinc";

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "g,v,status,mdl|a,,Not Detected,1|a,,Not Detected,1|a,3,,1|b,4,,1 # --qualifier 'status' --detection-limit 'mdl'",
                "g,v,detect_flag|a,,N|a,3,Y|b,4,Y # --detected 'detect_flag'",
                "g,v,remark_cd|a,5,<|a,3,|b,1,<|b,4,E # --qualifier 'remark_cd'",
                "g,v,text|a,,<2|a,3,3|b,4.5,4.50 # --value 'text'",
                "g,v,flag,mdl|a,0,U,1|a,3,,1|b,0,U,5|b,4,,1 # --qualifier 'flag' --detection-limit 'mdl'",
                "g,v,tntc|a,0,Y|a,3,N|b,0,Y|b,4,N # 'tntc'",
                "g,v,flag,lod_type,lod|a,,U,MDL,1|a,3,,MDL,1|b,4,,MDL,1 # --detection-limit 'lod'",
                "g,v,Vorzeichen|a,5,<|a,3,|b,1,<|b,4, # --qualifier 'Vorzeichen'",
                "g,v,unit|a,1,mg/dL|b,2,mmol/L # 'mg/dL', 'mmol/L'",
                "g,v,unit|a,37,C|b,99,F # 'C', 'F'"
            })
    void flagsAndUnitsAreFound(String rows, String advice) throws IOException {
        assertThat(compare(file("t.csv", rows)).succeeded().err()).contains(advice);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "g,v,unit|a,1,ICU|b,2,Maternity|b,3,M",
                "g,v,unit|a,1,A|b,2,C|b,3,D|a,2,F",
                "g,v,dose,dose_unit|a,1,5,mg|b,2,5,ml",
                "g,v,unit|a,1,ng/mL|b,2,ug/L|b,,mg/l",
                "g,v,zinc,zinc_flag|a,5,1,<|a,3,2,|b,1,1,<|b,4,4,",
                "g,v,flag|a,0.5,<|a,3,|b,0.5,<|b,4,",
                "g,v,flag|a,<5,<|a,3,|b,<1,<|b,4,",
                "g,v,censored|a,5,1|a,3,0|b,9,1|b,4,0|b,12,1|a,2,1",
                "g,v,qualifier|a,31,<|a,30,|b,52,<|b,44,|a,67,<|b,40,<|a,70,",
                "g,v,crp,crp_below_lod|a,5,1,1|a,3,2,0|b,1,1,1|b,8,4,0",
                "g,v,screen_detected|a,5,0|a,3,1|b,1,0|b,8,1",
                "g,v,flag,mdl|a,0,U,1|a,3,,1|b,0,U,1|b,4,,1",
                "g,v,crp|a,,<2|a,3,7|b,4,5",
                "g,v,sex|a,,U|a,3,F|b,,U|b,4,M",
                "g,v,unit|a,1,ppb|b,2,Parts per billion",
                "g,v,unit|a,1,ug/L|b,2,Micrograms per liter",
                "g,v,sex|a,,U|a,3,F|b,2,U|b,4,M|b,,M|a,5,U"
            })
    void innocentColumnsAreLeftAlone(String rows) throws IOException {
        assertThat(compare(file("t.csv", rows)).succeeded().err())
                .doesNotContain("--qualifier", "--detected", "--value", "units");
    }

    @Test
    void aPlainUnitBelongsToTheResultIfThereIsOne() throws IOException {
        Path records = file(
                "t.csv", "g,lab,age,result,determinand.label,determinand.unit.label|a,x,1,5,Pb,mg/l|b,y,2,6,Pb,ug/l");
        assertThat(Run.of("compare --group g --value age", records).succeeded().err())
                .doesNotContain("units");
        assertThat(Run.of("compare --group g --value result", records).err()).contains("several units");
        assertThat(Run.of("compare --group g --value lead", file("u.csv", "g,lab,lead,unit|a,x,5,mg/l|b,y,6,ug/l"))
                        .err())
                .contains("several units");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Arithmetic Mean # 1st Max Value,Observation Count,Units of Measure|a,1,2,3,Parts per million|b,20,30,3,Parts per billion # several units",
                "Sample Measurement # MDL,Qualifier,Units of Measure|a,1,2,,Parts per million|b,20,30,,Parts per billion # several units",
                "AVAL # AVALC|a,,<2|b,3,|a,4, # coalesce",
                "LBSTRESN # LBORRES|a,2,<2|b,3,3|a,4,4 # --value 'LBORRES'",
                "resultat_numerique # resultat_alphanumerique|a,0,<5|b,3.5,\"3,5\"|a,4.5,\"4,5\"|a,6.25,\"6,25\"|b,7,7 # --value 'resultat_alphanumerique'",
                "result # result_text|a,50,<50|b,3,3|a,4,4 # --value 'result_text'",
                "TCEConc # TCECen|a,5,TRUE|a,3,FALSE|b,1,TRUE|b,8,FALSE # --qualifier 'TCECen'",
                "LBSTRESN # LBORRES,LBSTRESC|a,,<0.2,<2|b,3,0.3,3|a,4,0.4,4 # --value 'LBSTRESC'",
                "resultat # code_remarque,mnemo_remarque|a,5,10,Résultat < au seuil de quantification|b,3,1,Domaine de validité # --qualifier 'mnemo_remarque'"
            })
    void otherAgenciesNamesAreKnown(String value, String rest, String advice) throws IOException {
        assertThat(Run.of("compare --group g", file("t.csv", "g," + value + "," + rest), List.of("--value", value))
                        .succeeded()
                        .err())
                .contains(advice);
    }

    @Test
    void unitsCountOnlyWhereTheyMeet() throws IOException {
        Path records = file("t.csv", UNITS);
        assertThat(compare(records, "--by analyte").err())
                .contains("'UG/L', 'mg/l'")
                .doesNotContain("'ng/ml'");
        for (String flags : List.of("--where analyte='zinc'", "--by unit", "--strata unit")) {
            assertThat(compare(records, flags).err()).doesNotContain("several units");
        }
    }

    @Test
    void theAdvisedConversionMendsTheUnits() throws IOException {
        Path records = file("t.csv", UNITS);
        String advice = compare(records).err().replaceFirst("(?s).*--derive '([^']*)'.*", "$1");
        LocalSpark.session();
        Run converted = Run.of("compare --json --group g --value converted", records, List.of("--derive", advice));
        assertThat(converted.text("levels")).isEqualTo("['7','900','2620','3000']");
        assertThat(converted.err()).doesNotContain("several units");
    }

    @Test
    void limitsAreConvertedWithTheirValues() throws IOException {
        Path records =
                file("t.csv", "g,result,flag,limit,unit|a,,ND,0.02,mg/L|a,0.03,,0.02,mg/L|b,,ND,2,ug/L|b,9,,2,ug/L");
        String flags = "compare --json --group g --qualifier flag";
        List<String> advice = Pattern.compile("--derive '([^']*)'")
                .matcher(Run.of(flags, "--value result --detection-limit limit", records)
                        .err())
                .results()
                .map(match -> "--derive=" + match.group(1))
                .toList();
        LocalSpark.session();
        assertThat(Run.of(flags, advice, "--value converted --detection-limit limit", records)
                        .err())
                .contains("'limit' are in several units");
        Run both = Run.of(flags, advice, "--value converted --detection-limit converted_limit", records);
        assertThat(both.text("levels")).contains("'<2'", "'<20'", "'30'");
        assertThat(both.err()).doesNotContain("several units");
    }

    @Test
    void noAdvisedConversionSpoilsALimit() throws IOException {
        String measured = "|a,0.03,,20,mg/L|b,9,,2,ug/L";
        assertThat(compare(
                                file("a.csv", "g,v,flag,mdl_ugl,unit|a,,ND,20,mg/L" + measured),
                                "--qualifier flag --detection-limit mdl_ugl")
                        .err())
                .contains("'converted=")
                .doesNotContain("converted_limit");
        assertThat(compare(
                                file("b.csv", "g,v,flag,mdl,unit|a,,ND,20," + measured),
                                "--qualifier flag --detection-limit mdl")
                        .err())
                .contains("some have none")
                .doesNotContain("converted");
    }

    @Test
    void aSecondColumnOfFlagsIsFound() throws IOException {
        Path records = file("t.csv", "g,v,detected,remark|a,0,Y,TNTC|a,3,Y,|b,1,N,|b,4,Y,");
        assertThat(compare(records, "--detected detected").err()).contains("'TNTC' in column 'remark'");
    }

    @Test
    void aLimitMustShareTheUnitOfItsValue() throws IOException {
        Path records =
                file("t.csv", "g,v,v_unit,flag,lod,lod_unit|a,,,U,50,ug/l|a,0.3,mg/l,,50,ug/l|b,0.4,mg/l,,50,ug/l");
        assertThat(compare(records, "--qualifier flag --detection-limit lod").err())
                .contains("'mg/l', 'ug/l'");
    }

    @Test
    void aDataFrameIsSampledToo() {
        var records = LocalSpark.session()
                .sql(
                        "SELECT * FROM VALUES ('a', 1.0, 'mg/l'), ('b', 7.0, 'ug/l'), ('b', 2.0, 'mg/l') AS t(g, v, unit)");
        CountSpec spec = CountSpec.group("g").value("v");
        assertThat(Binrank.compare(records, spec, CompareSpec.of(RankTest.pearson()))
                        .notices())
                .extracting(Notice::code)
                .contains("sample-units-differ");
        assertThat(Binrank.compare(records, spec.where("v < 5"), CompareSpec.of(RankTest.pearson()))
                        .notices())
                .extracting(Notice::code)
                .doesNotContain("sample-units-differ");
    }
}
