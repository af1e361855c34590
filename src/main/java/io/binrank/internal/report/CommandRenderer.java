package io.binrank.internal.report;

import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.report.published.PublishedAnalysis;
import io.binrank.internal.report.published.PublishedEstimates;
import io.binrank.internal.report.published.PublishedRun;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.Map;

/** What one command adds to an {@link AnalysisReport}, which renders the tests, the overview and the rows for all alike. */
interface CommandRenderer<E extends PublishedEstimates> {
    /** The question that the command asks, as the title of its page. */
    String question();

    /** What a test shows, or fails to show, as the start of a sentence. */
    String conclusion(TestOutcome outcome, boolean significant);

    /** What follows "18,396 records in 3 groups" in the title of an analysis. */
    default String sizeDetail(StratifiedTable table) {
        return "";
    }

    /** Adds what an analysis has beside its tests. */
    void addJson(Json json, PublishedAnalysis<E> analysis, JsonSizeLimit limit);

    /** How large the effect is, in plain sentences for a page. The analysis has a primary test, and this first count table. */
    String effect(PublishedAnalysis<E> analysis, StratifiedTable table);

    /** The first words on an analysis that has a primary test, given the verdict on that test. */
    default Finding finding(PublishedAnalysis<E> analysis, String verdict) {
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
    default List<Block> across(PublishedRun<E> run) {
        return List.of();
    }

    /** The sections of an analysis, with that of its tests in its place. */
    List<Block> sections(PublishedAnalysis<E> analysis, Block tests, Medium medium);

    /** The sentences that say what was computed, as a paper would. */
    String methods();

    /** Tables for the output folder beyond those that every command has, by name. */
    default Map<String, TidyTable<?>> extraTables(PublishedRun<E> run) {
        return Map.of();
    }
}
