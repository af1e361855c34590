package io.binrank.internal;

import io.binrank.InputException;
import io.binrank.Internal;

/** The sizes past which binrank refuses. Each keeps a run inside a 1 GB driver or inside exact arithmetic. */
@Internal
public final class Limits {
    /** Records in one table. Counts up to this limit, and their sums, are exact as doubles. */
    public static final long RECORDS = 1_000_000_000_000_000L;

    /** Groups in one analysis. */
    public static final int GROUPS = 2_000;

    /** Groups in a run that only describes or saves them. */
    public static final int DESCRIBED_GROUPS = 20_000;
    /** Rows of estimates in a run that describes its groups. */
    public static final int ESTIMATES = 1_500_000;
    /** Filled cells times replicate weights. This limit alone grows with the heap, and is about 9 million in 1 GB. */
    public static final long REPLICATE_SUMS = Runtime.getRuntime().maxMemory() / 110;
    /** Analyses in one run. */
    public static final int ANALYSES = 200_000;

    /** Levels of one table on the driver. */
    public static final int LEVELS = 200_000;

    /** Cells, empty ones included, in all the tables on the driver. */
    public static final int CELLS = 20_000_000;

    /** Cells that hold records, in all the tables on the driver. */
    public static final int FILLED_CELLS = 4_000_000;

    /** Bytes in one field of a text file. */
    public static final int FIELD_BYTES = 1 << 20;

    /** Bytes in one row of a text file. */
    public static final int ROW_BYTES = 16 << 20;

    /** Columns of a text file or a workbook. */
    public static final int COLUMNS = 250_000;

    /** Characters in the label of a group, level or stratum. */
    public static final int LABEL_CHARACTERS = 1_000;

    /** Value labels in one file. */
    public static final int VALUE_LABELS = 500_000;

    /** The greatest survey weight, and the inverse of the least above zero. */
    public static final double WEIGHT = 1e50;

    /** Groups in one analysis with a survey design. */
    public static final int SURVEY_GROUPS = 500;

    /** Different keys of a join in memory. Spark joins more. */
    public static final int JOIN_KEYS = 2_000_000;

    private Limits() {}

    /** Adds two numbers of records, refusing a sum past {@link #RECORDS}. */
    public static long addRecords(long a, long b) {
        if (a > RECORDS || b > RECORDS - a) {
            throw InputException.of("The counts add up to more than the limit of 10^15 records. "
                    + "Check that they are counts, and not sums or identifiers.");
        }
        return a + b;
    }
}
