package io.binrank.internal.aggregate.saved;

import io.binrank.InputException;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.table.Interval;
import io.binrank.table.Cuts;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Decides whether the levels of several folders can be added up, and into which. */
final class SavedLevels {
    private SavedLevels() {}

    /** The binning of one value column: the one asked for, or if none is, the one that all folders share. */
    static Binning of(List<SavedFolder> folders, String value, Binning asked) {
        SavedFolder first = folders.get(0);
        // Levels that value labels gave are settled anew from the codes, since another folder may have other codes.
        boolean byCodes = folders.stream()
                .map(folder -> folder.value(value))
                .allMatch(own -> own.levels().isEmpty() || own.levelsAreLabels());
        Function<SavedFolder, Binning> binning =
                folder -> byCodes && folder.value(value).levelsAreLabels()
                        ? new Binning.Distinct()
                        : folder.value(value).binning();
        Binning saved = binning.apply(first);
        if (asked instanceof Binning.AtCuts at) {
            Cuts cuts = at.closedUnspecified() && saved instanceof Binning.AtCuts own
                    ? at.cuts().with(own.cuts().closed())
                    : at.cuts();
            folders.forEach(folder -> checkCoarser(folder, value, cuts));
            return new Binning.AtCuts(cuts);
        }
        for (SavedFolder other : folders) {
            Binning theirs = binning.apply(other);
            if (!theirs.equals(saved)
                    && !(asked instanceof Binning.Named
                            && theirs instanceof Binning.Named
                            && saved instanceof Binning.Named)) {
                throw InputException.of(
                        "The saved counts do not add up: %s has %s for %s, but %s has %s. Count both the same way, or give {cuts} that both have.",
                        first.name(), describe(saved), Labels.quote(value), other.name(), describe(theirs));
            }
        }
        return asked instanceof Binning.Distinct ? saved : asked;
    }

    private static void checkCoarser(SavedFolder folder, String value, Cuts cuts) {
        if (folder.value(value).binning() instanceof Binning.AtCuts saved
                && saved.cuts().intervals().stream()
                        .anyMatch(level -> cuts.levelOf(level).isEmpty())) {
            throw InputException.of(
                    "%s was counted with %s, and a saved interval cannot be split. Choose {cuts} among those, closed on the same side.",
                    folder.name(), describe(saved));
        }
    }

    private static String describe(Binning binning) {
        if (binning instanceof Binning.AtCuts at) {
            return "the cuts "
                    + Arrays.stream(at.cuts().points())
                            .limit(30)
                            .mapToObj(Interval::number)
                            .collect(Collectors.joining(","))
                    + " (closed " + at.cuts().closed().name().toLowerCase(Locale.ROOT) + ")";
        }
        return binning instanceof Binning.Named named ? "the levels " + Labels.quoteAll(named.levels()) : "no cuts";
    }
}
