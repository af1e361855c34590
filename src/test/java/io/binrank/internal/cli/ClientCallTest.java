package io.binrank.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.binrank.Run;
import io.binrank.internal.Message;
import io.binrank.internal.cli.flags.Commands;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientCallTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "compare | {'value': 'a,b', 'groups': [1.0, 0.10000000000000001, 'x,y']} | [--value=\"a,b\", --groups=\"1\", --groups=\"0.1\", --groups=\"x,y\"]",
                "compare | {'missing': [99, {'v': ['QNS', {'refused': 9}]}], 'wide': true, 'seed': null} | [--missing=\"99\", --missing=\"v=QNS\", --missing=\"v=9\", --wide=true]",
                "compare | {'derive': {'z': 'f(a, b)', 'y': 'z'}, 'seed': 9007199254740993} | [--derive=z=f(a, b), --derive=y=z, --seed=9007199254740993]",
                "compare | {'cuts': [{'33%': 0.33333333333333331}, 0.30000000000000004]} | [--cuts=\"0.3333333333333333\", --cuts=\"0.3\"]",
                "paired | {'subsets': [['a', 'b'], ['c', 'd']]} | [--subsets=\"a+b\", --subsets=\"c+d\"]",
                "power | {'probabilities': [[0.5, 0.5], [0.25, 0.75]]} | [--probabilities=0.5,0.5/0.25,0.75]"
            })
    void keywordsBecomeFlags(String command, String keywords, String flags) {
        assertThat(ClientOptions.flags(
                        Commands.parser(command),
                        JsonParser.parseString(keywords).getAsJsonObject()))
                .hasToString(flags);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "'threshold': '5,100' | `threshold` is the one text '5,100'",
                "'group_scores': [{'fat': 1}, {'control': 2}] | `group_scores` goes by position",
                "'groups': [] | `groups` is an empty list",
                "'cuts': [5, null] | `cuts` has a missing value",
                "'pairs': ['a', 'b'] | `pairs` has 2 values",
                "'wide': 'no' | either true or false",
                "'json': true | no argument 'json'",
                "'derive': 'year(day)' | Each entry of `derive` needs a name",
                "'p': 'exact', 'resamples': 9 | p=\"exact\" draws nothing, so `resamples` does not apply",
                "'on_bad': 'drop' | `on_bad` is 'drop'. Give one of fail, skip",
                "'keep': 'highest' | as in: one_per=\"child\" keep=\"highest\""
            })
    void refusalsNameKeywords(String keywords, String message) throws IOException {
        JsonObject reply = Clients.reply(Clients.request(
                "'command': 'compare', 'input': ['jobs/data/arteries.csv'], 'options': {'group': 'diet', 'value': 'left', "
                        + keywords + "}"));
        assertThat(reply.get("status").getAsInt()).isEqualTo(2);
        assertThat(reply.get("message").getAsString()).contains(message).doesNotContain("--");
    }

    @Test
    void adviceIsWrittenInTheCallersLanguage() {
        Message advice = Message.of(
                "Of %d, use {levels=%s}, {wide} or {compare-test=mood}. Or add {json}. Try {missing=%s} at 5%%.",
                3, "'<5,5,a 1%'", "99");
        assertThat(advice.in(Keywords.PYTHON))
                .isEqualTo(
                        "Of 3, use levels=[\"<5\", 5, \"a 1%\"], wide=True or test=\"mood\" of compare. Try missing=99 at 5%.");
        assertThat(advice.in(Keywords.R)).startsWith("Of 3, use levels = c(\"<5\", 5, \"a 1%\"), wide = TRUE or");
    }

    @Test
    void theSwitchesAreThoseOfTheCommands() {
        assertThat(Commands.names().stream()
                        .flatMap(name -> Commands.parser(name).getCommandSpec().options().stream())
                        .filter(option -> option.type() == boolean.class)
                        .map(option -> option.longestName().substring(2))
                        .filter(name -> !name.matches("json|help")))
                .hasSameElementsAs(Keywords.SWITCHES);
    }

    @Test
    void noFolderOfTheUsersIsTakenForAClients(@TempDir Path folder) {
        Run.of(ClientProcess.COMMAND, folder).refused("Python and R");
        assertThat(folder).exists();
    }
}
