package io.binrank.internal.aggregate.saved;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.binrank.InputException;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import io.binrank.table.Cuts;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * One finished folder of saved counts.
 *
 * @param partitions the columns that folders named {@code column=value} above it give it
 */
record SavedFolder(String name, Path path, Manifest manifest, Map<String, String> partitions) {

    /** A filled cell. Its labels are those of {@link #columns}. */
    record Cell(List<String> labels, String value, String level, long count) {}

    static SavedFolder open(InputFile manifest, Configuration hadoop) {
        Path path = new Path(manifest.uri()).getParent();
        String name = Locations.displayName(path);
        try (InputStream stream = manifest.open(hadoop, 0)) {
            if (!InputFile.fileSystem(path, hadoop).exists(new Path(path, "_SUCCESS"))) {
                throw InputException.of(
                        "The saved counts in %s are unfinished: there is no _SUCCESS. Wait for the job that writes them, or count again.",
                        name);
            }
            return new SavedFolder(name, path, Manifest.read(stream, name), manifest.partitions());
        } catch (IOException e) {
            throw manifest.unreadable(e);
        }
    }

    /** The names of the options that the folder was counted with, if its run record shows a scan of records. Older manifests do not hold them all. */
    Optional<Set<String>> options(Configuration hadoop) {
        return fromRun(hadoop, run -> run.getAsJsonObject("job").keySet())
                .filter(keys -> keys.contains("value") || keys.contains("lower"));
    }

    /** The path and size of each file that the record of its run lists. */
    Set<JsonElement> inputs(Configuration hadoop) {
        return fromRun(
                        hadoop,
                        run -> Set.copyOf(run.getAsJsonObject("inputs")
                                .getAsJsonArray("files")
                                .asList()))
                .orElse(Set.of());
    }

    private <T> Optional<T> fromRun(Configuration hadoop, Function<JsonObject, T> part) {
        Path run = new Path(path, "_run.json");
        try (Reader json =
                new InputStreamReader(InputFile.fileSystem(run, hadoop).open(run), UTF_8)) {
            return Optional.of(part.apply(JsonParser.parseReader(json).getAsJsonObject()));
        } catch (IOException | RuntimeException unreadable) {
            return Optional.empty();
        }
    }

    boolean mayHoldLimitByMistake(Cuts.Closed side, Configuration hadoop) {
        List<String> sides = manifest.limitsInDoubt();
        return sides != null
                ? sides.contains(Manifest.nameOf(side))
                : side == Cuts.Closed.LEFT
                        && options(hadoop)
                                .filter(keys -> keys.contains("lower") && !keys.contains("closed"))
                                .isPresent();
    }

    /** The columns of labels: the by columns, the strata, the group, and the partition columns of enclosing folders. */
    List<String> columns() {
        List<String> columns = new ArrayList<>(manifest.by());
        columns.addAll(manifest.strata());
        columns.add(manifest.group());
        partitions.keySet().stream().filter(column -> !columns.contains(column)).forEach(columns::add);
        return columns;
    }

    Header header() {
        return new Header(name, columns());
    }

    /** The position among {@link #columns} of each column of labels that a selection names. */
    int[] labelPositions(Selection selection) {
        RowLayout layout = selection.layout();
        return Arrays.stream(layout.labelPositions())
                .mapToObj(layout.names()::get)
                .mapToInt(header()::indexOf)
                .toArray();
    }

    Manifest.Value value(String column) {
        return manifest.values()
                .get(new Header(
                                "the values saved in " + name,
                                manifest.values().stream()
                                        .map(Manifest.Value::name)
                                        .toList())
                        .indexOf(column));
    }
}
