package io.binrank.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens real reports on the screen of a phone. It needs chromium and chromedriver on the PATH. */
@Tag("slow")
class BrowserTest extends InFolder {
    private static final String HOSTILE = "</title></svg></script><img id=planted src=x onerror=alert(1)>{{.}}";
    private static Browser browser;

    @BeforeAll
    static void start() throws Exception {
        browser = new Browser();
    }

    @AfterAll
    static void stop() {
        browser.close();
    }

    private Path open(Object... arguments) throws Exception {
        Run.of(Run.words(arguments), "--output", folder.resolve("out")).succeeded();
        Path page = folder.resolve("out/report.html");
        browser.open(page);
        assertThat(
                        browser.eval(
                                "document.querySelectorAll('img, #planted').length + ' ' + document.scripts.length + ' ' + performance.getEntriesByType('resource').length"))
                .isEqualTo("0 1 0");
        assertThat(browser.eval("document.documentElement.scrollWidth"))
                .as("the page's width")
                .isEqualTo("375");
        assertThat(browser.eval("document.querySelectorAll('svg').length > 0")).isEqualTo("true");
        assertThat(browser.console()).isEmpty();
        return page;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "blood-lead.conf --pairs all",
                "surveillance.conf",
                "survey.conf",
                "laboratories.conf --threshold 2",
                "spread.conf",
                "power.conf",
                "arteries-paired.conf",
                "arteries-hazards.conf"
            })
    void eachCommandsReportOpens(String job) throws Exception {
        open("run jobs/" + job);
        assertThat(browser.eval("document.querySelector('.finding').textContent"))
                .contains("5% level");
    }

    @ParameterizedTest
    @CsvSource({"2, 2", "50, 1000"})
    void labelsNeverActAsMarkup(int groups, int levels) throws Exception {
        Random random = new Random(1);
        Path input = file(
                "a.csv",
                "g," + HOSTILE
                        + IntStream.range(0, 20_000)
                                .mapToObj(i -> "|" + HOSTILE + "\u6771\u4eac" + random.nextInt(groups) + ","
                                        + random.nextInt(levels))
                                .collect(Collectors.joining()));
        open("compare --group g --pairs all --resamples 1000 --value", List.of(HOSTILE), input);
        assertThat(browser.eval("document.body.textContent")).contains(HOSTILE + "\u6771\u4eac1");
    }

    @Test
    void tenThousandAnalysesSortAndFilter() throws Exception {
        Random random = new Random(1);
        Path input = file(
                "many.csv",
                "site,g,v,n"
                        + IntStream.range(0, 60_000)
                                .mapToObj(i -> "|<b>site " + i / 6 + "," + i % 2 + "," + i % 3 + ","
                                        + (40 + random.nextInt(25)))
                                .collect(Collectors.joining()));
        assertThat(Files.size(open("compare --group g --value v --count n --by site --p asymptotic", input)))
                .isLessThan(5_000_000);
        String first = "document.querySelector('#overview td').textContent";
        String strongest = browser.eval(first);
        browser.click("#overview th:nth-child(1) button");
        assertThat(browser.eval(first)).isEqualTo("<b>site 0");
        browser.click("#overview th:nth-child(1) button");
        assertThat(browser.eval(first)).isEqualTo("<b>site 9999");
        browser.click("#overview th:nth-child(3) button");
        assertThat(browser.eval(first)).isEqualTo(strongest);
        browser.type("#filter", "site 4321");
        assertThat(browser.eval("document.querySelector('#overview tbody').textContent"))
                .contains("<b>site 4321");
        assertThat(browser.eval("document.querySelector('#overview tbody').rows.length < 10"))
                .isEqualTo("true");
        assertThat(browser.console()).isEmpty();
    }
}
