package io.binrank.internal.source.workbook;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.RowReader;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.SourceTables;
import io.binrank.internal.source.cell.Header;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.layout.HeaderDetector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Finds the table in an Excel workbook. */
@Internal
public final class Workbook {
    private record SheetSample(String name, List<String[]> rows) {}

    private Workbook() {}

    /** The table of the sheet that is named, or else of the only one that has the requested header. */
    public static Optional<SourceTable> open(
            InputFile file, Configuration hadoop, ReadOptions options, HeaderDetector detector) throws IOException {
        try (WorkbookFile workbook = WorkbookFile.open(file, hadoop, WorkbookFile.Size.UNCHECKED)) {
            List<String> names = workbook.sheets();
            List<SheetSample> filled = filledSheets(
                    workbook, options.sheet() == null ? names : List.of(named(options.sheet(), names, file)));
            List<SheetSample> fitting = filled.stream()
                    .filter(sheet -> detector.find(sheet.rows, file).isPresent())
                    .toList();
            if (fitting.size() > 1 || (fitting.isEmpty() && filled.size() != 1)) {
                throw InputException.of(
                        "%s of %s has the table that is asked for. Its sheets are %s. Pick one with {sheet}.",
                        fitting.isEmpty() ? "No sheet" : "More than one sheet", file.name(), Labels.quoteAll(names));
            }
            SheetSample sheet = (fitting.isEmpty() ? filled : fitting).get(0);
            List<Message> notes = names.size() > 1 && options.sheet() == null
                    ? List.of(Message.notice("layout-sheet-chosen", "sheet %s", Labels.quote(sheet.name)))
                    : List.of();
            return Optional.of(SourceTables.ofSample(file, options, detector, opener(sheet.name), sheet.rows, notes));
        }
    }

    /** All rows of a workbook in which exactly one sheet is filled. */
    public static RowReader onlySheet(InputFile file, Configuration hadoop) throws IOException {
        try (WorkbookFile workbook = WorkbookFile.open(file, hadoop, WorkbookFile.Size.UNCHECKED)) {
            List<SheetSample> filled = filledSheets(workbook, workbook.sheets());
            if (filled.size() != 1) {
                throw InputException.of(
                        "%s has %d filled sheets. Give a workbook with one.", file.name(), filled.size());
            }
            return opener(filled.get(0).name).open(file, hadoop, ReadOptions.DETECT);
        }
    }

    private static List<SheetSample> filledSheets(WorkbookFile workbook, List<String> names) throws IOException {
        List<SheetSample> filled = new ArrayList<>();
        for (String name : names) {
            List<String[]> rows = workbook.rows(name).sample();
            if (rows.stream().flatMap(Arrays::stream).anyMatch(cell -> !cell.isEmpty())) {
                filled.add(new SheetSample(name, rows));
            }
        }
        return filled;
    }

    private static RowReader.Opener opener(String sheet) {
        return (file, hadoop, options) ->
                WorkbookFile.open(file, hadoop, WorkbookFile.Size.CHECKED).rows(sheet);
    }

    private static String named(String wanted, List<String> names, InputFile file) {
        Optional<String> spelt = new Header(file.name(), names).spelling(wanted);
        if (spelt.isPresent()) {
            return spelt.get();
        }
        if (wanted.matches("[1-9]\\d{0,3}") && Integer.parseInt(wanted) <= names.size()) {
            return names.get(Integer.parseInt(wanted) - 1);
        }
        throw InputException.of(
                "There is no sheet %s in %s. Its sheets are %s.",
                Labels.quote(wanted), file.name(), Labels.quoteAll(names));
    }
}
