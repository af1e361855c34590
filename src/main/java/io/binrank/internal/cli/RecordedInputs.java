package io.binrank.internal.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.listing.TableVersion;
import java.util.ArrayList;
import java.util.List;

/**
 * What the record of a run says of its inputs.
 *
 * @param name that of the record
 * @param repeatsVersions whether tables are to be read at their recorded versions
 */
record RecordedInputs(String name, Config inputs, boolean repeatsVersions) {
    /** The inputs of a run that does not repeat a record. */
    static final RecordedInputs NONE = new RecordedInputs("", ConfigFactory.empty(), false);

    /** The versions at which to read tables. */
    List<TableVersion> versions() {
        return repeatsVersions ? tables() : List.of();
    }

    private List<TableVersion> tables() {
        try {
            return !inputs.hasPath("tables")
                    ? List.of()
                    : inputs.getConfigList("tables").stream()
                            .map(table -> new TableVersion(
                                    table.getString("name"),
                                    table.getString("format"),
                                    table.getString("id"),
                                    table.getString("version"),
                                    table.getString("schema"),
                                    table.getBoolean("pinned")))
                            .toList();
        } catch (ConfigException e) {
            throw InputException.of(
                    "%s has a damaged list of tables. Restore it, or remove the list to read them as they are now.",
                    name);
        }
    }

    /** A warning for each way in which a finished run has read something else. */
    List<Message> differences(ExecutionContext context) {
        List<InputFile> files = context.filesRead();
        List<String> differences = new ArrayList<>();
        if (differs("file_count", files.size())
                || differs("bytes", files.stream().mapToLong(InputFile::length).sum())) {
            differences.add("its files differ in number or size");
        }
        tables().stream()
                .filter(recorded -> context.tables().read().stream().noneMatch(recorded::isRepeatedBy))
                .forEach(recorded -> differences.add(recorded.name()
                        + (context.tables().read().stream().anyMatch(recorded::hasSameRows)
                                ? " has other columns than it had"
                                : " was not read at version " + recorded.version())));
        return differences.stream()
                .map(how -> Message.notice(
                        "input-differs-from-record",
                        "The input is not the one that %s records: %s. So this is not the same run.",
                        name,
                        how))
                .toList();
    }

    private boolean differs(String key, long now) {
        return inputs.hasPath(key) && !inputs.getValue(key).render().equals(Long.toString(now));
    }
}
