package io.binrank.report;

import io.binrank.Internal;
import io.binrank.inference.Analysis;
import io.binrank.inference.GroupSummary;
import io.binrank.inference.Request;
import io.binrank.input.cell.Labels;
import io.binrank.input.tally.Census;
import io.binrank.table.CountTable;
import io.binrank.table.Counted;
import io.binrank.table.Cuts;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code compare}.
 *
 * @param analyses one for each of the census's, in its order
 * @param groupColumn null for a wide table
 */
@Internal
public record CompareReport(
        Census census,
        List<Analysis> analyses,
        Request request,
        @Nullable String groupColumn) implements Report {
    private static final int MOST_WARNINGS = 20;

    @Override
    public String text() {
        return new CompareText(this).toString();
    }

    @Override
    public void json(Writer out, boolean complete) throws IOException {
        long most = complete ? Long.MAX_VALUE : TestJson.MOST_SHOWN;
        new Json()
                .put("format_version", FORMAT_VERSION)
                .put(
                        "rows",
                        new Json()
                                .put("read", census.rows().read())
                                .put("used", census.rows().used())
                                .put("excluded", census.rows().excluded()))
                .put("analyses", IntStream.range(0, analyses.size()).mapToObj(i -> json(i, most)))
                .write(out);
    }

    @Override
    public List<String> warnings() {
        Map<String, Integer> times = new LinkedHashMap<>();
        IntStream.range(0, analyses.size())
                .forEach(i -> warnings(i).forEach(text -> times.merge(text, 1, Integer::sum)));
        return times.entrySet().stream()
                .limit(MOST_WARNINGS)
                .map(text -> text.getKey()
                        + (text.getValue() == analyses.size()
                                ? ""
                                : " (" + Numbers.count(text.getValue(), "analysis", "analyses") + ")"))
                .toList();
    }

    Counted counts(int analysis) {
        return census.analyses().get(analysis);
    }

    /** Such as "lead by race, county Kent: 18,396 records in 3 groups and 7 levels". */
    String title(int analysis) {
        Counted counts = counts(analysis);
        List<String> parts = new ArrayList<>();
        if (groupColumn != null) {
            parts.add(TextTable.label(counts.value()) + " by " + TextTable.label(groupColumn));
        }
        if (!counts.by().isEmpty()) {
            parts.add(Words.by(counts.by()));
        }
        return (parts.isEmpty() ? "" : String.join(", ", parts) + ": ")
                + Numbers.count(counts.total(), "record", "records") + " in "
                + Numbers.count(counts.groups().size(), "group", "groups") + " and "
                + Numbers.count(counts.pooled().filledLevels(), "level", "levels")
                + (counts.strata().size() > 1
                        ? ", compared within " + Numbers.count(counts.strata().size()) + " strata"
                        : "");
    }

    List<String> warnings(int analysis) {
        List<String> warnings = new ArrayList<>(census.warnings());
        Counted.Groups groups = counts(analysis).groups();
        if (groups.size() < groups.all().size() && counts(analysis).by().isEmpty()) {
            List<String> empty = new ArrayList<>(groups.all());
            empty.removeAll(Set.copyOf(groups.names()));
            warnings.add("Groups without records were left out: " + Labels.list(empty) + ".");
        }
        warnings.addAll(analyses.get(analysis).warnings());
        return warnings;
    }

    private Json json(int index, long most) {
        Counted counts = counts(index);
        Analysis analysis = analyses.get(index);
        Set<String> leftOut = new LinkedHashSet<>();
        Optional<CountTable> table =
                counts.table().filter(t -> (long) t.groups().size() * t.levels().size() <= most);
        if (table.isEmpty()) {
            leftOut.addAll(List.of("levels", "counts"));
        }
        Cuts cuts = census.foundCuts().get(counts.value());
        Json json = new Json()
                .put("by", counts.by())
                .put("value", counts.value())
                .put("status", analysis.reason() == null ? "ok" : "undefined")
                .put("reason", analysis.reason())
                .put("n", counts.total())
                .put("rows_without_value", counts.withoutValue())
                .put("groups", groups(counts, analysis))
                .putIfPresent("cuts", cuts == null ? null : cuts.points())
                .put("levels", table.map(CountTable::levels).orElse(null))
                .put("counts", table.map(CountTable::counts).orElse(null))
                .put(
                        "tests",
                        analysis.findings().stream()
                                .map(finding -> TestJson.of(finding, most, leftOut))
                                .toList());
        List<String> warnings = warnings(index);
        if (!leftOut.isEmpty()) {
            warnings.add("Left out as too large to show: " + String.join(", ", leftOut) + ".");
        }
        return json.put("warnings", warnings);
    }

    private static List<Json> groups(Counted counts, Analysis analysis) {
        long[] totals = counts.pooled().groupTotals();
        List<Json> groups = new ArrayList<>();
        for (int k = 0; k < totals.length; k++) {
            Json group = new Json().put("name", counts.groups().names().get(k)).put("n", totals[k]);
            if (!analysis.groups().isEmpty()) {
                GroupSummary summary = analysis.groups().get(k);
                group.put("median_level", summary.median())
                        .put("mean_score", summary.meanScore())
                        .put("mean_rank", summary.meanRank())
                        .put("z", summary.z());
            }
            groups.add(group);
        }
        return groups;
    }
}
