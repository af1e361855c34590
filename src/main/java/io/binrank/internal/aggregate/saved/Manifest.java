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
import io.binrank.internal.aggregate.GroupOrder;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Replicates;
import io.binrank.internal.aggregate.spec.RowLayout.Role;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.SurveyDesign;
import io.binrank.internal.aggregate.survey.ClusterListing;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.UserLabels;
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
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a folder of saved counts holds beside its cells. Its JSON keys are these components' names in snake case, and every
 * later release must read them.
 *
 * @param groups in order
 * @param ordered whether that order is other than the usual one of their labels
 * @param cells the number of rows of {@link #COUNTS}
 * @param design null without a survey design
 * @param designVariables the scanned columns that a well-known survey has in its design; null if there were none
 * @param parts a fingerprint of each scan that went into the counts, by which the same records are known when they come twice
 * @param groupOrders the orders of the groups that do not follow from their labels or codes; null up to release 0.2.0
 * @param limitsInDoubt the sides, left or right, on which an interval with a blank end may hold its limit by mistake; null up to release 0.2.0
 * @param labels by column, for those that have any; null up to release 0.2.0
 * @param preparation null if no column was derived and every record was kept
 * @param event the last of the strata, if that says which times were observed; otherwise null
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
        @Nullable List<String> designVariables,
        @Nullable List<GroupOrder.Part> groupOrders,
        @Nullable List<String> limitsInDoubt,
        @Nullable Map<String, ColumnLabels> labels,
        @Nullable SavedPreparation preparation,
        @Nullable String event) {
    /** The newest format version that can be read. Counts are written in the oldest that holds them: 1 without a survey design, and 3 only with replicate weights, a population or events. */
    public static final int VERSION = 3;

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
     * @param levelsAreLabels whether the levels are the value labels of codes, and not named by the user
     * @param decimalCommaLevels the interval labels in which a comma is the decimal mark
     */
    public record Value(
            String name,
            long records,
            List<Double> cuts,
            @Nullable String closed,
            List<String> levels,
            boolean levelsAreLabels,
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
     * @param filtered whether a filter, a preparation, a choice of groups or a missing-value code may have dropped some of their rows, which the design then still counts
     * @param versions a fingerprint of each scanned file's name and version; null up to release 0.2.0
     * @param contents a fingerprint of the content of the whole input, or of each input of a join; null up to release 0.2.0
     * @param populations by survey stratum, the numbers of the column {@code population}; null without that
     * @param replicates null without replicate weights
     */
    public record Design(
            @Nullable String weight,
            @Nullable String cluster,
            @Nullable String surveyStrata,
            long clusterRows,
            long cellRows,
            List<String> sources,
            boolean filtered,
            @Nullable List<String> versions,
            @Nullable List<String> contents,
            @Nullable String population,
            @Nullable Map<String, Double> populations,
            @Nullable Replicates replicates) {
        /** Refuses a description that lacks a part. */
        public Design {
            requireNonNull(sources);
        }

        /** Describes the design and the clusters that are to be saved. */
        public static Design of(SurveyDesign columns, ClusterListing listing, Provenance origin) {
            return new Design(
                    columns.weight(),
                    columns.cluster(),
                    columns.strata(),
                    listing.clusters().count(),
                    listing.cellCount(),
                    origin.sources(),
                    origin.filtered(),
                    origin.versions(),
                    origin.contents(),
                    columns.population(),
                    columns.population() == null ? null : listing.populations(),
                    columns.replicates().isDeclared() ? columns.replicates() : null);
        }
    }

    /**
     * The label of a column, and the labels of its codes.
     *
     * @param fromCodebook whether the user gave labels, which then hold for the codes of other folders too
     */
    public record ColumnLabels(@Nullable String title, List<LabelledCode> codes, boolean fromCodebook) {
        /** Refuses a description that lacks a part. */
        public ColumnLabels {
            codes.forEach(entry -> Stream.of(entry.code(), entry.label()).forEach(Objects::requireNonNull));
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
     * @param added the saved counts that it adds up; if empty, it is a scan of its own
     * @param origin what was scanned
     */
    public static Manifest of(
            AggregationResult<StratifiedTable> result,
            List<Manifest> added,
            String origin,
            Predicate<Cuts.Closed> limitsInDoubt,
            @Nullable Design design,
            @Nullable SavedPreparation preparation) {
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
        List<GroupOrder.Part> orders = selection.grouping().groups().isEmpty()
                ? result.codebook().groupOrder().parts()
                : List.of(new GroupOrder.Part(groups, true));
        return new Manifest(
                selection.hasEvents()
                        ? VERSION
                        : design == null ? 1 : design.population() == null && design.replicates() == null ? 2 : VERSION,
                Objects.requireNonNullElse(selection.grouping().group(), "group"),
                selection.by(),
                selection.tableStrata(),
                selection.values().stream().map(name -> value(result, name)).toList(),
                groups,
                !orders.isEmpty() || !groups.equals(LabelOrder.sorted(groups)),
                result.rows().used(),
                result.rows().excluded(),
                cells,
                added.isEmpty()
                        ? List.of(HexFormat.of().formatHex(Digests.sha256(fingerprint.toString()), 0, 16))
                        : added.stream().flatMap(one -> one.parts.stream()).toList(),
                design,
                result.codebook().designVariables().isEmpty()
                        ? null
                        : result.codebook().designVariables(),
                orders,
                Stream.of(Cuts.Closed.values())
                        .filter(limitsInDoubt)
                        .map(Manifest::nameOf)
                        .toList(),
                labels(result, added),
                preparation,
                selection.grouping().event());
    }

    static String nameOf(Cuts.Closed side) {
        return side.name().toLowerCase(Locale.ROOT);
    }

    private static Map<String, ColumnLabels> labels(AggregationResult<StratifiedTable> result, List<Manifest> added) {
        Map<String, ColumnLabels> labels = new TreeMap<>();
        for (String column : result.selection().layout().names(Role.BY, Role.STRATUM, Role.GROUP, Role.VALUE)) {
            // JSON has no infinity, and no record has one as its code.
            List<LabelledCode> codes = result.codebook().of(column).stream()
                    .filter(entry -> !(entry.code() instanceof Double code) || Double.isFinite(code))
                    .toList();
            String title = result.codebook().titles().get(column);
            boolean given = !result.selection().rules().labels().of(column).isEmpty()
                    || added.stream().anyMatch(one -> one.labelsOf(column).fromCodebook);
            if (title != null || !codes.isEmpty()) {
                labels.put(column, new ColumnLabels(title, codes, given));
            }
        }
        return labels;
    }

    /** The saved labels of a column, in any spelling of its name. */
    ColumnLabels labelsOf(String column) {
        return Optional.ofNullable(labels)
                .flatMap(all -> UserLabels.find(all, column))
                .orElse(new ColumnLabels(null, List.of(), false));
    }

    /** Whether a release up to 0.2.0 wrote it. Those releases saved labels without their codes. */
    boolean isOld() {
        return labels == null;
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
                cuts == null ? null : nameOf(cuts.closed()),
                binning instanceof Binning.Named named ? named.levels() : List.of(),
                binning instanceof Binning.Named named
                        && !(result.selection().binning() instanceof Binning.Named)
                        && named.levels()
                                .equals(List.copyOf(
                                        result.codebook().levels(name).values())),
                result.decimalCommaLabels(),
                own.stream()
                        .filter(analysis -> analysis.rowsWithoutValue() > 0 || analysis.total() == 0)
                        .map(analysis ->
                                new RowsWithoutValue(List.copyOf(analysis.by().values()), analysis.rowsWithoutValue()))
                        .toList());
    }

    /** Writes the manifest as JSON. */
    public void write(OutputStream out) throws IOException {
        out.write((JSON.toJson(this) + "\n").getBytes(UTF_8));
    }

    /** Reads a manifest. The name is what messages call its folder. */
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
