package io.binrank;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.binrank.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One run of the command line, in this JVM or as a process. */
public record Run(int status, String out, String err) {
    /** Runs with these arguments. A string is split at its spaces; a path, or each item of a list, is one argument. */
    public static Run of(Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(words(arguments), out, new PrintStream(err, true, StandardCharsets.UTF_8));
        return new Run(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** Runs a process to its end. */
    public static Run ofProcess(ProcessBuilder builder) throws IOException, InterruptedException {
        Path out = Files.createTempFile("binrank", ".out");
        Path err = Files.createTempFile("binrank", ".err");
        Process process = builder.redirectOutput(Redirect.to(out.toFile()))
                .redirectError(Redirect.to(err.toFile()))
                .start();
        try {
            assertThat(process.waitFor(20, TimeUnit.MINUTES))
                    .as("%s ends", builder.command())
                    .isTrue();
            return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(out);
            Files.delete(err);
        }
    }

    /** The start of a command that runs a class of the tests' own class path. */
    public static List<String> java() {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@conf/jvm.options",
                "-Dlog4j2.configurationFile=conf/log4j2.properties",
                "-cp",
                System.getProperty("java.class.path"));
    }

    public static List<String> words(Object... arguments) {
        List<String> words = new ArrayList<>();
        for (Object argument : arguments) {
            if (argument instanceof String text) {
                words.addAll(text.isBlank() ? List.of() : List.of(text.strip().split(" +")));
            } else if (argument instanceof List<?> list) {
                list.forEach(item -> words.add(item.toString()));
            } else {
                words.add(argument.toString());
            }
        }
        return words;
    }

    public Run succeeded() {
        assertThat(status).as(err).isZero();
        return this;
    }

    /** Asserts exit status 2, no result, no stack trace, and a message that has all these parts. */
    public void refused(String... parts) {
        assertThat(status).as(err + out).isEqualTo(2);
        assertThat(out).isEmpty();
        assertThat(err).contains(parts).doesNotContain("\tat ");
    }

    /** A part of the JSON result, by a path such as "tests.0.df". It starts at the first analysis, or with / at the top. */
    public JsonElement at(String path) {
        JsonElement node = JsonParser.parseString(succeeded().out);
        for (String step : (path.startsWith("/") ? path.substring(1) : "analyses.0." + path).split("\\.")) {
            node = node.isJsonArray()
                    ? node.getAsJsonArray().get(Integer.parseInt(step))
                    : node.getAsJsonObject().get(step);
            assertThat(node).as("%s in %s", path, out).isNotNull();
        }
        return node;
    }

    public double number(String path) {
        return at(path).getAsDouble();
    }

    /** A string as it is, and anything else as compact JSON with single quotes. */
    public String text(String path) {
        JsonElement node = at(path);
        return node.isJsonPrimitive() ? node.getAsString() : node.toString().replace('"', '\'');
    }

    /** The one row of an analysis's estimates that has this name, group and threshold or percentile. Null stands for all groups, and for no threshold. */
    public JsonObject estimate(int analysis, String name, @Nullable String group, @Nullable Number at) {
        List<JsonObject> rows = at("/analyses." + analysis + ".estimates").getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(row -> row.get("name").getAsString().equals(name)
                        && row.get("group").equals(group == null ? JsonNull.INSTANCE : new JsonPrimitive(group))
                        && row.get("at").equals(at == null ? JsonNull.INSTANCE : new JsonPrimitive(at.doubleValue())))
                .toList();
        assertThat(rows).as("%s of %s at %s in %s", name, group, at, out).hasSize(1);
        return rows.get(0);
    }
}
