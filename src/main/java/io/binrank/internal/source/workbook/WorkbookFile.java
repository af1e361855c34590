package io.binrank.internal.source.workbook;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.source.RowReader;
import io.binrank.internal.source.file.InputFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;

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

    /** The parts whose size is checked, and so the only ones that are read. */
    static final String XML_PARTS = "(?s).*\\.(xml|rels)";

    private final ZipFile zip;
    private final WorkbookParts parts;

    private WorkbookFile(ZipFile zip, InputFile file) throws IOException {
        this.zip = zip;
        parts = new WorkbookParts(zip, mainPart(zip, file));
    }

    private static String mainPart(ZipFile zip, InputFile file) {
        return zip.stream()
                .map(ZipEntry::getName)
                .filter(name -> name.matches("(.*/)?workbook\\d*\\.xml"))
                .findFirst()
                .orElseThrow(() -> zip.getEntry("xl/workbook.bin") != null
                        ? InputException.of(
                                "%s is a binary workbook (.xlsb), which binrank does not read. Save it as .xlsx.",
                                file.name())
                        : InputException.of(
                                "%s is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx.",
                                file.name()));
    }

    /** Opens the file. One of unchecked size is first refused if it unpacks past the limits, as a zip bomb does. */
    static WorkbookFile open(InputFile file, Configuration hadoop, Size size) throws IOException {
        if (file.length() > MOST_BYTES) {
            throw tooLarge(file);
        }
        Path copy = Files.createTempFile("binrank", ".xlsx");
        ZipFile zip = null;
        try (InputStream stored = file.open(hadoop, 0)) {
            Files.copy(stored, copy, StandardCopyOption.REPLACE_EXISTING);
            zip = new ZipFile(copy.toFile(), ZipFile.OPEN_READ | ZipFile.OPEN_DELETE);
            if (size == Size.UNCHECKED) {
                checkSize(zip, file);
            }
            return new WorkbookFile(zip, file);
        } catch (IOException | RuntimeException e) {
            IOUtils.closeQuietly(zip);
            Files.deleteIfExists(copy);
            throw e;
        }
    }

    /** Fails if the workbook unpacks past the limits. The sizes that a zip declares may be false, so its parts are also unpacked and measured. */
    private static void checkSize(ZipFile zip, InputFile file) throws IOException {
        mainPart(zip, file);
        if (zip.stream().mapToDouble(part -> (double) part.getSize()).sum() > MOST_BYTES) {
            throw tooLarge(file);
        }
        long total = 0;
        for (ZipEntry part : Collections.list(zip.entries())) {
            if (part.getName().matches(XML_PARTS)) {
                long limit =
                        part.getName().contains("worksheets/") || part.getName().contains("pivotCache/")
                                ? MOST_BYTES - total
                                : Math.min(MOST_IN_MEMORY_BYTES, MOST_BYTES - total);
                try (InputStream stream = zip.getInputStream(part)) {
                    total += unpackedSize(stream, limit, part.getName().contains("worksheets/"), file);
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
        return List.copyOf(parts.sheets.keySet());
    }

    /** The rows of a sheet. Closing them closes this file. */
    RowReader rows(String sheet) throws IOException {
        return new SheetRows(parts, requireNonNull(parts.sheets.get(sheet)), this);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
