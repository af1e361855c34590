package io.binrank.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.binrank.Run;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Headless Chromium, through the few WebDriver calls that the tests need. Selenium would bring a newer Guava than Spark's. */
final class Browser implements AutoCloseable {
    private final Process driver;
    private final HttpClient http =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    private String address;

    Browser() throws IOException, InterruptedException {
        driver = new ProcessBuilder("chromedriver", "--port=0")
                .redirectErrorStream(true)
                .start();
        address = "http://127.0.0.1:"
                + driver.inputReader()
                        .lines()
                        .filter(line -> line.contains("successfully on port"))
                        .findFirst()
                        .orElseThrow()
                        .replaceAll("\\D", "")
                + "/session";
        List<String> flags = Run.words(
                "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --disable-dev-shm-usage",
                System.getProperty("user.name").equals("root") ? "--no-sandbox" : "");
        Map<String, Object> options = Map.of(
                "goog:loggingPrefs",
                Map.of("browser", "ALL"),
                "goog:chromeOptions",
                Map.of(
                        "args",
                        flags,
                        "mobileEmulation",
                        Map.of("deviceMetrics", Map.of("width", 375, "height", 800, "touch", false))));
        try {
            address += "/"
                    + post("", Map.of("capabilities", Map.of("alwaysMatch", options)))
                            .getAsJsonObject()
                            .get("sessionId")
                            .getAsString();
        } catch (IOException | AssertionError e) {
            close();
            throw e;
        }
    }

    void open(Path page) throws IOException, InterruptedException {
        post("/url", Map.of("url", page.toUri().toString()));
    }

    /** The value of a JavaScript expression, as text. */
    String eval(String expression) throws IOException, InterruptedException {
        return post("/execute/sync", Map.of("script", "return String(" + expression + ")", "args", List.of()))
                .getAsString();
    }

    void click(String selector) throws IOException, InterruptedException {
        post(element(selector) + "/click", Map.of());
    }

    void type(String selector, String text) throws IOException, InterruptedException {
        post(element(selector) + "/value", Map.of("text", text));
    }

    /** What has appeared in the console since it was last asked. */
    JsonArray console() throws IOException, InterruptedException {
        return post("/se/log", Map.of("type", "browser")).getAsJsonArray();
    }

    private String element(String selector) throws IOException, InterruptedException {
        return "/element/"
                + post("/element", Map.of("using", "css selector", "value", selector))
                        .getAsJsonObject()
                        .entrySet()
                        .iterator()
                        .next()
                        .getValue()
                        .getAsString();
    }

    private JsonElement post(String path, Map<String, ?> body) throws IOException, InterruptedException {
        HttpResponse<String> response = http.send(
                HttpRequest.newBuilder(URI.create(address + path))
                        .timeout(Duration.ofMinutes(2))
                        .POST(HttpRequest.BodyPublishers.ofString(new Gson().toJson(body)))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return JsonParser.parseString(response.body()).getAsJsonObject().get("value");
    }

    @Override
    public void close() {
        driver.descendants().forEach(ProcessHandle::destroy);
        driver.destroy();
    }
}
