package io.binrank.internal.aggregate.saved;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.LabelledCode;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.cell.ValueLabels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Turns one column's saved labels back into labelled codes, so that ordering, flags and codebooks treat them as they would the original records. */
final class SavedLabels {
    private final String column;
    private final Configuration hadoop;
    private final ValueLabels asked;
    private final List<LabelledCode> stored;
    private final Codes known;

    /** The labels that a codebook gave to any folder. */
    private final Codes shared;

    /** The shared codes that still have several labels after this run's codebook is applied. */
    private final Set<String> disputed;

    /** Labelled codes, by label and by code. Of several with the same key, the first wins. */
    private record Codes(Map<String, LabelledCode> byLabel, Map<String, LabelledCode> byCode) {
        static Codes of(Stream<LabelledCode> entries) {
            Codes codes = new Codes(new HashMap<>(), new HashMap<>());
            entries.forEach(entry -> {
                codes.byLabel.putIfAbsent(entry.label(), entry);
                codes.byCode.putIfAbsent(Labels.of(entry.code()), entry);
            });
            return codes;
        }

        Object ofCode(String text) {
            return Objects.requireNonNullElse(byCode.getOrDefault(text, byCode.get(Identifiers.of(text))), text);
        }
    }

    SavedLabels(List<SavedFolder> folders, String column, Selection selection, Configuration hadoop) {
        this.column = column;
        this.hadoop = hadoop;
        asked = selection.rules().labels().of(column);
        List<Manifest.ColumnLabels> saved = folders.stream()
                .map(folder -> folder.manifest().labelsOf(column))
                .distinct()
                .toList();
        stored = saved.stream().flatMap(own -> own.codes().stream()).distinct().toList();
        known = Codes.of(Stream.concat(asked.entries().stream(), stored.stream()));
        List<LabelledCode> given = saved.stream()
                .filter(Manifest.ColumnLabels::fromCodebook)
                .flatMap(own -> own.codes().stream())
                .toList();
        shared = Codes.of(given.stream());
        disputed = given.stream()
                .filter(entry ->
                        !Labels.of(relabel(entry)).equals(Labels.of(relabel(shared.ofCode(Labels.of(entry.code()))))))
                .map(entry -> Labels.of(entry.code()))
                .collect(Collectors.toSet());
    }

    /** The labelled codes of all folders. */
    Stream<LabelledCode> stored() {
        return stored.stream();
    }

    /** The cell that each of a folder's labels stands for. */
    Function<String, Object> cells(SavedFolder folder) {
        Codes own = codesOf(folder);
        Map<String, Object> cells = new HashMap<>();
        return saved -> cells.computeIfAbsent(saved, text -> {
            LabelledCode labelled = own.byLabel.get(text);
            return labelled == null || (folder.manifest().isOld() && isCode(folder, text))
                    ? sharedLabel(folder, text)
                    : labelled;
        });
    }

    private Object sharedLabel(SavedFolder folder, String text) {
        Object cell = shared.ofCode(text);
        if (cell instanceof LabelledCode entry && disputed.contains(Labels.of(entry.code()))) {
            throw InputException.of(
                    "%s has no label for the code %s of column %s, and the other folders label it in different ways. Give one {codebook} for all.",
                    folder.name(), text, Labels.quote(column));
        }
        return cell;
    }

    /** The cell that each of a folder's labels stands for, relabelled by this run's codebook. */
    Function<String, Object> relabelled(SavedFolder folder) {
        return cells(folder).andThen(this::relabel);
    }

    /** The cell that each of a folder's levels stands for. */
    Function<String, Object> levels(SavedFolder folder) {
        Binning binning = folder.value(column).binning();
        if (binning instanceof Binning.AtCuts) {
            checkCutAlike(folder);
            return text -> text;
        }
        Function<String, Object> cells = cells(folder);
        if (binning instanceof Binning.Named) {
            return cells;
        }
        if (known.byCode.isEmpty()) {
            return text -> text;
        }
        // Among plain numbers, a labelled value was saved as its code.
        Codes own = Codes.of(
                Stream.concat(folder.manifest().labelsOf(column).codes().stream(), shared.byCode.values().stream()));
        return text -> NumberStyle.POINT.parse(text) == null ? cells.apply(text) : own.ofCode(text);
    }

    private Codes codesOf(SavedFolder folder) {
        return folder.manifest().isOld() ? known : Codes.of(folder.manifest().labelsOf(column).codes().stream());
    }

    private Object relabel(Object cell) {
        return requireNonNull(asked.applyToAny(cell));
    }

    /** Whether a text in an old folder is meant as a code, though it is also the label of another code. */
    private boolean isCode(SavedFolder folder, String text) {
        return !Labels.of(relabel(shared.ofCode(text))).equals(text)
                && !folder.options(hadoop)
                        .orElseThrow(() -> InputException.of(
                                "%s in column %s is both a code and a label, and %s does not say which it holds. Count it again, or read it without {codebook}.",
                                Labels.quote(text), Labels.quote(column), folder.name()))
                        .contains("codebook");
    }

    /** Fails if a band or non-detect label is given to codes that were already cut without it, since such a label decides the level. */
    private void checkCutAlike(SavedFolder folder) {
        List<LabelledCode> own = folder.manifest().labelsOf(column).codes();
        Stream.concat(asked.entries().stream(), shared.byCode.values().stream())
                .filter(entry -> entry.isBandWithoutItsCode() || IntervalLabel.isOffScale(entry.label()))
                .filter(entry -> !own.contains(entry))
                .findFirst()
                .filter(entry -> !folder.manifest().isOld()
                        || folder.options(hadoop)
                                .filter(keys -> !keys.contains("codebook"))
                                .isPresent())
                .ifPresent(entry -> {
                    throw InputException.of(
                            "%s was cut without the label %s for the code %s of column %s, and {cuts} go by such labels. Count it again with {codebook}.",
                            folder.name(), Labels.quote(entry.label()), Labels.of(entry.code()), Labels.quote(column));
                });
    }
}
