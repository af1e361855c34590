package io.binrank.internal.source.binary;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.HeaderDetector;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.apache.hadoop.conf.Configuration;

/** Finds the table in an Excel workbook. */
@Internal
public final class Workbook {
    private record Candidate(String name, List<String[]> rows, OptionalInt header) {}

    private Workbook() {}

    /** The sheet that is named, or else the only one that has the wanted header. */
    public static SourceTable open(InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector sought)
            throws IOException {
        List<Candidate> candidates = new ArrayList<>();
        List<String> names;
        try (WorkbookFile workbook = WorkbookFile.open(file, hadoop, true)) {
            names = workbook.sheets();
            for (String name : options.sheet() == null ? names : List.of(named(options.sheet(), names, file))) {
                List<String[]> rows = GridSplit.sample(workbook.rows(name));
                if (rows.stream().flatMap(Arrays::stream).anyMatch(cell -> !cell.isEmpty())) {
                    candidates.add(new Candidate(name, rows, sought.header(rows, file)));
                }
            }
        }
        List<Candidate> fitting =
                candidates.stream().filter(sheet -> sheet.header.isPresent()).toList();
        if (fitting.size() > 1 || (fitting.isEmpty() && candidates.size() != 1)) {
            throw InputException.of(
                    "%s of %s has the table that is asked for. Its sheets are %s. Pick one with {sheet}.",
                    fitting.isEmpty() ? "No sheet" : "More than one sheet", file.name(), Labels.list(names));
        }
        Candidate sheet = (fitting.isEmpty() ? candidates : fitting).get(0);
        int at = sheet.header.orElseGet(() -> HeaderDetector.likeliestHeader(sheet.rows));
        List<String> columns = List.of(sheet.rows.get(at));
        List<String[]> sample = sheet.rows.subList(at + 1, sheet.rows.size());
        List<Message> detected = new ArrayList<>();
        if (names.size() > 1 && options.sheet() == null) {
            detected.add(Message.of("sheet %s", Labels.quote(sheet.name)));
        }
        if (at > 0) {
            detected.add(HeaderDetector.skipped(at));
        }
        NumberStyle style = options.decimal() != null ? options.decimal() : textStyle(sought, file, columns, sample);
        GridSplit piece = piece(file, sheet.name, at + 1);
        return new SourceTable(file, columns, style, sample, detected, bytes -> List.of(piece));
    }

    /** Numeric cells say nothing of how the numbers in text cells are written, so a point is never taken as proven. */
    private static NumberStyle textStyle(
            HeaderDetector sought, InputFile file, List<String> columns, List<String[]> sample) {
        NumberStyle style = sought.style(new Header(file.name(), columns), sample, '\t');
        boolean commas = sample.stream()
                .flatMap(Arrays::stream)
                .anyMatch(cell -> NumberStyle.shownBy(cell) == NumberStyle.COMMA);
        return style == NumberStyle.POINT && commas ? NumberStyle.PLAIN : style;
    }

    private static GridSplit piece(InputFile file, String sheet, int skipped) {
        return new GridSplit(hadoop -> WorkbookFile.open(file, hadoop, false).rows(sheet), skipped, true);
    }

    private static String named(String wanted, List<String> names, InputFile file) {
        Header sheets = new Header(file.name(), names);
        if (sheets.has(wanted)) {
            return names.get(sheets.indexOf(wanted));
        }
        if (wanted.matches("[1-9]\\d{0,3}") && Integer.parseInt(wanted) <= names.size()) {
            return names.get(Integer.parseInt(wanted) - 1);
        }
        throw InputException.of(
                "There is no sheet %s in %s. Its sheets are %s.",
                Labels.quote(wanted), file.name(), Labels.list(names));
    }
}
