package io.binrank.internal.job.sample;

import io.binrank.internal.Lists;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.job.Source;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Identifiers;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.MissingCodes;
import io.binrank.internal.source.cell.Spellings;
import io.binrank.internal.source.filter.Tokens;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Warns when an unused column looks like a person's identifier and repeats, so that the records may not be independent. It reads a sample, and
 * only if some column has such a name.
 */
final class RepeatedPersons {
    private static final Pattern FRACTION = Pattern.compile("-?\\d*[.,]\\d+");

    private static final int FEWEST_ROWS = 1 << 13;
    private static final int MOST_ROWS = 1 << 17;

    /** A column with no more values than this, such as a year or a visit, may be what a filter picks one record of each person by. */
    private static final int FEW_VALUES = 30;

    private RepeatedPersons() {}

    /** At most one warning on the files of a source. */
    static List<Message> warnings(Sampler sampler, Source source, Selection selection) {
        if (sampler.bytes() == 0
                || !(source.origin() instanceof Source.Paths)
                || source.preparation().onePer() != null
                || selection.design().cluster() != null
                || selection.rules().count() != null) {
            return List.of();
        }
        Header used =
                new Header("", selection.design().after(selection.layout()).names());
        return sampler.header().names().stream()
                .filter(name ->
                        Spellings.NAME_OF_PERSON.matches(Header.looseForm(name).replaceAll("[-#]", ""))
                                && !used.has(name))
                .limit(3)
                .filter(name -> repeats(name, sampler, source, selection))
                .limit(1)
                .map(name -> Message.name(Labels.of(name)))
                .map(name -> Message.notice(
                        "sample-persons-repeat",
                        "Column '%s' seems to identify people, and some have several records. If so, they count several times, and p-values and intervals may be far too small. "
                                + "Keep one record of each with {one-per=%s} and {keep}, or in compare, describe or regress allow for the repeats with {cluster=%s}.",
                        name,
                        name,
                        name))
                .toList();
    }

    private static boolean repeats(String name, Sampler sampler, Source source, Selection selection) {
        List<String> apart = Lists.concat(List.of(name), sampler.header().among(selection.by()));
        List<String> filtered = sampler.header().among(Tokens.namesIn(Objects.toString(source.where(), "")));
        // If each person has two of N records, a sample of n has n^2 / 2N pairs. With ten bytes a row, this many rows
        // have about 30.
        int rows = (int) Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, 8 * Math.sqrt(sampler.bytes() / 10.0)));
        List<List<String>> sample = sampler.read(Lists.concat(apart, filtered), null, rows, Sampler.PLACES).stream()
                .map(row -> row.cells().stream().map(Identifiers::of).toList())
                .toList();
        Set<String> distinct = new HashSet<>(2 * sample.size());
        sample.forEach(row -> distinct.add(row.get(0)));
        if (distinct.size() == sample.size()) {
            return false;
        }
        MissingCodes.OfColumn missing = selection.rules().missing().of(name);
        List<List<String>> named = sample.stream()
                .filter(row -> !row.get(0).isEmpty() && !missing.hasLabel(row.get(0)))
                .toList();
        List<String> ids = named.stream().map(row -> row.get(0)).toList();
        String[] keys = ids.toArray(String[]::new);
        for (int c = 1; c < apart.size() + filtered.size(); c++) {
            int column = c;
            if (c < apart.size()
                    || counts(named.stream().map(row -> row.get(column))).count() <= FEW_VALUES) {
                Arrays.setAll(keys, i -> keys[i] + "\0" + named.get(i).get(column));
            }
        }
        return counts(Stream.of(keys)).filter(count -> count > 1).count() >= 3 && identifies(ids);
    }

    /** Whether values are identifiers, and not measurements or categories such as the order of birth. The commonest may stand for "unknown". */
    private static boolean identifies(List<String> values) {
        long[] counts = counts(values.stream()).sorted().toArray();
        return counts.length >= 10
                && counts[counts.length - 2] <= values.size() / 10
                && values.stream().limit(100).noneMatch(FRACTION.asMatchPredicate());
    }

    private static LongStream counts(Stream<?> items) {
        return items.collect(Collectors.groupingBy(item -> item, Collectors.counting())).values().stream()
                .mapToLong(Long::longValue);
    }
}
