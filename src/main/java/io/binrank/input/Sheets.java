package io.binrank.input;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.input.binary.SasFile;
import io.binrank.input.binary.Workbook;
import io.binrank.input.file.Format;
import io.binrank.input.file.InputFile;
import io.binrank.input.file.ReadOptions;
import io.binrank.input.file.Sheet;
import io.binrank.input.file.Sought;
import io.binrank.input.text.TextFile;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** The catalogue of binrank's own readers. */
@Internal
public final class Sheets {
    private Sheets() {}

    /** The table in a file, or nothing if the file is empty. */
    public static Optional<Sheet> open(
            InputFile file, Format format, Configuration hadoop, ReadOptions options, Sought sought) {
        try {
            return switch (format) {
                case TEXT -> TextFile.open(file, hadoop, options, sought);
                case EXCEL -> Optional.of(Workbook.open(file, hadoop, options, sought));
                case SAS, XPORT -> Optional.of(SasFile.open(file, format, hadoop, options));
                case PARQUET, ORC, JSON -> throw new AssertionError(format + " is read by Spark");
            };
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The libraries report a damaged file by unchecked exceptions of any kind.
            throw file.unreadable(e);
        }
    }
}
