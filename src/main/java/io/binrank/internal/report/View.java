package io.binrank.internal.report;

import io.binrank.internal.inference.Analysis;
import io.binrank.internal.inference.PairResult;
import io.binrank.internal.inference.TestOutcome;
import io.binrank.internal.table.AnalysisCounts;
import io.binrank.internal.table.StratifiedTable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one command adds to a {@link Study}, which shows the tests, the overview and the rows for all commands alike.
 *
 * @param <I> the counts of an analysis
 * @param <E> its estimates
 */
interface View<I, E> {
    /** The question that the command asks, as the title of its page. */
    String question();

    /** What a test shows, or fails to show, as the start of a sentence. */
    String claim(TestOutcome finding, boolean found);

    /** The labels, groups and number of records of an analysis. */
    AnalysisCounts outline(I input);

    /** The count tables that are published of an analysis. They decide whether it has a small cell. */
    List<StratifiedTable> tables(I input, @Nullable E estimates);

    /** How large an analysis is, such as "18,396 records in 3 groups and 7 levels". */
    String size(I input);

    /** Adds what an analysis has beside its tests. */
    void json(Json json, I input, @Nullable E estimates, Room room);

    /** How large the effect is, in plain sentences. It is not asked of an analysis that is withheld. */
    String effect(I input, Analysis<E> analysis, E estimates, Room room);

    /** The sections of an analysis, with that of its tests in its place. */
    List<Block> sections(I input, Analysis<E> analysis, Block tests, Room room);

    /** The sentences that say what was computed, as a paper would. */
    String methods();

    /** The pairs of groups that were compared. */
    default List<PairResult> pairs(E estimates) {
        return List.of();
    }

    /** Tables for the output folder beyond those that every command has, by name. */
    default Map<String, Tidy<?>> moreTables(Study<I, E> study) {
        return Map.of();
    }
}
