package io.binrank.internal.source.binary;

import com.epam.parso.Column;
import com.epam.parso.SasFileProperties;
import com.epam.parso.impl.SasFileReaderImpl;
import io.binrank.Internal;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.SourceTable;
import io.binrank.internal.source.cell.NumberStyle;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Opens SAS data sets and transport files. */
@Internal
public final class SasFile {
    /** A grid that knows its columns. */
    interface DataSet extends Grid {
        List<String> names();
    }

    private SasFile() {}

    /** The data set in the file. */
    public static SourceTable open(InputFile file, FileFormat format, Configuration hadoop, ReadOptions options)
            throws IOException {
        String encoding = options.encoding();
        GridSplit piece = new GridSplit(conf -> dataSet(file, format, conf, encoding), 0, false);
        try (DataSet data = dataSet(file, format, hadoop, encoding)) {
            NumberStyle style = options.decimal() != null ? options.decimal() : NumberStyle.PLAIN;
            return new SourceTable(
                    file, data.names(), style, GridSplit.sample(data), List.of(), bytes -> List.of(piece));
        }
    }

    private static DataSet dataSet(InputFile file, FileFormat format, Configuration hadoop, @Nullable String encoding)
            throws IOException {
        InputStream stream = new BufferedInputStream(file.content(hadoop), 1 << 16);
        try {
            return format == FileFormat.XPORT
                    ? new Xport(stream, encoding)
                    : new Sas7bdat(SasHeader.mended(stream), encoding);
        } catch (IOException | RuntimeException e) {
            stream.close();
            throw e;
        }
    }

    /** Parso logs a damaged file and reads on, so its rows are counted against what the header promises. */
    private static final class Sas7bdat implements DataSet {
        private final InputStream stream;
        private final SasFileReaderImpl reader;
        private long rowsLeft;

        Sas7bdat(InputStream stream, @Nullable String encoding) throws IOException {
            this.stream = stream;
            reader = encoding == null ? new SasFileReaderImpl(stream) : new SasFileReaderImpl(stream, encoding);
            SasFileProperties properties = reader.getSasFileProperties();
            rowsLeft = properties.getRowCount() - properties.getDeletedRowCount();
            if (reader.getColumns().isEmpty()) {
                throw new IOException("its header is damaged or cut off");
            }
        }

        @Override
        public List<String> names() {
            return reader.getColumns().stream().map(Column::getName).toList();
        }

        @Override
        public @Nullable Object @Nullable [] next() throws IOException {
            if (rowsLeft == 0) {
                return null;
            }
            // A deleted row comes as null too.
            Object[] row = reader.readNext();
            for (long left = reader.getSasFileProperties().getDeletedRowCount(); row == null && left > 0; left--) {
                row = reader.readNext();
            }
            if (row == null) {
                throw new EOFException();
            }
            rowsLeft--;
            return Arrays.stream(row).map(Sas7bdat::value).toArray();
        }

        private static @Nullable Object value(@Nullable Object cell) {
            if (cell instanceof Date date) {
                return date.toInstant().atOffset(ZoneOffset.UTC).toString().replaceFirst("(T00:00)?Z$", "");
            }
            return cell instanceof Number number ? (Object) number.doubleValue() : cell;
        }

        @Override
        public void close() throws IOException {
            stream.close();
        }
    }
}
