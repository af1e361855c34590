package io.binrank.internal.source.columnar;

import io.binrank.InputException;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.batch.CellColumn;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.text.Decoder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What Parquet's row groups and ORC's stripes have in common: a split is a run of them, and a filter may rule one out. */
final class RowGroups {
    /** Makes the split of the groups {@code from..to}. */
    @FunctionalInterface
    interface SplitFactory {
        InputSplit of(int from, int to);
    }

    /** What is known of one column in one group, without reading its rows. */
    @FunctionalInterface
    interface Summary {
        /** Cells among which are all of the column's, if that is known. The column is a scratch one of the same rule. */
        Optional<List<@Nullable Object>> possibleCells(int fileColumn, CellColumn scratch) throws IOException;
    }

    private RowGroups() {}

    /** Runs of groups of about so many bytes. There is one even if the file has no group. */
    static List<InputSplit> splits(long[] sizes, long bytes, SplitFactory factory) {
        List<InputSplit> splits = new ArrayList<>();
        int from = 0;
        long filled = 0;
        for (int group = 0; group < sizes.length - 1; group++) {
            filled += sizes[group];
            if (filled >= bytes) {
                splits.add(factory.of(from, group + 1));
                from = group + 1;
                filled = 0;
            }
        }
        splits.add(factory.of(from, sizes.length));
        return splits;
    }

    /** Whether the filter drops every row of a group. Any column may hold empty cells, NaN or missing-value codes. */
    static boolean isRuledOut(Projection projection, Summary summary) throws IOException {
        for (int position : projection.storedPositions()) {
            Optional<Predicate<@Nullable Object>> mayPass =
                    projection.request().pruner().mayPass(position).filter(test -> !test.test(null));
            if (mayPass.isPresent()
                    && summary.possibleCells(
                                    projection.columns()[position], new CellColumn(projection, position, decoder()))
                            .filter(cells -> cells.stream().noneMatch(mayPass.get()))
                            .isPresent()) {
                return true;
            }
        }
        return false;
    }

    static Decoder decoder() {
        return new Decoder(StandardCharsets.UTF_8, false);
    }

    /** The error for a wanted column that holds neither numbers nor labels. */
    static InputException unusable(InputFile file, String column, String type) {
        return InputException.of(
                "Column %s of %s has the type %s, not a number or a label. Select a part of it with {sql}.",
                Labels.quote(column), file.name(), type);
    }
}
