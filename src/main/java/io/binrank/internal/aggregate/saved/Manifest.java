package io.binrank.internal.aggregate.saved;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Digests;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.aggregate.SurveyDesign;
import io.binrank.internal.aggregate.survey.ClusterListing;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.table.OrderedCounts;
import io.binrank.internal.table.StratifiedTable;
import io.binrank.table.CountTable;
import io.binrank.table.Cuts;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a folder of saved counts holds beside its cells. Its JSON keys are these components' names in snake case, and every
 * later release must read them.
 *
 * @param groups in order
 * @param ordered whether that order is the user's, and not the usual one
 * @param cells the number of rows of {@link #COUNTS}
 * @param design null without a survey design
 * @param designVariables the scanned columns that a well-known survey has in its design; null if there were none
 * @param parts a fingerprint of each scan that went into the counts, by which the same records are known when they come twice
 */
@Internal
public record Manifest(
        int formatVersion,
        String group,
        List<String> by,
        List<String> strata,
        List<Value> values,
        List<String> groups,
        boolean ordered,
        long rowsUsed,
        SortedMap<String, Long> rowsExcluded,
        long cells,
        List<String> parts,
        @Nullable Design design,
        @Nullable List<String> designVariables) {
    /** The newest version that can be read. Only counts with a survey design are written in it, so that an older binrank refuses those alone. */
    public static final int VERSION = 2;
    /** The file of the cells. */
    public static final String COUNTS = "counts.csv";

    private static final Gson JSON = new GsonBuilder()
            .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
            .setPrettyPrinting()
            .disableHtmlEscaping()
            .create();

    /**
     * One value column. It has cuts, or named levels, or neither if each number or interval label is a level.
     *
     * @param closed left or right, if there are cuts
     * @param decimalCommaLevels the interval labels in which a comma is the decimal mark
     */
    public record Value(
            String name,
            long records,
            List<Double> cuts,
            @Nullable String closed,
            List<String> levels,
            List<String> decimalCommaLevels,
            List<RowsWithoutValue> withoutValue) {
        /** Refuses a description that lacks a part. */
        public Value {
            Stream.of(name, cuts, levels, decimalCommaLevels, withoutValue).forEach(Objects::requireNonNull);
        }

        Binning binning() {
            if (!cuts.isEmpty()) {
                return new Binning.AtCuts(
                        Cuts.at(cuts.stream().mapToDouble(Double::doubleValue).toArray())
                                .with("right".equals(closed) ? Cuts.Closed.RIGHT : Cuts.Closed.LEFT));
            }
            return levels.isEmpty() ? new Binning.Distinct() : new Binning.Named(levels);
        }
    }

    /**
     * The columns of a survey design, of which any may be absent, and the rows of the files of {@link SavedClusters}.
     *
     * @param sources a fingerprint of the name of each file or table that was scanned
     * @param filtered whether a filter, a choice of groups or a missing-value code may have dropped some of their rows, which the design then still counts
     */
    public record Design(
            @Nullable String weight,
            @Nullable String cluster,
            @Nullable String surveyStrata,
            long clusterRows,
            long cellRows,
            List<String> sources,
            boolean filtered) {
        /** Refuses a description that lacks a part. */
        public Design {
            requireNonNull(sources);
        }

        /** The description of some clusters. */
        public static Design of(SurveyDesign columns, ClusterListing listing, List<String> sources, boolean filtered) {
            return new Design(
                    columns.weight(),
                    columns.cluster(),
                    columns.strata(),
                    listing.clusters().count(),
                    listing.cellCount(),
                    sources,
                    filtered);
        }
    }

    /** The rows of one analysis that had no value. An analysis without any records is listed too, since it has no cells. */
    public record RowsWithoutValue(List<String> by, long rows) {}

    /** Refuses a description that lacks a part. */
    public Manifest {
        Stream.of(group, by, strata, values, groups, rowsExcluded, parts).forEach(Objects::requireNonNull);
    }

    /**
     * The description of tables that are on the driver.
     *
     * @param parts those of the saved counts that it adds up; if empty, it is a scan of its own
     * @param origin what was scanned
     */
    public static Manifest of(
            AggregationResult<StratifiedTable> result,
            boolean ordered,
            List<String> parts,
            String origin,
            @Nullable Design design) {
        Selection selection = result.selection();
        long cells = 0;
        StringBuilder fingerprint = new StringBuilder(origin);
        for (StratifiedTable analysis : result.analyses()) {
            for (OrderedCounts stratum : analysis.strata()) {
                cells += Arrays.stream(((CountTable) stratum).counts())
                        .flatMapToLong(Arrays::stream)
                        .filter(count -> count > 0)
                        .count();
            }
            fingerprint
                    .append(analysis.by())
                    .append(analysis.value())
                    .append(analysis.pooled().hashCode());
        }
        List<String> groups = result.analyses().isEmpty()
                ? List.of()
                : result.analyses().get(0).groups().all();
        return new Manifest(
                design == null ? 1 : VERSION,
                Objects.requireNonNullElse(selection.grouping().group(), "group"),
                selection.by(),
                selection.strata(),
                selection.values().stream().map(name -> value(result, name)).toList(),
                groups,
                // Value labels have the order of their codes, which is not saved.
                ordered || !groups.equals(LabelOrder.sorted(groups)),
                result.rows().used(),
                result.rows().excluded(),
                cells,
                parts.isEmpty()
                        ? List.of(HexFormat.of().formatHex(Digests.sha256(fingerprint.toString()), 0, 16))
                        : parts,
                design,
                result.codebook().designVariables().isEmpty()
                        ? null
                        : result.codebook().designVariables());
    }

    private static Value value(AggregationResult<StratifiedTable> result, String name) {
        List<StratifiedTable> own = result.analyses().stream()
                .filter(analysis -> analysis.value().equals(name))
                .toList();
        Binning binning =
                result.resolvedBinnings().getOrDefault(name, result.selection().binning());
        Cuts cuts = binning instanceof Binning.AtCuts at ? at.cuts() : null;
        return new Value(
                name,
                own.stream().mapToLong(StratifiedTable::total).sum(),
                cuts == null ? List.of() : Arrays.stream(cuts.points()).boxed().toList(),
                cuts == null ? null : cuts.closed().name().toLowerCase(Locale.ROOT),
                binning instanceof Binning.Named named ? named.levels() : List.of(),
                result.decimalCommaLabels(),
                own.stream()
                        .filter(analysis -> analysis.rowsWithoutValue() > 0 || analysis.total() == 0)
                        .map(analysis ->
                                new RowsWithoutValue(List.copyOf(analysis.by().values()), analysis.rowsWithoutValue()))
                        .toList());
    }

    /** Writes it as JSON. */
    public void write(OutputStream out) throws IOException {
        out.write((JSON.toJson(this) + "\n").getBytes(UTF_8));
    }

    /** Reads it. The name is what messages call the folder. */
    static Manifest read(InputStream stream, String name) {
        try {
            JsonObject json =
                    JsonParser.parseReader(new InputStreamReader(stream, UTF_8)).getAsJsonObject();
            int version = requireNonNull(json.get("format_version")).getAsInt();
            if (version > VERSION) {
                throw InputException.of(
                        "%s holds saved counts of format version %d, and this binrank reads up to version %d. Use a newer binrank.",
                        name, version, VERSION);
            }
            return JSON.fromJson(json, Manifest.class);
        } catch (InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw InputException.of(
                    "The description of the saved counts in %s is damaged. Copy the folder again, or count again.",
                    name);
        }
    }
}
