package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.Vocabulary;
import io.binrank.internal.aggregate.RowAccount;
import io.binrank.internal.inference.AnalysisRunner;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedAnalysis.Counts;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.StratifiedTable;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The report of a command that analyses data: {@code compare}, {@code spread}, {@code paired} or {@code hazards}. */
@Internal
public final class AnalysisReport<E extends PublishedEstimates> implements Report {
    private static final int MAX_WARNINGS = 20;

    private final PublishedRun<E> run;
    private final CommandRenderer<E> renderer;
    private final ReportOptions options;
    private final Vocabulary vocabulary;
    private final Presentation presentation;

    AnalysisReport(PublishedRun<E> run, CommandRenderer<E> renderer, ReportOptions options, Vocabulary vocabulary) {
        this(run, renderer, options, vocabulary, Presentation.PLAIN);
    }

    private AnalysisReport(
            PublishedRun<E> run,
            CommandRenderer<E> renderer,
            ReportOptions options,
            Vocabulary vocabulary,
            Presentation presentation) {
        this.presentation = presentation;
        this.run = run;
        this.renderer = renderer;
        this.options = options;
        this.vocabulary = vocabulary;
    }

    /** The results after suppression, from which every form of the report is made. */
    public PublishedRun<E> published() {
        return run;
    }

    @Override
    public Report presented(Presentation other) {
        return new AnalysisReport<>(run, renderer, options, vocabulary, other);
    }

    /** The name and size of an analysis, such as "lead by race, county Kent: 18,396 records in 3 groups". */
    String title(PublishedAnalysis<E> analysis) {
        List<String> names = new ArrayList<>();
        String group = run.selection().group();
        if (!run.selection().isWide()) {
            names.add(column(analysis.value()) + (group.isEmpty() ? "" : " by " + column(group)));
        }
        analysis.by().forEach((column, label) -> names.add(column(column) + " " + TextTable.label(label)));
        names.removeIf(String::isEmpty);
        return (names.isEmpty() ? "" : String.join(", ", names) + ": ")
                + analysis.counts().map(this::size).orElse("counts withheld");
    }

    private String column(String name) {
        return run.titles().containsKey(name) ? Medium.PAGE.label(run.title(name)) : TextTable.label(name);
    }

    private String size(Counts counts) {
        return Numbers.count(counts.total(), "record", "records") + " in "
                + Numbers.count(counts.groupTotals().length, "group", "groups") + renderer.sizeDetail(counts.table());
    }

    TestBlocks testBlocks() {
        return new TestBlocks(renderer, options.settings().alpha(), vocabulary);
    }

    /** All that is shown of one analysis, below its title. */
    List<Block> blocks(PublishedAnalysis<E> analysis, Medium medium) {
        List<Block> blocks =
                new ArrayList<>(renderer.sections(analysis, testBlocks().section(analysis, medium), medium));
        if (analysis.isSuppressed()) {
            blocks.add(0, new Block.Paragraph(run.suppressionNotice().in(vocabulary)));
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
        if (run.analyses().size() > AnalysisRunner.MAX_ALL_DETAILED) {
            Overview overview = new Overview(run, options);
            text.append(overview.summary() + "\n\n" + Block.text(overview.forTerminal(vocabulary)));
        } else {
            run.analyses().forEach(one -> text.append(title(one) + "\n\n" + Block.text(blocks(one, Medium.TERMINAL))));
        }
        return text.append(rowsInWords()).append('\n').toString();
    }

    @Override
    public void json(Writer out, boolean complete) throws IOException {
        new Json()
                .put("format_version", FORMAT_VERSION)
                .putIfPresent("title", presentation.title())
                .putIfPresent("column_labels", run.titles().isEmpty() ? null : run.titles())
                .put("rows", rows().map(Json::of).orElse(null))
                .put("analyses", run.analyses().stream().map(analysis -> json(analysis, new JsonSizeLimit(complete))))
                .write(out);
    }

    private Json json(PublishedAnalysis<E> analysis, JsonSizeLimit limit) {
        Optional<Counts> counts = analysis.counts();
        Json json = new Json()
                .put("by", analysis.by())
                .put("value", analysis.value())
                .put("status", analysis.reason() == null ? "ok" : "undefined")
                .put("reason", Phrases.reason(analysis.reason(), vocabulary))
                .putIfPresent("suppressed", analysis.isSuppressed() ? true : null)
                .put("n", counts.map(Counts::total).orElse(null))
                .put("rows_without_value", counts.map(Counts::rowsWithoutValue).orElse(null));
        renderer.addJson(json, analysis, limit);
        json.put("tests", TestJson.all(analysis, limit, vocabulary));
        Stream<Message> warnings = Stream.concat(analysis.warnings().stream(), limit.warning());
        return json.put("warnings", warnings.map(text -> text.in(vocabulary)).toList());
    }

    @Override
    public List<String> warnings() {
        Map<String, Integer> times = new LinkedHashMap<>();
        run.analyses()
                .forEach(one -> one.warnings().forEach(text -> times.merge(text.in(vocabulary), 1, Integer::sum)));
        List<String> warnings = new ArrayList<>();
        times.forEach((text, count) -> {
            String some = " (" + Numbers.count(count, "analysis", "analyses") + ")";
            warnings.add(count == run.analyses().size() ? text : text + some);
        });
        if (times.size() > MAX_WARNINGS) {
            warnings.subList(MAX_WARNINGS, times.size()).clear();
            warnings.add("The JSON result has " + Numbers.count(times.size() - MAX_WARNINGS) + " more warnings.");
        }
        return warnings;
    }

    @Override
    public Map<String, TidyTable<?>> tables() {
        List<StratifiedTable> counts = run.analyses().stream()
                .flatMap(analysis -> analysis.counts().stream().flatMap(own -> own.tables().stream()))
                .toList();
        Map<String, TidyTable<?>> tables = new LinkedHashMap<>();
        tables.put("results", ResultTables.results(run, vocabulary));
        tables.put("pairs", ResultTables.pairs(run));
        tables.put("counts", ResultTables.counts(run.selection(), counts));
        tables.put("null-distribution", ResultTables.nullDistributions(run));
        tables.putAll(renderer.extraTables(run));
        return tables;
    }

    @Override
    public Map<String, Content> files(String version) {
        Map<String, Content> files = new LinkedHashMap<>();
        files.put("result.json", jsonFile());
        tables().forEach((name, table) -> files.put(name + ".csv", table::writeCsv));
        files.put("results.parquet", out -> ParquetFile.write(ResultTables.results(run, vocabulary), out));
        HtmlPage page = new AnalysisPage<>(this, renderer, options)
                .page(
                        presentation.title() != null ? Medium.PAGE.label(presentation.title()) : renderer.question(),
                        version);
        files.put("report.html", page::write);
        files.putAll(presentation.chartFiles() ? page.chartFiles() : Map.of());
        return files;
    }
}
