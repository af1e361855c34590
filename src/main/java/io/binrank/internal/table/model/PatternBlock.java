package io.binrank.internal.table.model;

import io.binrank.Internal;
import java.io.Serializable;

/** Some rows of a regression's table, in an order that depends on their content alone. A named cluster's rows are neighbours, and all in one block. */
@Internal
public final class PatternBlock implements Serializable {
    /** The {@link #amount} that counts a row's records. */
    public static final int RECORDS = 0;

    /** With a survey design, the amount that sums their weights. That of the squared weights follows, and then each replicate's. */
    public static final int WEIGHT = 1;

    /** The amount of the first replicate. */
    public static final int FIRST_REPLICATE = 3;

    private static final long serialVersionUID = 1L;

    /** For each row, its position among the {@link Outcomes}. */
    public final int[] outcomes;

    /** The numbers of the first row and then the positions of its factors' levels, followed by those of the next row. */
    public final double[] variables;

    /** The variables of a row. */
    public final int width;

    /** For each row, the position of its survey stratum; empty without a design. */
    public final int[] surveyStrata;

    /** For each row, a hash of its cluster's name; empty unless clusters are named. */
    public final long[] clusters;

    private final double[] amounts;
    private final int depth;

    /** A block of so many rows, which are yet to be filled. It has a survey design if a row has several amounts. */
    public PatternBlock(int size, int width, int depth, boolean clustered) {
        this.width = width;
        this.depth = depth;
        outcomes = new int[size];
        variables = new double[size * width];
        amounts = new double[size * depth];
        surveyStrata = new int[depth > 1 ? size : 0];
        clusters = new long[clustered ? size : 0];
    }

    /** The number of rows. */
    public int size() {
        return outcomes.length;
    }

    /** The records of a row, or one of its sums of weights. */
    public double amount(int row, int kind) {
        return amounts[row * depth + kind];
    }

    /** Sets an {@link #amount}. */
    public void setAmount(int row, int kind, double amount) {
        amounts[row * depth + kind] = amount;
    }

    /** The row after the last of the cluster that starts at this one. */
    public int endOfCluster(int row) {
        int end = row + 1;
        while (end < clusters.length && clusters[end] == clusters[row]) {
            end++;
        }
        return end;
    }
}
