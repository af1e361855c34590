package io.binrank.api;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.inference.Adjustment;
import io.binrank.inference.paired.PairedTest;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.inference.TestSettings;
import io.binrank.internal.inference.paired.BlockRankTest;
import io.binrank.internal.inference.paired.PairedAnalyser;
import io.binrank.internal.inference.paired.PairedOptions;
import io.binrank.internal.inference.paired.PairedProcedure;
import io.binrank.internal.inference.paired.SignedRankTest;
import io.binrank.internal.job.Source;
import io.binrank.internal.job.command.AnalysisJob;
import io.binrank.internal.job.command.PairedCommand;
import io.binrank.internal.job.command.SpecChecks;
import io.binrank.internal.report.ReportOptions;
import io.binrank.internal.report.published.NoDetails;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Which paired tests to run on a record's responses: in each group and, if there is a group column, over all groups.
 * Instances are immutable.
 *
 * <pre>{@code
 * PairedSpec.of(PairedTest.signedRank(), PairedTest.sign()).withLimit("follow_up")
 * }</pre>
 */
public final class PairedSpec {
    private static final class Fields extends Parts<Fields> {
        List<PairedProcedure> tests = List.of();
        PairedOptions options = PairedOptions.DEFAULT;
        TestSettings settings = TestSettings.DEFAULT;

        @Nullable
        String limit;

        Adjustment across = Adjustment.BH;
        long suppressBelow = 1;
    }

    private final Fields fields;

    private PairedSpec(Fields fields) {
        this.fields = fields;
    }

    /**
     * Starts with these tests. Subsets go by the position of a response in {@link CountSpec#value}, and weights by the order of the groups.
     *
     * @throws InputException if the tests differ in anything but their statistic
     */
    public static PairedSpec of(PairedTest test, PairedTest... more) {
        List<PairedAnalyser> tests =
                SpecChecks.listOf(test, more).stream().map(PairedTest::analyser).toList();
        return of(
                tests.stream().flatMap(one -> one.tests().stream()).toList(),
                SpecChecks.shared(tests, PairedAnalyser::options),
                SpecChecks.shared(tests, PairedAnalyser::settings));
    }

    /**
     * Starts with tests that were picked by name. With none, the test is the usual one for the responses.
     *
     * @hidden
     */
    @Internal
    public static PairedSpec of(List<PairedProcedure> tests, PairedOptions options, TestSettings settings) {
        return new PairedSpec(new Fields()).changed(next -> {
            next.tests = List.copyOf(tests);
            next.options = options;
            next.settings = settings;
        });
    }

    /** Caps all of a record's responses at the censoring limit in this column. */
    public PairedSpec withLimit(String column) {
        return changed(next -> next.limit = column);
    }

    /**
     * Adjusts each test's p-values across the analyses of the run. The default is {@link Adjustment#BH}.
     *
     * @throws InputException for {@link Adjustment#MAX_T}, which serves only pairs
     */
    public PairedSpec withAdjustmentAcrossAnalyses(Adjustment adjustment) {
        return changed(next -> next.across = SpecChecks.acrossAnalyses(adjustment));
    }

    /**
     * Withholds the counts, and whatever would reveal them, of any analysis that has a small cell. Its p-values remain.
     *
     * @param least the least count that may be published
     * @throws InputException if that is below 1
     */
    public PairedSpec withSuppressionBelow(long least) {
        return changed(next -> next.suppressBelow = SpecChecks.suppressionThreshold(least));
    }

    /**
     * The job that counts a source and tests its responses.
     *
     * @hidden
     */
    @Internal
    public AnalysisJob<NoDetails> job(Source source, CountSpec counts) {
        int responses = counts.responses().size();
        PairedOptions options = fields.options;
        if (!counts.hasGroup()) {
            if (!(options.weights() instanceof PairedOptions.GroupWeights.Equal)) {
                throw InputException.of("{weights} says how groups are combined. Give {group} too.");
            }
            options = options.with(new PairedOptions.GroupWeights.None());
        }
        PairedProcedure usual =
                responses > 2 || !options.subsets().isEmpty() ? BlockRankTest.FRIEDMAN : SignedRankTest.SIGNED_RANK;
        PairedAnalyser analyser =
                new PairedAnalyser(fields.tests.isEmpty() ? List.of(usual) : fields.tests, options, fields.settings);
        analyser.check(responses);
        Selection selection = counts.selection(new ValueColumns.Paired(
                counts.responses(),
                analyser.needsOnlyOrder() ? ValueColumns.Paired.Form.RANKS : ValueColumns.Paired.Form.DIFFERENCES,
                fields.limit));
        if (selection.binning() instanceof Binning.Quantiles) {
            throw InputException.of(
                    "The responses must share their levels, so {cuts=quantiles} does not apply. Give the cuts.");
        }
        if (!analyser.needsOnlyOrder() && !(selection.binning() instanceof Binning.Distinct)) {
            throw InputException.of(
                    "{cuts} and {levels} give only an order, and this test needs differences of numbers. Use {test=sign} or friedman.");
        }
        return new PairedCommand(
                        selection, analyser, new ReportOptions(fields.settings, fields.across, fields.suppressBelow))
                .job(source);
    }

    private PairedSpec changed(Consumer<Fields> change) {
        return new PairedSpec(fields.with(change));
    }
}
