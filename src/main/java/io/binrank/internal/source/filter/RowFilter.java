package io.binrank.internal.source.filter;

import io.binrank.Internal;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link Condition} that is ready for rows: it knows the kinds of its columns, and what counts as missing. */
@Internal
public final class RowFilter implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Condition condition;
    private final FilterCells cells;
    private final List<ColumnKind> kinds;
    private final Set<String> quotedTexts;

    /** A filter whose columns have these kinds, which must cover the columns of {@link #needingKinds}. */
    public RowFilter(Condition condition, FilterCells cells, Map<String, ColumnKind> kinds) {
        this.condition = condition;
        this.cells = cells;
        this.kinds = IntStream.range(0, condition.columns().size())
                .mapToObj(c -> condition.takesAsNumbers(c)
                        ? ColumnKind.NUMBER
                        : kinds.getOrDefault(condition.columns().get(c), ColumnKind.TEXT))
                .toList();
        quotedTexts = condition.quotedTexts();
    }

    /** The columns whose kind matters to a condition. */
    public static List<String> needingKinds(Condition condition) {
        return IntStream.range(0, condition.columns().size())
                .filter(c -> !condition.takesAsNumbers(c))
                .mapToObj(condition.columns()::get)
                .toList();
    }

    /** The names of its columns. */
    public List<String> columns() {
        return condition.columns();
    }

    /** A request for some cells, and after them those of this filter. */
    public ScanRequest after(ScanRequest request) {
        int first = request.columns().size();
        return request.plus(
                columns(),
                IntStream.range(0, columns().size()).mapToObj(condition::ruleOf).toList(),
                position -> position < first ? Optional.empty() : mayPass(position - first));
    }

    /** A test of one column's cell that is false only if every row with that cell is dropped; empty if the condition gives no such test. */
    public Optional<Predicate<@Nullable Object>> mayPass(int column) {
        return condition.partOn(column).map(part -> cell -> {
            boolean[] noted = {false};
            try {
                return Boolean.TRUE.equals(part.test(new Row(
                                cells,
                                unused -> cell,
                                ambiguity -> noted[0] |= ambiguity.kind() == Ambiguity.Kind.KEPT_APART
                                        || ambiguity.kind() == Ambiguity.Kind.ORDERED
                                        || ambiguity.kind() == Ambiguity.Kind.LABEL)))
                        || noted[0];
            } catch (Incomparable e) {
                return true;
            }
        });
    }

    /**
     * Whether a row meets the condition.
     *
     * @param row gives the cell of each of {@link #columns}, in a file of this style
     * @throws Incomparable if the outcome depends on a cell that cannot be used
     */
    public boolean passes(IntFunction<@Nullable Object> row, NumberStyle style, Consumer<Ambiguity> ambiguities)
            throws Incomparable {
        return Boolean.TRUE.equals(condition.root().test(new Row(cells.in(style), row, ambiguities)));
    }

    private final class Row implements Expression.Row {
        private final FilterCells rules;
        private final IntFunction<@Nullable Object> stored;
        private final Consumer<Ambiguity> ambiguities;
        private int lastColumn = -1;
        private @Nullable Operand last;

        Row(FilterCells rules, IntFunction<@Nullable Object> stored, Consumer<Ambiguity> ambiguities) {
            this.rules = rules;
            this.stored = stored;
            this.ambiguities = ambiguities;
        }

        @Override
        public @Nullable Object stored(int column) {
            return stored.apply(column);
        }

        /** The last cell is remembered, since IN asks for it once for each member. */
        @Override
        public @Nullable Operand cell(int column) {
            if (column != lastColumn) {
                lastColumn = column;
                last = parse(column);
            }
            return last;
        }

        private @Nullable Operand parse(int column) {
            Operand.Cell cell = rules.operand(columns().get(column), kinds.get(column), stored(column));
            if (cell != null
                    && cell.stored() instanceof String text
                    && Labels.meansMissing(text)
                    && !quotedTexts.contains(text)) {
                boolean missing = cell.kind().hasMissingWords();
                note(new Ambiguity(missing ? Ambiguity.Kind.NULL : Ambiguity.Kind.LABEL, cell.column(), "", text));
                return missing ? null : cell;
            }
            if (cell != null
                    && cell.number() == null
                    && cell.kind().isNumeric()
                    && !Labels.meansMissing(cell.written())) {
                note(new Ambiguity(Ambiguity.Kind.WORDS, cell.column(), "", ""));
            }
            return cell;
        }

        @Override
        public ZoneId zone() {
            return condition.zone();
        }

        @Override
        public void note(Ambiguity ambiguity) {
            ambiguities.accept(ambiguity);
        }
    }
}
