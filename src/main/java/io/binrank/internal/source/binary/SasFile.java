package io.binrank.internal.source.binary;

import com.epam.parso.Column;
import com.epam.parso.SasFileProperties;
import com.epam.parso.impl.SasFileReaderImpl;
import io.binrank.Internal;
import io.binrank.internal.source.FileFormat;
import io.binrank.internal.source.InputFile;
import io.binrank.internal.source.InputSplit;
import io.binrank.internal.source.ReadOptions;
import io.binrank.internal.source.RowReader;
import io.binrank.internal.source.SequentialSplit;
import io.binrank.internal.source.SourceTable;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Opens SAS data sets and transport files. */
@Internal
public final class SasFile {
    /** The reader of data sets. */
    public static final FileFormat.Reader SAS7BDAT =
            reader((stream, encoding) -> new Sas7bdat(SasHeader.patched(stream), encoding));

    /** The reader of transport files. */
    public static final FileFormat.Reader XPORT = reader(Xport::new);

    /** Rows whose column names are metadata, and not a row. */
    interface DataSet extends RowReader {
        List<String> names();
    }

    private interface Parser extends Serializable {
        DataSet parse(InputStream stream, @Nullable String encoding) throws IOException;
    }

    private SasFile() {}

    private static FileFormat.Reader reader(Parser parser) {
        RowReader.Opener opener = (file, hadoop, options) -> open(parser, file, hadoop, options);
        return (file, hadoop, options, detector) -> {
            InputSplit split = new SequentialSplit(file, options, opener, 0, SequentialSplit.Content.RECORDS);
            try (DataSet data = open(parser, file, hadoop, options)) {

                return Optional.of(new SourceTable(
                        file, data.names(), options.decimalOrPoint(), List.of(), bytes -> List.of(split)));
            }
        };
    }

    private static DataSet open(Parser parser, InputFile file, Configuration hadoop, ReadOptions options)
            throws IOException {
        InputStream stream = new BufferedInputStream(file.content(hadoop), 1 << 16);
        try {
            return parser.parse(stream, options.encoding());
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
