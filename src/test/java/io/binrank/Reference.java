package io.binrank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The synthetic multivariate data and their reference values. values.json says how each value was confirmed. */
public final class Reference {
    public static final Path FOLDER = Path.of("src/test/resources/multivariate");

    private static final JsonObject VALUES = JsonParser.parseString(String.join("", lines("values.json")))
            .getAsJsonObject()
            .getAsJsonObject("values");

    private Reference() {}

    /** The keys that start so. */
    public static Stream<String> keys(String prefix) {
        return VALUES.keySet().stream().filter(key -> key.startsWith(prefix));
    }

    /** A value's numbers, row by row. */
    public static double[] value(String key) {
        return numbers(VALUES.getAsJsonObject(key).get("value")).toArray();
    }

    public static DoubleStream numbers(JsonElement json) {
        return json.isJsonArray()
                ? json.getAsJsonArray().asList().stream().flatMapToDouble(Reference::numbers)
                : DoubleStream.of(json.getAsDouble());
    }

    /** The values have ten digits. */
    public static void check(String key, double... actual) {
        double[] expected = value(key);
        assertThat(actual).as(key).hasSameSizeAs(expected);
        for (int i = 0; i < actual.length; i++) {
            assertThat(actual[i])
                    .as("%s[%d]", key, i)
                    .isCloseTo(
                            expected[i],
                            within(1e-8 * Math.abs(expected[i])
                                    + (Math.abs(expected[i]) < 1e-20 ? 1e-7 * expected[i] : 1e-9)));
        }
    }

    /** The rows of a data file below its header. */
    public static List<double[]> rows(String name) {
        return lines(name).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    /** One key of every test of a run that has this name and scope. */
    public static double[] of(Run run, String name, String scope, String... keys) {
        return run.at("tests").getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(test -> test.get("name").getAsString().equals(name)
                        && scope.equals(test.has("scope") ? test.get("scope").getAsString() : ""))
                .flatMapToDouble(test -> Arrays.stream(keys)
                        .flatMapToDouble(key -> numbers(
                                test.has(key)
                                        ? test.get(key)
                                        : test.getAsJsonObject("details").get(key))))
                .toArray();
    }

    private static List<String> lines(String name) {
        try {
            return Files.readAllLines(FOLDER.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
