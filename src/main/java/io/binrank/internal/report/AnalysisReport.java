package io.binrank.internal.report;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.Notice;
import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.row.RowAccount;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedAnalysis.Counts;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.table.TableFiles;
import io.binrank.internal.table.StratifiedTable;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The report of any command that analyses records. Every form of it is made from the results after suppression. */
@Internal
public record AnalysisReport<D>(
        PublishedRun<D> run,
        CommandRenderer<D> renderer,
        ReportOptions options,
        Caller caller,
        Presentation presentation)
        implements Report {
    private static final int MAX_WARNINGS = 20;

    @Override
    public Report presented(Presentation other) {
        return new AnalysisReport<>(run, renderer, options, caller, other);
    }

    /** The name and size of an analysis, such as "lead by race, county Kent: 18,396 records in 3 groups". */
    String title(PublishedAnalysis<D> analysis) {
        List<String> names = new ArrayList<>();
        String group = run.selection().group();
        if (!run.selection().isWide()) {
            names.add(column(analysis.value()) + (group.isEmpty() ? "" : " by " + column(group)));
        }
        analysis.by().forEach((column, label) -> names.add(column(column) + " " + TextTable.label(label)));
        names.removeIf(String::isEmpty);
        return (names.isEmpty() ? "" : String.join(", ", names) + ": ")
                + analysis.counts()
                        .map(this::size)
                        .orElse(options.byCell() ? "small counts withheld" : "counts withheld");
    }

    private String column(String name) {
        return run.titles().containsKey(name) ? Medium.PAGE.label(run.title(name)) : TextTable.label(name);
    }

    private String size(Counts counts) {
        return Numbers.count(counts.total(), "record", "records")
                + (run.selection().grouping().covariates() != null
                        ? ""
                        : " in " + Numbers.count(counts.groupTotals().length, "group", "groups"))
                + renderer.sizeDetail(counts.table());
    }

    TestBlocks testBlocks() {
        return new TestBlocks(renderer, options.settings().alpha(), caller.vocabulary());
    }

    /** All that is shown of one analysis, below its title. */
    List<Block> blocks(PublishedAnalysis<D> analysis, Medium medium) {
        List<Block> blocks =
                new ArrayList<>(renderer.sections(analysis, testBlocks().section(analysis, medium), medium));
        if (analysis.isSuppressed()) {
            blocks.add(0, new Block.Paragraph(run.suppressionNotice().in(caller.vocabulary())));
        }
        return blocks;
    }

    /** The row accounting in a sentence. */
    String rowsInWords() {
        return run.rows().map(Phrases::rows).orElse("Rows: withheld, since their total would reveal small counts.");
    }

    @Override
    public Optional<RowAccount> rows() {
        return run.rows();
    }

    @Override
    public boolean isSuppressed() {
        return run.rows().isEmpty();
    }

    @Override
    public String text() {
        StringBuilder text =
                new StringBuilder(presentation.title() == null ? "" : Medium.PAGE.label(presentation.title()) + "\n\n");
        List<Block> whole = renderer.whole(Medium.TERMINAL);
        if (!whole.isEmpty()) {
            text.append((presentation.title() == null ? renderer.question() + "\n\n" : "") + Block.text(whole));
        } else if (run.analyses().size() > AnalysisRunner.MAX_ALL_DETAILED) {
            Overview<D> overview = new Overview<>(this);
            text.append(overview.summary() + "\n\n" + Block.text(overview.forTerminal(caller.vocabulary())));
        } else {
            run.analyses().forEach(one -> text.append(title(one) + "\n\n" + Block.text(blocks(one, Medium.TERMINAL))));
        }
        caller.preparation().forEach(sentence -> text.append(sentence).append('\n'));
        return text.append(rowsInWords()).append('\n').toString();
    }

    @Override
    public void json(Writer out, boolean complete) throws IOException {
        Set<Message> onSizes = new LinkedHashSet<>();
        caller.header()
                .putIfPresent("title", presentation.title())
                .putIfPresent("column_labels", run.titles().isEmpty() ? null : run.titles())
                .put("rows", rows().map(Json::of).orElse(null))
                .put(
                        "analyses",
                        run.analyses().stream().map(analysis -> json(analysis, new JsonSizeLimit(complete), onSizes)))
                // The stream is read after the analyses are written, when it is known what they left out.
                .put(
                        "notices",
                        Stream.of(onSizes)
                                .flatMap(more -> Caller.inResult(
                                        caller.notices(Stream.concat(unworded(), more.stream()), isSuppressed()))))
                .write(out);
    }

    private Json json(PublishedAnalysis<D> analysis, JsonSizeLimit limit, Set<Message> onSizes) {
        Optional<Counts> counts = analysis.counts();
        Json json = new Json()
                .put("by", analysis.by())
                .put("value", analysis.value())
                .put("status", analysis.reason() == null ? "ok" : "undefined")
                .put("reason", Phrases.reason(analysis.reason(), caller.vocabulary()))
                .putIfPresent("suppressed", analysis.isSuppressed() ? true : null)
                .put("n", counts.map(Counts::total).orElse(null))
                .put("rows_without_value", counts.map(Counts::rowsWithoutValue).orElse(null));
        renderer.addJson(json, analysis, limit);
        json.put("tests", TestJson.all(analysis, limit, caller.vocabulary()));
        json.putIfPresent(
                "threshold_tests",
                analysis.thresholdTests().isEmpty()
                        ? null
                        : analysis.thresholdTests().stream()
                                .map(outcome -> TestJson.summary(outcome, caller.vocabulary())));
        json.put(
                "estimates",
                analysis.estimates().rows().stream()
                        .filter(row -> row.key().versus() == null || !limit.leftOut("pairs"))
                        .map(row -> EstimateBlocks.json(row, caller.vocabulary())));
        limit.warning().forEach(onSizes::add);
        List<Notice> warnings = Stream.concat(analysis.warnings().stream(), limit.warning())
                .map(warning -> Caller.notice(warning, Notice.Level.WARNING, caller.vocabulary()))
                .toList();
        return json.put("warnings", warnings.stream().map(Notice::text).toList())
                .put("notices", warnings.stream().map(Caller::json));
    }

    @Override
    public Stream<Message> unworded() {
        return run.analyses().stream().flatMap(analysis -> analysis.warnings().stream());
    }

    @Override
    public List<String> warnings() {
        return warnings(/* published= */ false);
    }

    /** The warnings for a page that may be published, or else for standard error. */
    List<String> warnings(boolean published) {
        Map<String, Integer> times = new LinkedHashMap<>();
        unworded().forEach(text -> times.merge(text.in(caller.vocabulary()), 1, Integer::sum));
        List<String> warnings = new ArrayList<>();
        times.forEach((text, count) -> {
            String some = " (" + Numbers.count(count, "analysis", "analyses") + ")";
            warnings.add(count == run.analyses().size() ? text : text + some);
        });
        if (times.size() > MAX_WARNINGS) {
            warnings.subList(MAX_WARNINGS, times.size()).clear();
            warnings.add("The JSON result has " + Numbers.count(times.size() - MAX_WARNINGS) + " more warnings.");
        }
        warnings.addAll(0, caller.warningsOnRows(published && isSuppressed()).toList());
        return warnings;
    }

    @Override
    public Map<String, TidyTable<?>> tables() {
        return tables(renderer.summary().map(TableFiles::new));
    }

    private Map<String, TidyTable<?>> tables(Optional<TableFiles> summary) {
        List<StratifiedTable> counts = run.analyses().stream()
                .flatMap(analysis -> analysis.counts().stream().flatMap(own -> own.tables().stream()))
                .toList();
        Map<String, TidyTable<?>> tables = new LinkedHashMap<>();
        tables.put("results", ResultTables.results(run, caller.vocabulary()));

        tables.put("pairs", ResultTables.pairs(run, renderer));
        tables.put("counts", ResultTables.counts(run.selection(), counts));
        tables.put("null-distribution", ResultTables.nullDistributions(run));
        tables.put("estimates", EstimateBlocks.tidy(run, caller.vocabulary()));
        if (run.analyses().stream()
                .anyMatch(analysis -> !analysis.thresholdTests().isEmpty())) {
            tables.put("threshold-tests", ResultTables.thresholdTests(run, caller.vocabulary()));
        }
        tables.putAll(renderer.extraTables(run));
        summary.ifPresent(files -> tables.put("table", files.tidy()));
        return tables;
    }

    @Override
    public Map<String, Content> files(String version) {
        Map<String, Content> files = new LinkedHashMap<>();
        files.put("result.json", jsonFile());
        Optional<TableFiles> summary = renderer.summary().map(TableFiles::new);
        Map<String, TidyTable<?>> tables = tables(summary);
        tables.forEach((name, table) -> files.put(name + ".csv", table::writeCsv));
        Stream.of("results", "estimates")
                .forEach(name ->
                        files.put(name + ".parquet", out -> ParquetFile.write(requireNonNull(tables.get(name)), out)));
        String title = presentation.title() != null ? Medium.PAGE.label(presentation.title()) : renderer.question();
        summary.ifPresent(own -> files.putAll(own.workbook(
                title, String.join(" ", Lists.concat(caller.preparation(), List.of(renderer.methods()))))));
        HtmlPage page = new AnalysisPage<>(this, renderer, options).page(title, version);
        files.put("report.html", page::write);
        files.putAll(presentation.chartFiles() ? page.chartFiles() : Map.of());
        return files;
    }
}
