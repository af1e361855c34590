package io.binrank.internal.inference.regress;

import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.table.model.PatternBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The terms of a model: those of its covariates, and then any products of two. The fit works on coded terms, and {@link #coefficient} turns its parameters
 * back into coefficients in the covariates' own units. A record has only a few terms that are not zero, which a {@link Row} lists.
 */
final class Terms implements Serializable {
    /** The most terms of a model. */
    static final int MOST = 500;

    private static final long serialVersionUID = 1L;

    final List<Covariate> covariates;

    /** The name of each term, and that of the covariate or the interaction that it belongs to. */
    final List<String> names = new ArrayList<>();

    final List<String> variables = new ArrayList<>();

    /** The position of each covariate's first term, and then the number of their terms. */
    final int[] firsts;

    /** For each term of an interaction, the positions of the two that it is the product of. */
    private final List<int[]> products = new ArrayList<>();

    /** For each slot of an interaction: the two slots that it multiplies, and the a and b for which its term is at {@code a + b first + second}. */
    private final int[][] productSlots;

    Terms(List<Covariate> covariates, boolean interactions) {
        this.covariates = covariates;
        firsts = new int[covariates.size() + 1];
        int[] firstSlots = new int[firsts.length];
        for (int c = 0; c < covariates.size(); c++) {
            Covariate own = covariates.get(c);
            own.terms().forEach(term -> add(term, own.name()));
            firsts[c + 1] = names.size();
            firstSlots[c + 1] = firstSlots[c] + own.slots();
        }
        List<int[]> slots = new ArrayList<>();
        for (int a = 0; interactions && a < covariates.size(); a++) {
            for (int b = a + 1; b < covariates.size(); b++) {
                int count = firsts[b + 1] - firsts[b];
                for (int one = firstSlots[a]; one < firstSlots[a + 1]; one++) {
                    for (int other = firstSlots[b]; other < firstSlots[b + 1]; other++) {
                        slots.add(new int[] {one, other, names.size() - count * firsts[a] - firsts[b], count});
                    }
                }
                for (int one = firsts[a]; one < firsts[a + 1]; one++) {
                    for (int other = firsts[b]; other < firsts[b + 1]; other++) {
                        add(names.get(one) + ":" + names.get(other), variables.get(one) + ":" + variables.get(other));
                        products.add(new int[] {one, other});
                    }
                }
            }
        }
        productSlots = slots.toArray(int[][]::new);
    }

    private void add(String term, String variable) {
        if (names.size() == MOST) {
            throw InputException.of(
                    "With %s, the model is past the limit of %d terms. Merge levels with {derive}, or drop covariates or {interactions}.",
                    Message.quote(variable), MOST);
        }
        names.add(term);
        variables.add(variable);
    }

    int size() {
        return names.size();
    }

    boolean hasProducts() {
        return !products.isEmpty();
    }

    /** The covariate of a term that is no product. */
    Optional<Covariate> covariateOf(int term) {
        return IntStream.range(0, covariates.size())
                .filter(c -> term < firsts[c + 1])
                .mapToObj(covariates::get)
                .findFirst();
    }

    /** The linear function of the coded terms' parameters that is a term's coefficient, where every other number is 0. */
    double[] coefficient(int term) {
        int mains = firsts[covariates.size()];
        double[] row = new double[size()];
        if (term >= mains) {
            row[term] = 1 / scale(products.get(term - mains)[0]) / scale(products.get(term - mains)[1]);
            return row;
        }
        row[term] = 1 / scale(term);
        for (int i = 0; i < products.size(); i++) {
            int[] pair = products.get(i);
            int other = pair[0] == term ? pair[1] : pair[1] == term ? pair[0] : -1;
            if (other >= 0) {
                Covariate own = covariateOf(other).orElseThrow();
                row[mains + i] = own.isFactor() ? 0 : row[term] * own.coded(other - firsts[covariates.indexOf(own)], 0);
            }
        }
        return row;
    }

    /** Whether a product has a term of a spline, and so means nothing alone. */
    boolean isProductOfSpline(int term) {
        return Arrays.stream(products.get(term - firsts[covariates.size()]))
                .anyMatch(part -> covariateOf(part).orElseThrow().knots().length > 0);
    }

    private double scale(int term) {
        return covariateOf(term).orElseThrow().scale();
    }

    /** The number of products of two terms, as {@link Row#addSquare} packs them. */
    int pairs() {
        return size() * (size() + 1) / 2;
    }

    /** The coded terms of one record at a time, in ascending order of position. */
    final class Row {
        private final Covariate[] own = covariates.toArray(Covariate[]::new);
        private final int[] positions =
                new int[Arrays.stream(own).mapToInt(Covariate::slots).sum() + productSlots.length];
        private final double[] values = new double[positions.length];

        /** Moves to a row of a block. */
        Row at(PatternBlock block, int row) {
            return at(block, row, -1, 0);
        }

        /** Moves to a row, as it would be with this value in one column. */
        Row at(PatternBlock block, int row, int column, double changed) {
            int slot = 0;
            for (int c = 0; c < own.length; c++) {
                Covariate covariate = own[c];
                double value = covariate.column() == column
                        ? changed
                        : block.variables[row * block.width + covariate.column()];
                if (covariate.isFactor()) {
                    // A reference level has 0 in the factor's first term.
                    int term = covariate.termOfLevel()[(int) value];
                    positions[slot] = firsts[c] + (term & ~(term >> 31));
                    values[slot++] = 1 + (term >> 31);
                } else {
                    for (int term = firsts[c]; term < firsts[c + 1]; term++) {
                        positions[slot] = term;
                        values[slot++] = covariate.coded(term - firsts[c], value);
                    }
                }
            }
            for (int[] product : productSlots) {
                positions[slot] = product[2] + product[3] * positions[product[0]] + positions[product[1]];
                values[slot++] = values[product[0]] * values[product[1]];
            }
            return this;
        }

        /** The sum of the terms times the first entries of a vector. */
        double dot(double[] vector) {
            double sum = 0;
            for (int s = 0; s < values.length; s++) {
                sum += values[s] * vector[positions[s]];
            }
            return sum;
        }

        /** The quadratic form of the terms, in the first rows and columns of a matrix. */
        double form(double[][] matrix) {
            double sum = 0;
            for (int s = 0; s < values.length; s++) {
                sum += values[s] * dot(matrix[positions[s]]);
            }
            return sum;
        }

        /** Adds a multiple of the terms to the sums from a position on. */
        void addTo(double[] sums, int from, double factor) {
            for (int s = 0; s < values.length; s++) {
                sums[from + positions[s]] += factor * values[s];
            }
        }

        /** Adds a multiple of the terms' products to a packed lower triangle that starts at a position. */
        void addSquare(double[] sums, int from, double factor) {
            for (int a = 0; a < values.length; a++) {
                int start = from + ((positions[a] * (positions[a] + 1)) >> 1);
                double own = factor * values[a];
                for (int b = 0; b <= a; b++) {
                    sums[start + positions[b]] += own * values[b];
                }
            }
        }
    }
}
