package io.binrank.internal.source;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.binary.SasFile;
import io.binrank.internal.source.binary.Workbook;
import io.binrank.internal.source.text.TextFile;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** The catalogue of binrank's own readers. */
@Internal
public final class SourceTables {
    private SourceTables() {}

    /** The table in a file, or nothing if the file is empty. */
    public static Optional<SourceTable> open(
            InputFile file, FileFormat format, Configuration hadoop, ReadOptions options, HeaderDetector sought) {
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
