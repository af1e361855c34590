package io.binrank.internal.source.binary;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.RowReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.hadoop.conf.Configuration;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** An open .xlsx file. It works on a temporary local copy, since a zip archive is read from its end. */
final class WorkbookFile implements Closeable {
    /** Whether an earlier opening has shown that the file unpacks within the limits. */
    enum Size {
        UNCHECKED,
        CHECKED
    }

    private static final long MOST_BYTES = 1L << 30;

    /** Everything but the worksheets is held in memory while reading. */
    private static final long MOST_IN_MEMORY_BYTES = 64L << 20;

    /** Excel shows and compares 15 digits, so what it shows on a cut is on the cut. */
    private static final MathContext SHOWN_DIGITS = new MathContext(15);

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|\\\\.|(?i)general");
    private static final Pattern DATE_CODES = Pattern.compile("(?i)[dmy]");

    private final Path copy;
    private final ReadableWorkbook workbook;

    private WorkbookFile(Path copy) throws IOException {
        this.copy = copy;
        workbook = new ReadableWorkbook(copy.toFile(), new ReadingOptions(true, true));
    }

    /** Opens the file. One of unchecked size is first refused if it unpacks past the limits, as a zip bomb does. */
    static WorkbookFile open(InputFile file, Configuration hadoop, Size size) throws IOException {
        if (file.length() > MOST_BYTES) {
            throw tooLarge(file);
        }
        Path copy = Files.createTempFile("binrank", ".xlsx");
        try (InputStream stored = file.open(hadoop, 0)) {
            Files.copy(stored, copy, StandardCopyOption.REPLACE_EXISTING);
            if (size == Size.UNCHECKED) {
                checkSize(copy, file);
            }
            return new WorkbookFile(copy);
        } catch (IOException | RuntimeException e) {
            Files.deleteIfExists(copy);
            throw e;
        }
    }

    /** The sizes that an archive declares give a quick refusal, but may lie, so its parts are also unpacked and measured. */
    private static void checkSize(Path copy, InputFile file) throws IOException {
        try (ZipFile zip = new ZipFile(copy.toFile())) {
            if (zip.stream().noneMatch(part -> part.getName().endsWith("workbook.xml"))) {
                throw InputException.of(
                        "%s is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx.", file.name());
            }
            if (zip.stream().mapToDouble(part -> (double) part.getSize()).sum() > MOST_BYTES) {
                throw tooLarge(file);
            }
            long total = 0;
            for (ZipEntry part : Collections.list(zip.entries())) {
                if (part.getName().matches(".*\\.(xml|rels)")) {
                    long limit = part.getName().contains("worksheets/")
                                    || part.getName().contains("pivotCache/")
                            ? MOST_BYTES - total
                            : Math.min(MOST_IN_MEMORY_BYTES, MOST_BYTES - total);
                    try (InputStream stream = zip.getInputStream(part)) {
                        total += unpackedSize(stream, limit, part.getName().contains("worksheets/"), file);
                    }
                }
            }
        }
    }

    /** The unpacked size of one part, which is refused if it, a cell or a row is too long. */
    private static long unpackedSize(InputStream xml, long limit, boolean hasRows, InputFile file) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        long lastTag = 0;
        long lastRow = 0;
        int lastFourBytes = 0;
        for (int read = xml.read(buffer); read > 0; read = xml.read(buffer)) {
            for (int i = 0; i < read; i++) {
                lastFourBytes = lastFourBytes << 8 | (buffer[i] & 0xff);
                lastTag = buffer[i] == '<' ? size + i : lastTag;
                lastRow = lastFourBytes == ('r' << 24 | 'o' << 16 | 'w' << 8 | '>') ? size + i : lastRow;
            }
            size += read;
            if (size > limit
                    || size - lastTag > 2L * Limits.FIELD_BYTES
                    || (hasRows && size - lastRow > 4L * Limits.ROW_BYTES)) {
                throw tooLarge(file);
            }
        }
        return size;
    }

    private static InputException tooLarge(InputFile file) {
        return InputException.of(
                "%s unpacks past the limit for a workbook: 1 GB in all, 64 MB of shared text, 1 MB a cell. Save the "
                        + "sheet as CSV.",
                file.name());
    }

    List<String> sheets() {
        return workbook.getSheets().map(Sheet::getName).toList();
    }

    /** The rows of a sheet, with an empty one for each that the file leaves out. Closing them closes this file. */
    RowReader rows(String sheet) throws IOException {
        Iterator<Row> rows =
                workbook.findSheet(sheet).orElseThrow().openStream().iterator();
        return new RowReader() {
            private @Nullable Row ahead;
            private int number;

            @Override
            public @Nullable Object @Nullable [] next() {
                Row row = ahead != null ? ahead : rows.hasNext() ? rows.next() : null;
                if (row == null) {
                    return null;
                }
                ahead = row.getRowNum() > ++number ? row : null;
                return ahead != null
                        ? new Object[0]
                        : row.stream().map(WorkbookFile.this::value).toArray();
            }

            @Override
            public void close() throws IOException {
                WorkbookFile.this.close();
            }
        };
    }

    /** A date becomes text. Excel turns a typed 5-9 into one, and its serial number must not pass for a value. */
    private @Nullable Object value(@Nullable Cell cell) {
        if (cell == null || cell.getValue() == null) {
            return cell == null ? null : cell.getFormula() != null ? "=" + cell.getFormula() : cell.getRawValue();
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getValue().toString();
        }
        if (isDate(cell)) {
            return (workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
                    .plusDays(number.longValue())
                    .toString();
        }
        return number.round(SHOWN_DIGITS).doubleValue();
    }

    private static boolean isDate(Cell cell) {
        Integer id = cell.getDataFormatId();
        String format = cell.getDataFormatString();
        return (id != null && ((id >= 14 && id <= 17) || id == 22))
                || (format != null
                        && !format.contains(":")
                        && DATE_CODES
                                .matcher(LITERALS.matcher(format).replaceAll(""))
                                .find())
                || (format != null && format.contains("yy"));
    }

    @Override
    public void close() throws IOException {
        try {
            workbook.close();
        } finally {
            Files.deleteIfExists(copy);
        }
    }
}
