package io.binrank.internal.cli;

import com.google.gson.JsonElement;
import io.binrank.InputException;
import io.binrank.Notice;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.cli.flags.Commands;
import io.binrank.internal.report.Caller;
import io.binrank.internal.report.Json;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.filter.Tokens;
import io.binrank.internal.spark.FrameScan;
import io.binrank.table.Cuts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * Writes the query for a server that takes no jars. It counts the equal rows of the columns that a command may use, and the client runs the command on those.
 * Where nothing but a value's interval matters, the least value in each interval stands for all.
 */
final class ServerCounts {
    /** The most different rows that the client fetches. */
    private static final int MOST_ROWS = 2_000_000;

    /** With any of these, a run needs more of a value than its interval. */
    private static final List<String> NEED_VALUES =
            List.of("qualifier", "detected", "detection_limit", "event", "one_per", "codebook", "limit");

    private static final Pattern NUMBER_TYPE = Pattern.compile("double|float|(tiny|small|big)?int|decimal.*");
    private static final Pattern KEPT_TYPE = Pattern.compile("double|float|boolean|date|timestamp_ntz|decimal.*");

    private final ClientRequest request;
    private final List<String> flags;
    private final Header header;

    private ServerCounts(ClientRequest request, List<String> flags) {
        this.request = request;
        this.flags = flags;
        header = new Header(
                "the DataFrame",
                request.columns().stream().map(column -> column.get(0)).toList());
    }

    static Json plan(ClientRequest request) {
        if (request.command().equals("run")) {
            throw InputException.of(
                    "A job file needs binrank's jar in the DataFrame's session. Call its command as a function instead.");
        }

        // The flags are checked before the server does any work.
        CommandLine parser = Commands.parser(request.command());
        List<String> flags = ClientOptions.flags(parser, request.options());
        parser.parseArgs(Lists.concat(List.of("records"), flags).toArray(String[]::new));
        Invocation.requireNoSettings(
                new Invocation(request.command(), parser, new Secrets(), /* returnsFiles= */ true).flags());
        return new ServerCounts(request, flags).plan();
    }

    private Json plan() {
        boolean wide = items("wide").contains("true");
        Set<String> named = ClientFrames.named(header, flags, flag -> true);
        Stream.of("group", "value", "count", "by", "strata")
                .flatMap(keyword -> items(keyword).stream())
                .filter(name -> !wide && items("derive").isEmpty())
                .forEach(header::indexOf);
        Set<String> binned = new HashSet<>(header.among(items("value")));
        binned.removeAll(ClientFrames.named(header, flags, flag -> !flag.matches("--value|--missing")));
        List<String> names = new ArrayList<>();
        List<String> cells = new ArrayList<>();
        List<String> keys = new ArrayList<>();
        for (List<String> column : request.columns()) {
            String name = column.get(0);
            String type = column.get(1);
            // Rows with a count may be totals, which any column of text may mark.
            if (wide
                    || named.contains(name)
                    || (type.equals("string") && !items("count").isEmpty())) {
                // The server would merge the texts that a collation holds equal.
                if (type.matches("(array|map|struct)<.*|.* collate .*")) {
                    throw InputException.of(
                            "Column %s has the type %s, which cannot be counted without the jar. Make it a number or a plain STRING first.",
                            Labels.quote(name), type);
                }
                Optional<String> level =
                        binned.contains(name) && NUMBER_TYPE.matcher(type).matches()
                                ? level(name, type)
                                : Optional.empty();
                String cell = level.isPresent() ? "MIN(" + Tokens.identifier(name) + ")" : Tokens.identifier(name);
                names.add(name);
                keys.add(level.orElse(cell));
                cells.add(fetched(cell, type) + " AS binrank_" + cells.size());
            }
        }
        if (names.isEmpty()) {
            throw InputException.of("Name the columns of the DataFrame with {group} and {value}.");
        }
        String grouping = wide ? "" : " GROUP BY " + String.join(", ", keys);
        return replyFor(names)
                .put(
                        "sql",
                        "SELECT %s, %s AS binrank_rows FROM %s%s LIMIT %d"
                                .formatted(
                                        String.join(", ", cells),
                                        wide ? "1L" : "COUNT(*)",
                                        request.view(),
                                        grouping,
                                        MOST_ROWS + 1));
    }

    /** A cell in a form that pandas keeps. It would turn whole numbers into doubles if any were missing, and would drop the offsets of instants. */
    private static String fetched(String cell, String type) {
        return (type.equals("timestamp")
                        ? "DOUBLE(UNIX_MICROS(%s))"
                        : KEPT_TYPE.matcher(type).matches() ? "%s" : "CAST(%s AS STRING)")
                .formatted(cell);
    }

    /** What the client needs beside the query. */
    private Json replyFor(List<String> columns) {
        Message note = Message.notice(
                "client-without-jar",
                "The session cannot run binrank's jar, so the client has fetched the counts of the columns %s, and has done the rest. No other column was checked for flags, units or repeated people. The reason: %s",
                Labels.quoteAll(columns),
                request.refusal());
        Message tooMany = Message.of(
                "Without its jar on the cluster, binrank fetches the different rows of the columns %s, and they are past the limit of %,d. Give {cuts}, round or filter the DataFrame first, or use a cluster that takes jars.",
                Labels.quoteAll(columns), MOST_ROWS);
        return new Json()
                .put("columns", columns)
                .put("notice", Caller.json(Caller.notice(note, Notice.Level.NOTE, request.language())))
                .put("most_rows", MOST_ROWS)
                .put("too_many", tooMany.in(request.language()));
    }

    private List<String> items(String keyword) {
        JsonElement value = request.options().get(keyword);
        return value == null || value.isJsonNull()
                ? List.of()
                : ClientOptions.items("--" + keyword.replace('_', '-'), value);
    }

    /** The SQL for a number's interval, if the cuts are numbers. Each missing-value code is an interval of its own. */
    private Optional<String> level(String column, String type) {
        List<Double> cuts = numbers(items("cuts"));
        if (cuts.isEmpty()
                || cuts.size() < items("cuts").size()
                || NEED_VALUES.stream().anyMatch(keyword -> !items(keyword).isEmpty())) {
            return Optional.empty();
        }
        Cuts.Closed closed =
                items("closed").stream().anyMatch("right"::equalsIgnoreCase) ? Cuts.Closed.RIGHT : Cuts.Closed.LEFT;
        return Optional.of(FrameScan.level(
                column,
                type.equals("float"),
                Cuts.at(cuts.stream().mapToDouble(cut -> cut).toArray()).with(closed),
                numbers(items("missing").stream()
                                .map(entry -> entry.substring(entry.lastIndexOf('=') + 1))
                                .toList())
                        .stream()
                        .mapToDouble(code -> code)
                        .toArray()));
    }

    private static List<Double> numbers(List<String> texts) {
        return texts.stream()
                .flatMap(text -> Stream.ofNullable(NumberStyle.POINT.parse(text.strip())))
                .map(BigDecimal::doubleValue)
                .toList();
    }
}
