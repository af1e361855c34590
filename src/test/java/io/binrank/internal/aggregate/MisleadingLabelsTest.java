package io.binrank.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Labels that could turn a result around, or raise a false alarm. */
class MisleadingLabelsTest extends InFolder {
    @Test
    void eventsThatAreLabelledAgainstTheirCodesAreRefused() throws IOException {
        compare(
                        file("a.csv", "g,v,e|a,1,0|b,2,1"),
                        "--event e --codebook",
                        file("c.csv", "column,code,label|e,0,Yes|e,1,No"))
                .refused("code 0 is labelled 'Yes'");
    }

    @Test
    void codesThatAreWordsDoNotSettleATrend() throws IOException {
        Run run = compare(
                file("a.csv", "g,v|low,1|high,2|none,3"),
                "--test trend --codebook",
                file("c.csv", "column,code,label|g,low,Low dose|g,high,High dose|g,none,Placebo"));
        assertThat(run.succeeded().err()).contains("do not settle the order");
    }

    @Test
    void adviceOnLevelsPutsFalseFirst() throws IOException {
        compare(file("a.csv", "g,v|a,true|b,false")).refused("--levels false,true if that is their order");
    }

    @Test
    void theEndOfABandIsNoMissingValueCode() throws IOException {
        Run run = compare(file("a.csv", "g,v" + "|a,0-2229|b,2230-3229|a,\"(3230,10000]\"".repeat(9)));
        assertThat(run.succeeded().err()).doesNotContain("far outside");
    }
}
