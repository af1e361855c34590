package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.cli.flags.FlagValues;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.filter.Tokens;
import io.binrank.internal.source.frame.FrameFile;
import java.io.File;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a client's data frames add to its flags: the time zone of their instants, and warnings on their categories. */
final class ClientFrames {
    private static final String ZONE = "--conf=" + ExecutionContext.TIME_ZONE + "=";

    private final List<String> arguments;
    private final List<FrameFile.Traits> columns = new ArrayList<>();

    /** Looks at the frames that are the inputs or the views of a command. */
    ClientFrames(List<String> arguments) throws IOException {
        this.arguments = arguments;
        for (String argument : arguments) {
            String path = argument.replaceFirst("^--view=[^=]*=", "");
            if (Locations.isFrame(path) && !path.startsWith("--")) {
                columns.addAll(FrameFile.traits(new File(path)));
            }
        }
    }

    /** The columns that some of the flags may name: whole, before or after a mark, in SQL, or by a pattern. Each flag is written as {@code --key=value}. */
    static Set<String> named(Header header, List<String> arguments, Predicate<String> flags) {
        Set<String> named = new HashSet<>();
        for (String argument : arguments) {
            String flag = FlagValues.nameOf(argument);
            String text = FlagValues.textOf(argument);
            if (flag.startsWith("--") && flags.test(flag)) {
                named.addAll(header.among(
                        switch (flag) {
                            case "--where", "--prefer", "--sql" -> Tokens.namesIn(text);
                            case "--derive" ->
                                Lists.concat(List.of(FlagValues.nameOf(text)), Tokens.namesIn(FlagValues.textOf(text)));
                            case "--keep" -> List.of(text.substring(text.indexOf(':') + 1));
                            default ->
                                Stream.concat(Stream.of(text), FlagValues.split(List.of(text)).stream())
                                        .flatMap(item -> Stream.concat(
                                                Stream.of(item, FlagValues.nameOf(item)),
                                                flag.equals("--replicate-weights")
                                                        ? Replicates.matching(item, header.names()).stream()
                                                        : Stream.empty()))
                                        .toList();
                        }));
            }
        }
        return named;
    }

    private Stream<FrameFile.Traits> namedBy(Predicate<String> flags) {
        Set<String> named = named(
                new Header("", columns.stream().map(FrameFile.Traits::column).toList()), arguments, flags);
        return columns.stream().filter(column -> named.contains(column.column()));
    }

    /** The arguments, with the zone of the instants in use unless they name one. So dates are those that the client shows. */
    List<String> withZone() {
        if (arguments.stream().anyMatch(argument -> argument.startsWith(ZONE))) {
            return arguments;
        }
        List<String> zones = namedBy(flag -> true)
                .flatMap(column -> column.zones().stream())
                .map(ClientFrames::known)
                .distinct()
                .toList();
        if (zones.size() > 1) {
            throw InputException.of(
                    "The times in use are in several zones, %s, and a run has one. Convert them to one, or choose it, as in {conf=%s=UTC}.",
                    Labels.quoteAll(zones), ExecutionContext.TIME_ZONE);
        }
        return Lists.concat(arguments, zones.stream().map(ZONE::concat).toList());
    }

    /** One name of a zone. Names such as CST or UTC+5 mean different things to Java, Python and R, and are refused. */
    private static String known(String zone) {
        if (!zone.matches("([+-]\\d\\d:?\\d\\d)?")
                && !ZoneId.getAvailableZoneIds().contains(zone)) {
            throw InputException.of(
                    "The time zone %s of a column is not known. Convert the column to a zone such as Europe/Zurich, or choose the run's, as in {conf=%s=UTC}.",
                    Labels.quote(zone), ExecutionContext.TIME_ZONE);
        }
        ZoneId id = (zone.isEmpty() ? ZoneId.systemDefault() : ZoneId.of(zone)).normalized();
        return id.equals(ZoneOffset.UTC) ? "UTC" : id.getId();
    }

    List<Message> warnings() {
        return Lists.concat(reordered(), mixedTypes());
    }

    /** A warning for each column of labels or keys whose type differs between frames, so that equal values are spelt in two ways. */
    private List<Message> mixedTypes() {
        return namedBy(flag -> flag.matches("--(group|by|strata|factor|cluster|survey-strata|join|one-per)"))
                .filter(column -> !column.holds().isEmpty())
                .collect(Collectors.groupingBy(
                        FrameFile.Traits::column,
                        TreeMap::new,
                        Collectors.mapping(FrameFile.Traits::holds, Collectors.toCollection(TreeSet::new))))
                .entrySet()
                .stream()
                .filter(column -> column.getValue().size() > 1)
                .map(column -> Message.notice(
                        "frames-types-differ",
                        "Column %s holds %s in different frames. These are spelt in different ways, and so are kept apart. Give the column one type, or put the frames together first.",
                        Message.quoteName(column.getKey()),
                        String.join(" and ", column.getValue())))
                .toList();
    }

    /** A warning for each group or factor whose categories get another order than the frame's, which the user may have meant. */
    private List<Message> reordered() {
        Set<FrameFile.Traits> stated = namedBy("--reference"::equals).collect(Collectors.toSet());
        boolean listed = arguments.stream().anyMatch(argument -> argument.startsWith("--groups="));
        return namedBy(flag -> flag.equals("--factor") || (flag.equals("--group") && !listed))
                .filter(column -> !stated.contains(column)
                        && !LabelOrder.sorted(column.sortedCategories()).equals(column.sortedCategories()))
                .map(column -> Message.notice(
                        "categories-reordered",
                        "The categories of column %s are only in alphabetical order, so they were put in this one: %s. To keep theirs, mark them as ordered, or give {groups} or a model's {reference}.",
                        Message.quoteName(column.column()),
                        Message.name(Labels.quoteAll(LabelOrder.sorted(column.sortedCategories())))))
                .toList();
    }
}
