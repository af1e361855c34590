package io.binrank.internal.aggregate.totals;

import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Aggregation;
import io.binrank.internal.aggregate.InputContext;
import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.row.ExcludedRow;
import io.binrank.internal.aggregate.row.InputRow;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.source.NumberRule;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The rows that were confirmed as totals: those whose pattern of marks differs from the data rows' pattern.
 *
 * @param columns the positions of the columns that have marks, ascending
 * @param ofData the positions among those in which the data rows are marked too
 * @param described the marks of the totals, for a message
 */
@Internal
public record TotalRows(RowLayout layout, List<Integer> columns, List<Integer> ofData, List<String> described)
        implements Serializable {
    /** Whether a row is a total, given which of its cells are marks. */
    public boolean includes(IntPredicate isMark) {
        return columns.stream().anyMatch(c -> isMark.test(c) != ofData.contains(c));
    }

    /** The warning that total rows were dropped, if any were. */
    public List<Message> warnings() {
        return described.isEmpty()
                ? List.of()
                : List.of(Message.notice(
                        "total-rows-dropped",
                        "Each row with %s is a total of other rows, and was dropped.",
                        Message.name(String.join(" or ", described))));
    }

    /** Wraps an aggregation so that it excludes the total rows. Its layout must start with the selection's. */
    public <S extends MergeableState<S>, R> Aggregation<S, R> removedFrom(Aggregation<S, R> aggregation) {
        return new Without<>(this, aggregation);
    }

    private record Without<S extends MergeableState<S>, R>(TotalRows totals, Aggregation<S, R> inner)
            implements Aggregation<S, R> {
        @Override
        public Selection selection() {
            return inner.selection();
        }

        @Override
        public RowLayout layout() {
            return inner.layout().plus(RowLayout.Role.UNUSED, totals.layout.names(RowLayout.Role.UNUSED));
        }

        @Override
        public boolean needsEveryRow() {
            return inner.needsEveryRow();
        }

        @Override
        public NumberRule ruleOfValues() {
            return inner.ruleOfValues();
        }

        @Override
        public S newState() {
            return inner.newState();
        }

        @Override
        public RowHandler<S> newHandler() {
            RowHandler<S> handler = inner.newHandler();
            TotalMarks marks = new TotalMarks(selection(), totals.layout);
            List<RowLayout.Role> roles = totals.layout.roles();
            int added = layout().names().size() - roles.size();
            return new RowHandler<>() {
                @Override
                public void add(InputRow row, S state) throws ExcludedRow {
                    IntPredicate isMark = marksOf(row);
                    // A mark that the user has excluded keeps the reason that it was excluded for.
                    if (totals.includes(isMark)
                            && totals.columns.stream()
                                    .noneMatch(c -> roles.get(c) != RowLayout.Role.UNUSED
                                            && isMark.test(c)
                                            && row.isLeftOutAnyway(c))) {
                        throw new ExcludedRow(TotalMarks.TOTAL_ROW);
                    }
                    handler.add(row, state);
                }

                @Override
                public void enrol(InputRow row, S state) {
                    if (inner.needsEveryRow() && !totals.includes(marksOf(row))) {
                        handler.enrol(row, state);
                    }
                }

                private IntPredicate marksOf(InputRow row) {
                    return c -> !marks.of(c, row.cell(roles.get(c) == RowLayout.Role.UNUSED ? c + added : c))
                            .isEmpty();
                }
            };
        }

        @Override
        public R finish(Iterable<PartialAggregate<S>> parts, InputContext context) {
            return inner.finish(parts, context);
        }
    }
}
