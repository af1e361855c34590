package io.binrank.internal.report;

import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.aggregate.AggregationResult;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.OrderedCounts;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of a command that analyses data: every analysis of the run, with what may be published of each. */
final class Study<I, E> implements Report {
    private static final int MOST_WARNINGS = 20;

    /** One analysis with its counts. */
    record Part<I, E>(I input, AnalysisCounts outline, Analysis<E> analysis, boolean withheld, Vocabulary vocabulary) {
        Room room(Room.Medium medium) {
            return new Room(medium, withheld, vocabulary);
        }
    }

    private final View<I, E> view;
    private final AggregationResult<?> census;
    private final ReportOptions terms;
    private final Vocabulary vocabulary;
    private final List<Part<I, E>> parts;

    Study(
            View<I, E> view,
            AggregationResult<?> census,
            List<I> inputs,
            List<Analysis<E>> analyses,
            ReportOptions terms,
            Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        this.view = view;
        this.census = census;
        this.terms = terms;
        parts = IntStream.range(0, inputs.size())
                .mapToObj(i -> new Part<>(
                        inputs.get(i),
                        view.outline(inputs.get(i)),
                        analyses.get(i),
                        terms.suppressBelow() > 1
                                && view.tables(inputs.get(i), analyses.get(i).estimates()).stream()
                                        .flatMap(table -> table.strata().stream())
                                        .anyMatch(table -> hasSmallCell(table, terms.suppressBelow())),
                        vocabulary))
                .toList();
    }

    /** A pooled cell is small only if one of its strata's is. */
    private static boolean hasSmallCell(OrderedCounts counts, long least) {
        int groups = counts.groupTotals().length;
        return counts.sum(1, (level, sums) -> {
                    for (int k = 0; k < groups; k++) {
                        sums.add(0, level.count(k) > 0 && level.count(k) < least ? 1 : 0);
                    }
                })[0]
                > 0;
    }

    View<I, E> view() {
        return view;
    }

    Vocabulary vocabulary() {
        return vocabulary;
    }

    Selection selection() {
        return census.selection();
    }

    ReportOptions terms() {
        return terms;
    }

    List<Part<I, E>> parts() {
        return parts;
    }

    /** The analyses that have a result, smallest p-value first. */
    List<Part<I, E>> strongest() {
        return AnalysisRunner.strongest(parts.stream().map(Part::analysis).toList()).stream()
                .map(parts::get)
                .toList();
    }

    /** Such as "lead by race, county Kent". It is empty for a lone wide table. */
    String name(Part<I, E> part) {
        String group = selection().group();
        String value = selection().isWide()
                ? ""
                : TextTable.label(part.outline.value()) + (group.isEmpty() ? "" : " by " + TextTable.label(group));
        return Stream.of(value, Words.by(part.outline.by()))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(", "));
    }

    /** The name and the size of an analysis. */
    String title(Part<I, E> part) {
        String name = name(part);
        return (name.isEmpty() ? "" : name + ": ") + (part.withheld ? "counts withheld" : view.size(part.input));
    }

    /** All that is shown of one analysis, below its title. */
    List<Block> blocks(Part<I, E> part, Room room) {
        List<Block> blocks = new ArrayList<>();
        if (part.withheld) {
            blocks.add(new Block.Paragraph(withholding()));
        }
        blocks.addAll(view.sections(
                part.input,
                part.analysis,
                TestBlocks.of(part.analysis, view, terms.settings().alpha(), room),
                room));
        return blocks;
    }

    /** The row accounting in a sentence. */
    String rowsInWords() {
        return rows() == null
                ? "Rows: withheld, since their total would reveal small counts."
                : Words.rows(census.rows());
    }

    @Override
    public @Nullable Json rows() {
        return parts.stream().anyMatch(Part::withheld) ? null : Words.json(census.rows());
    }

    @Override
    public String text() {
        StringBuilder text = new StringBuilder();
        if (parts.size() > AnalysisRunner.FEW) {
            Overview<I, E> overview = new Overview<>(this);
            text.append(overview.summary()).append("\n\n").append(Block.text(overview.forTerminal()));
        } else {
            parts.forEach(part -> text.append(title(part))
                    .append("\n\n")
                    .append(Block.text(blocks(part, part.room(Room.Medium.TERMINAL)))));
        }
        return text.append(rowsInWords()).append('\n').toString();
    }

    @Override
    public void json(Writer out, boolean complete) throws IOException {
        new Json()
                .put("format_version", FORMAT_VERSION)
                .put("rows", rows())
                .put(
                        "analyses",
                        parts.stream()
                                .map(part -> json(
                                        part, part.room(complete ? Room.Medium.FILE : Room.Medium.STANDARD_OUTPUT))))
                .write(out);
    }

    private Json json(Part<I, E> part, Room room) {
        Analysis<E> analysis = part.analysis;
        Json json = new Json()
                .put("by", part.outline.by())
                .put("value", part.outline.value())
                .put("status", analysis.reason() == null ? "ok" : "undefined")
                .put("reason", room.told(analysis.reason()))
                .putIfPresent("suppressed", part.withheld ? true : null)
                .put("n", part.withheld ? null : part.outline.total())
                .put("rows_without_value", part.withheld ? null : part.outline.rowsWithoutValue());
        view.json(json, part.input, analysis.estimates(), room);
        json.put(
                "tests",
                analysis.tests().stream()
                        .map(finding -> TestJson.of(finding, room))
                        .toList());
        return json.put(
                "warnings",
                Stream.concat(warnings(part).stream(), room.warnings().stream()).toList());
    }

    @Override
    public List<String> warnings() {
        Map<String, Integer> times = new LinkedHashMap<>();
        parts.forEach(part -> warnings(part).forEach(text -> times.merge(text, 1, Integer::sum)));
        List<String> warnings = new ArrayList<>();
        times.entrySet().stream()
                .limit(MOST_WARNINGS)
                .forEach(text -> warnings.add(text.getKey()
                        + (text.getValue() == parts.size()
                                ? ""
                                : " (" + Numbers.count(text.getValue(), "analysis", "analyses") + ")")));
        if (times.size() > MOST_WARNINGS) {
            warnings.add("The JSON result has " + Numbers.count(times.size() - MOST_WARNINGS) + " more warnings.");
        }
        return warnings;
    }

    private List<String> warnings(Part<I, E> part) {
        List<Message> warnings = new ArrayList<>(census.warnings());
        Groups groups = part.outline.groups();
        if (groups.size() < groups.all().size() && part.outline.by().isEmpty()) {
            List<String> empty = new ArrayList<>(groups.all());
            empty.removeAll(Set.copyOf(groups.names()));
            warnings.add(Message.of("Groups without records were left out: %s.", Message.name(Labels.list(empty))));
        }
        warnings.addAll(part.analysis.warnings());
        return Stream.concat(
                        warnings.stream().map(part.room(Room.Medium.FILE)::told),
                        part.withheld ? Stream.of(withholding()) : Stream.empty())
                .toList();
    }

    private String withholding() {
        return "Small counts are suppressed: a cell holds 1 to " + Numbers.count(terms.suppressBelow() - 1)
                + " records, so the count table and whatever would reveal it are withheld.";
    }

    @Override
    public Map<String, Tidy<?>> tables() {
        Map<String, Tidy<?>> tables = new LinkedHashMap<>();
        tables.put("results", StudyTables.results(this));
        tables.put("pairs", StudyTables.pairs(this));
        tables.put(
                "counts",
                StudyTables.counts(
                        selection(),
                        parts.stream()
                                .filter(part -> !part.withheld)
                                .flatMap(part -> view.tables(part.input, part.analysis.estimates()).stream())
                                .toList()));
        tables.put("null-distribution", StudyTables.nullDistributions(this));
        tables.putAll(view.moreTables(this));
        return tables;
    }

    @Override
    public Map<String, Content> files(String version) {
        Map<String, Content> files = new LinkedHashMap<>();
        files.put("result.json", jsonFile());
        tables().forEach((name, table) -> files.put(name + ".csv", table::writeCsv));
        files.put("results.parquet", out -> ParquetFile.write(StudyTables.results(this), out));
        files.put("report.html", out -> new StudyPage<>(this).page(version).write(out));
        return files;
    }
}
