package io.binrank.internal.cli;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the Python or R package asks of the jar, as JSON. A package and its jar are built together, so this may change in any release.
 *
 * @param version that of the package
 * @param id names a call, so that another request can cancel it
 * @param command a command, or {@code run} for a job file
 * @param input the paths of the records. To save a result, they are those that its run read
 * @param options the keyword arguments
 * @param job the path of a job file; to save a result, that of the folder that holds its files
 * @param view the temporary view of a Spark DataFrame
 * @param columns the name and SQL type of each of that DataFrame's columns
 * @param refusal why its session cannot run the jar
 */
record ClientRequest(
        Keywords language,
        String version,
        Action action,
        String id,
        String command,
        List<String> input,
        JsonObject options,
        String job,
        String view,
        List<List<String>> columns,
        String refusal) {
    /** The kinds of request. */
    enum Action {
        /** Run a command. */
        CALL,
        /** Publish the files of a result. */
        SAVE,
        /** Write the query with which a server that takes no jars counts the records. */
        PLAN,
        /** List the commands and their keywords. */
        DESCRIBE,
        /** Stop a call in a Spark session. */
        CANCEL
    }

    /** Parses a request. Only the keys that its action uses need be there. */
    static ClientRequest of(String json) {
        JsonObject request = JsonParser.parseString(json).getAsJsonObject();
        Stream.of("id", "command", "job", "view", "refusal")
                .filter(key -> !request.has(key))
                .forEach(key -> request.addProperty(key, ""));
        Stream.of("input", "columns")
                .filter(key -> !request.has(key))
                .forEach(key -> request.add(key, new JsonArray()));
        request.asMap().putIfAbsent("options", new JsonObject());
        return new Gson().fromJson(request, ClientRequest.class);
    }
}
