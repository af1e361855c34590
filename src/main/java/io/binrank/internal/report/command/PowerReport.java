package io.binrank.internal.report.command;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.inference.power.PowerAssumptions;
import io.binrank.internal.inference.power.PowerPlan;
import io.binrank.internal.inference.power.PowerPlanner;
import io.binrank.internal.report.Block;
import io.binrank.internal.report.Caller;
import io.binrank.internal.report.HtmlPage;
import io.binrank.internal.report.Json;
import io.binrank.internal.report.Numbers;
import io.binrank.internal.report.ParquetFile;
import io.binrank.internal.report.Phrases;
import io.binrank.internal.report.Report;
import io.binrank.internal.report.TidyTable;
import io.binrank.internal.report.chart.Axis;
import io.binrank.internal.report.chart.Colours;
import io.binrank.internal.report.chart.Plot;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The result of {@code power}. */
@Internal
public record PowerReport(PowerPlanner planner, PowerPlan plan, Caller caller) implements Report {
    @Override
    public String text() {
        return headline() + "\n\n" + Block.text(blocks()).stripTrailing() + "\n";
    }

    @Override
    public void json(Writer out, boolean complete) throws IOException {
        json().write(out);
    }

    private Json json() {
        Json json = caller.header()
                .put("test", testKey())
                .put("alpha", planner.settings().alpha())
                .put("power", plan.power())
                .put("noncentrality", null);
        plan.intermediates().forEach(json::put);
        double[] simulated = plan.simulatedPower();
        return json.put("sizes", plan.sizes().length == 0 ? null : plan.sizes())
                .put("cuts", plan.cuts().length == 0 ? null : plan.cuts())
                .put("grouping_efficiency", plan.groupingEfficiency())
                .put("relative_efficiency", plan.efficiencies())
                .put("best_test", plan.mostEfficientTest().orElse(null))
                .put("simulated_power", simulated.length == 0 ? null : simulated[0])
                .putIfPresent("simulated_interval", simulated.length == 0 ? null : Arrays.copyOfRange(simulated, 1, 3))
                .put("warnings", warnings())
                .put("notices", Caller.inResult(notices()));
    }

    @Override
    public Stream<Message> unworded() {
        return approximationWarning().stream();
    }

    /** The warning that the formula may be far from the true power, if it may. */
    private Optional<Message> approximationWarning() {
        double fromLevels = plan.intermediates().getOrDefault(PowerPlan.FROM_LEVELS, plan.power());
        if (Math.abs(fromLevels - plan.power()) > 0.02) {
            return Optional.of(Message.notice(
                    "power-approximate",
                    "The formula is for small shifts from {location}. The groups' own level probabilities give a power of %s. Plan with {probabilities}, or check with {simulate}.",
                    percent(fromLevels)));
        }
        if (plan.simulatedPower().length > 0) {
            return Optional.empty();
        }
        if (planner.isOfSpread()) {
            String warning = "The spread test's normal limit is poor, so this formula can be far from the true power.";
            return Optional.of(Message.notice("power-approximate", warning + " Check it with {simulate}."));
        }
        PowerAssumptions assumed = planner.assumptions();
        boolean large = Arrays.stream(assumed.shifts()).anyMatch(shift -> Math.abs(shift) > assumed.scale());
        String warning = "The formula is for small shifts from {location}, and one is larger than the scale.";
        return large
                ? Optional.of(Message.notice("power-approximate", warning + " Check it with {simulate}."))
                : Optional.empty();
    }

    @Override
    public Map<String, TidyTable<?>> tables() {
        Json json = json().put("records", plan.sizes().length == 0 ? null : records());
        TidyTable<Json> results = new TidyTable<>(() -> Stream.of(json))
                .text("test", row -> testKey())
                .integer("records", row -> row.get("records"));
        Stream.of("alpha", "power", "noncentrality", "grouping_efficiency", "simulated_power")
                .forEach(key -> results.number(key, row -> row.get(key)));
        TidyTable<Map.Entry<Long, Double>> curve = new TidyTable<>(plan.curve().entrySet()::stream);
        curve.integer("records", Map.Entry::getKey).number("power", Map.Entry::getValue);
        return new TreeMap<>(Map.of("results", results, "power-curve", curve));
    }

    @Override
    public Map<String, Content> files(String version) {
        Map<String, TidyTable<?>> tables = tables();
        Map<String, Content> files = new LinkedHashMap<>();
        files.put("result.json", jsonFile());
        tables.forEach((name, table) -> files.put(name + ".csv", table::writeCsv));
        files.put("results.parquet", out -> ParquetFile.write(requireNonNull(tables.get("results")), out));
        files.put("report.html", out -> page(version).write(out));
        return files;
    }

    private HtmlPage page(String version) {
        HtmlPage page = new HtmlPage("How large must the study be?");
        page.outcome(headline(), "");
        page.add(plan.curve().isEmpty() ? List.of() : List.of(curve()));
        page.add(blocks());
        page.warnings(warnings());
        page.heading("Methods");
        PowerAssumptions assumed = planner.assumptions();
        page.paragraph((planner.isOfSpread()
                        ? "Power came from Jha's normal approximation, for a ratio of scales of "
                                + Numbers.significant(assumed.scaleRatio(), 6)
                        : "Power came from the large-sample distribution of the rank statistic for grouped data (Park and Kim 2009)"
                                + (assumed.shifts().length == 0 ? "" : ", for shifts of " + listed(assumed.shifts())))
                + (assumed.probabilities().length > 0
                        ? ", with given probabilities of the levels."
                        : ", assuming the " + Phrases.key(assumed.density()) + " density with location "
                                + Numbers.significant(assumed.location(), 6) + " and scale "
                                + Numbers.significant(assumed.scale(), 6) + ".")
                + " The calculation used binrank " + version + ".");
        return page;
    }

    private String headline() {
        return plan.sizes().length == 0
                ? "The levels keep " + percent(plan.groupingEfficiency()) + " of the information about a shift."
                : "With " + Numbers.count(records(), "record", "records") + ", the " + testKey()
                        + " test has a power of "
                        + percent(plan.power()) + " at the "
                        + Phrases.percent(planner.settings().alpha()) + " level.";
    }

    private List<Block> blocks() {
        Block.Table facts = new Block.Table().left("", "value");
        if (plan.sizes().length > 0) {
            Stream<String> sizes = Arrays.stream(plan.sizes()).mapToObj(Numbers::count);
            facts.row("sizes", sizes.collect(Collectors.joining(" + ")));
        }
        plan.intermediates()
                .forEach((name, value) -> facts.row(
                        name.replace('_', ' '),
                        name.equals(PowerPlan.FROM_LEVELS) ? percent(value) : Numbers.significant(value, 4)));
        if (plan.cuts().length > 0) {
            facts.row("cuts", listed(plan.cuts())).row("kept by grouping", percent(plan.groupingEfficiency()));
        }
        double[] simulated = plan.simulatedPower();
        if (simulated.length > 0) {
            String interval = ", 99% interval " + percent(simulated[1]) + " to " + percent(simulated[2]);
            String studies = ", from " + Numbers.count(planner.simulations(), "study", "studies");
            facts.row("simulated power", percent(simulated[0]) + interval + studies);
        }
        Block.Table scores =
                new Block.Table().left("test").right("relative efficiency").left("");
        plan.efficiencies()
                .forEach((name, efficiency) ->
                        scores.row(name, Numbers.fixed(efficiency, 3), efficiency > 1 - 1e-9 ? "best" : ""));
        List<Block> sections = new ArrayList<>();
        if (!facts.rows().isEmpty()) {
            sections.add(new Block.Section("The plan", List.of(facts)));
        }
        plan.mostEfficientTest().ifPresent(best -> sections.add(new Block.Section("Scores", List.of(scores))));
        return sections;
    }

    private Block curve() {
        double[] records =
                plan.curve().keySet().stream().mapToDouble(Long::doubleValue).toArray();
        double[] powers =
                plan.curve().values().stream().mapToDouble(Double::doubleValue).toArray();
        DoubleFunction<String> tick =
                n -> n < 1e7 ? Numbers.count(Math.round(n)) : String.format(Locale.ROOT, "%.1e", n);
        Axis sizes = Axis.of("Records in all groups", 0, records[records.length - 1], tick);
        Plot plot = new Plot(sizes, Axis.ofShares("Power"));
        plot.curve(records, powers, Colours.MAIN, "");
        plot.mark((double) records(), "this study");
        plot.legend(Colours.MAIN, "large-sample power");
        if (plan.simulatedPower().length > 0) {
            plot.point((double) records(), plan.simulatedPower()[0], "#000000");
            plot.legend("#000000", "simulated");
        }
        return plot.figure("Power against the size of the study, with the groups in the same shares.");
    }

    private String testKey() {
        return planner.test().key();
    }

    private long records() {
        return Arrays.stream(plan.sizes()).sum();
    }

    private static String percent(double share) {
        return Numbers.fixed(100 * share, 1) + "%";
    }

    private static String listed(double[] numbers) {
        return Arrays.stream(numbers)
                .mapToObj(number -> Numbers.significant(number, 4))
                .collect(Collectors.joining(", "));
    }
}
