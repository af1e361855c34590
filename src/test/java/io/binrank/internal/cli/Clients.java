package io.binrank.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.binrank.Run;
import io.binrank.internal.job.RunRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Stands in for the Python package. */
public final class Clients {
    private Clients() {}

    /** A request with these keys, which are JSON in single quotes. */
    static JsonObject request(String keys) {
        return JsonParser.parseString("{'language': 'PYTHON', 'action': 'CALL', 'version': '" + RunRecord.VERSION
                        + "', " + keys + "}")
                .getAsJsonObject();
    }

    static Map<String, String> answer(JsonObject request) throws IOException {
        Map<String, String> parts = new HashMap<>();
        ClientCall.answer(ClientRequest.of(request.toString()), null, (name, content) -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            content.write(out);
            parts.put(name, out.toString(UTF_8));
        });
        return parts;
    }

    static JsonObject reply(JsonObject request) throws IOException {
        return JsonParser.parseString(answer(request).get("reply")).getAsJsonObject();
    }

    /** Runs a command as for a server that takes no jars: that counts the records, and the jar gets the counts as a frame. Each flag has a value. */
    public static Run withoutJar(Dataset<Row> records, Path folder, String command, List<String> flags)
            throws IOException {
        JsonObject request = request("'command': '" + command + "', 'view': 'client_records'");
        JsonObject options = new JsonObject();
        for (int i = 0; i < flags.size(); i += 2) {
            options.add(
                    Keywords.of(flags.get(i)),
                    new Gson().toJsonTree(flags.get(i + 1).split(",", -1)));
        }
        request.add("options", options);
        JsonObject asked = request.deepCopy();
        asked.addProperty("action", "PLAN");
        asked.add(
                "columns",
                new Gson()
                        .toJsonTree(Arrays.stream(records.schema().fields())
                                .map(field ->
                                        List.of(field.name(), field.dataType().simpleString()))
                                .toList()));
        JsonObject plan = reply(asked).getAsJsonObject("plan");
        records.createOrReplaceTempView("client_records");
        Path frame = Files.write(
                folder.resolve("1.binrank-frame"),
                counted(
                        plan.getAsJsonArray("columns").asList().stream()
                                .map(JsonElement::getAsString)
                                .toList(),
                        records.sparkSession()
                                .sql(plan.get("sql").getAsString())
                                .collectAsList()));
        request.add("input", new Gson().toJsonTree(List.of(frame.toString())));
        Map<String, String> parts = answer(request);
        return new Run(
                parts.containsKey("file-result.json") ? 0 : 1,
                parts.getOrDefault("file-result.json", ""),
                parts.get("reply"));
    }

    /** A frame of counted rows, in which each cell is an entry of its column's list of texts and numbers. */
    public static byte[] counted(List<String> names, List<Row> rows) {
        ByteBuffer out =
                ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN).put("binrank-frame\0".getBytes(UTF_8));
        List<Map<String, Object>> columns = new ArrayList<>();
        for (String name : names) {
            int column = columns.size();
            byte[] texts = new Gson()
                    .toJson(rows.stream()
                            .map(row -> row.isNullAt(column) ? "" : row.get(column))
                            .toList())
                    .getBytes(UTF_8);
            columns.add(Map.of("name", name, "kind", "TEXT", "at", out.position(), "textBytes", texts.length));
            IntStream.range(0, rows.size()).forEach(r -> out.putInt(rows.get(r).isNullAt(column) ? -1 : r));
            out.put(texts);
        }
        columns.add(Map.of("name", "rows", "kind", "LONG", "at", out.position()));
        rows.forEach(row -> out.putLong(row.getLong(names.size())));
        byte[] footer = new Gson()
                .toJson(Map.of("rows", rows.size(), "columns", columns, "counted", true))
                .getBytes(UTF_8);
        return Arrays.copyOf(out.put(footer).putInt(footer.length).array(), out.position());
    }
}
