package io.binrank.internal.source;

import io.binrank.InputException;
import io.binrank.internal.source.file.InputFile;
import java.util.List;
import java.util.regex.Pattern;

/** The formats that binrank knows by their first bytes, after any compression, but does not read. */
final class ForeignFormats {
    private static final String EXPORT = "Export its table as CSV or Parquet.";
    private static final String UNPACK = "Unpack it first.";

    private record Foreign(String name, Pattern magic, String remedy) {
        Foreign(String name, String magic, String remedy) {
            this(name, Pattern.compile(magic, Pattern.DOTALL), remedy);
        }
    }

    private static final List<Foreign> ALL = List.of(
            new Foreign(
                    "an old .xls workbook, or one with a password",
                    "\\xd0\\xcf\\x11\\xe0|\\x09[\\x00\\x02\\x04\\x08][\\x04\\x06\\x08\\x10]\\x00",
                    "Save it as .xlsx without one."),
            new Foreign("an OpenDocument file (.ods)", "PK\\x03\\x04.{26}mimetype", "Save it as .xlsx or CSV."),
            new Foreign(
                    "an R object (.rds)",
                    "[XB]\\n\\x00*[\\x02\\x03]\\x00|A\\n[23]\\n\\d+\\n\\d+\\n",
                    "In R, save it with write.csv or haven::write_sav."),
            new Foreign(
                    "an R workspace (.RData)",
                    "RD[XAB][23]\\n",
                    "In R, save its table with write.csv or haven::write_sav."),
            new Foreign("an Arrow or Feather file", "ARROW1\\x00|FEA1\\x00", EXPORT),
            new Foreign("an Avro file", "Obj\\x01", "Give Spark its Avro jar, and add {input-format=avro}."),
            new Foreign("an SQLite database", "SQLite format 3\\x00", "Export its table, or use {input-format=jdbc}."),
            new Foreign("a DuckDB database", ".{8}DUCK.\\x00", EXPORT),
            new Foreign("an Access database", "\\x00\\x01\\x00\\x00Standard (Jet|ACE)", EXPORT),
            new Foreign(
                    "a dBase file (.dbf)",
                    "[\\x03\\x30\\x83\\x8b\\xf5].[\\x01-\\x0c][\\x01-\\x1f].{8}\\x00\\x00",
                    EXPORT),
            new Foreign("an HDF5 or NetCDF file", "\\x89HDF|CDF[\\x01\\x02\\x05]", EXPORT),
            new Foreign("a MATLAB file", "MATLAB \\d\\.\\d MAT-file", EXPORT),
            new Foreign("a Python pickle", "\\x80[\\x02-\\x05]", EXPORT),
            new Foreign("a NumPy array", "\\x93NUMPY", EXPORT),
            new Foreign("an SPSS portable file (.por)", ".{0,200}ASCII SPSS PORT FILE", "Save it as .sav."),
            new Foreign("an SPSS file with a password", "\\x1c\\x00{7}ENCRYPTED", "Save it without one."),
            new Foreign("a SAS catalog (.sas7bcat)", "\\x00{12}\\xc2\\xea\\x81\\x63", "Name the data set instead."),
            new Foreign(
                    "a SAS CPORT file",
                    "\\*\\*COMPRESSED\\*\\* ",
                    "Import it with PROC CIMPORT, and name the data set."),
            new Foreign("a PDF document", "%PDF-\\d", "Copy its table into a workbook."),
            new Foreign("an image", "\\x89PNG|\\xff\\xd8\\xff|GIF8[79]a", "Type its table into a workbook."),
            new Foreign(
                    "an HTML or XML document",
                    "(\\xef\\xbb\\xbf)?\\s*<(?i:\\?xml|!doctype html|html|table)\\b",
                    "Open it in a spreadsheet, and save it as .xlsx or CSV."),
            new Foreign("a 7-Zip or RAR archive", "7z\\xbc\\xaf|Rar!\\x1a", UNPACK),
            new Foreign("a tar archive", ".{257}ustar[\\x00 ].{0,2}\\x00", UNPACK));

    private ForeignFormats() {}

    /** Refuses a file that starts with these bytes, one to a character, if they are those of such a format. */
    static void refuse(InputFile file, String head) {
        for (Foreign format : ALL) {
            if (format.magic.matcher(head).lookingAt()) {
                throw InputException.of(
                        "%s is %s, which binrank does not read. " + format.remedy, file.name(), format.name);
            }
        }
    }
}
