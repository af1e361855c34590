package io.binrank.internal.report;

import io.binrank.Internal;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.report.table.SummaryTable;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What one command adds to an {@link AnalysisReport}, which renders the tests, the rows of estimates, the overview and the row accounting for all alike. */
@Internal
public interface CommandRenderer<D> {
    /** The question that the command asks, as the title of its page. */
    String question();

    /** What a test shows, or fails to show, as the start of a sentence. */
    default String conclusion(TestOutcome outcome, boolean significant) {
        return significant ? "The test is significant" : "The test is not significant";
    }

    /** What follows "18,396 records in 3 groups" in the title of an analysis. */
    default String sizeDetail(StratifiedTable table) {
        return "";
    }

    /** Adds what an analysis has beside its tests. */
    default void addJson(Json json, PublishedAnalysis<D> analysis, JsonSizeLimit limit) {
        CountBlocks.addJson(
                json.put("groups", CountBlocks.groupsJson(analysis)),
                analysis.counts().map(PublishedAnalysis.Counts::table),
                limit);
    }

    /** The rows of the table of pairs. */
    default Stream<Json> pairs(PublishedAnalysis<D> analysis) {
        return Stream.empty();
    }

    /** The measures by which the overview of a run names each analysis's highest group. */
    default List<Leader<D>> leaders() {
        return List.of();
    }

    /**
     * A measure by which one group of an analysis may be the highest.
     *
     * @param heading of its column in the overview
     * @param subject starts the sentence that says which groups are most often the highest
     */
    record Leader<D>(String heading, String subject, Function<PublishedAnalysis<D>, Optional<String>> group) {}

    /** How large the effect is, in plain sentences for a page. The analysis has a primary test, and this first count table. */
    default String effect(PublishedAnalysis<D> analysis, StratifiedTable table) {
        return "";
    }

    /** The first words on an analysis, given the verdict on its {@link #quoted} test. */
    default Finding finding(PublishedAnalysis<D> analysis, String verdict) {
        TestOutcome outcome = analysis.primaryTest().orElseThrow();
        String effect = analysis.counts()
                .map(counts -> effect(analysis, counts.table()) + " ")
                .orElse("");
        return new Finding(
                verdict,
                effect + "Test " + Medium.PAGE.label(outcome.title()) + ": "
                        + Phrases.statisticAndP(outcome, analysis.primaryResult()) + ".");
    }

    /** What a page shows of all analyses together, beside their overview. */
    default List<Block> across(PublishedRun<D> run) {
        return List.of();
    }

    /** The sections of an analysis, with that of its tests in its place. */
    List<Block> sections(PublishedAnalysis<D> analysis, Block tests, Medium medium);

    /** The sentences that say what was computed, as a paper would. */
    String methods();

    /** Tables for the output folder beyond those that every command has, by name. */
    default Map<String, TidyTable<?>> extraTables(PublishedRun<D> run) {
        return Map.of();
    }

    /** The run as one table, if it is shown so in place of its analyses. */
    default List<Block> whole(Medium medium) {
        return List.of();
    }

    /** The table that the output folder has for handing on, if there is one. */
    default Optional<SummaryTable> summary() {
        return Optional.empty();
    }

    /** The test whose verdict an analysis's finding quotes. */
    default Optional<TestOutcome> quoted(PublishedAnalysis<D> analysis) {
        return analysis.primaryTest();
    }

    /** The first words on an analysis that has no test to quote, if there are any. */
    default Optional<Finding> untested(PublishedAnalysis<D> analysis) {
        return Optional.empty();
    }
}
