package io.binrank.internal.inference.model;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The design matrix of a model: the covariates of each group of records that share them, without an intercept.
 *
 * @param terms the name of each column
 * @param variables for each column, the variable that it belongs to: a factor owns all its dummies
 * @param rows one for each group
 */
@Internal
public record DesignMatrix(List<String> terms, List<String> variables, double[][] rows) implements Serializable {

    /** A dummy for each group but the first. */
    public static DesignMatrix saturated(int groups) {
        List<String> terms =
                IntStream.range(1, groups).mapToObj(Integer::toString).toList();
        return new DesignMatrix(
                terms, terms, Matrices.ofRows(groups, i -> Vectors.of(groups - 1, t -> t == i - 1 ? 1 : 0)));
    }

    /** Why the coefficients are not identifiable, if they are not. */
    public Optional<Message> rankDeficiency() {
        if (terms.isEmpty()) {
            return Optional.of(
                    Message.of("The design has no term, since no factor has two levels. Give {design} or {factor}."));
        }
        int rank = orthonormalBasis(terms.size()).size();
        return rank == terms.size()
                ? Optional.empty()
                : Optional.of(Message.of(
                        "The design is rank-deficient: over the %d groups, the term '%s' is constant or follows from those before it. Drop it, or drop {interactions}.",
                        rows.length, Message.name(terms.get(rank))));
    }

    /** A basis of the contrasts of groups 2 to K against the first that the design holds to be zero. */
    public double[][] residualContrasts() {
        List<double[]> basis = orthonormalBasis(terms.size() + rows.length - 1);
        return basis.subList(terms.size(), basis.size()).toArray(double[][]::new);
    }

    /**
     * Gram-Schmidt on the first {@code candidates} of: the columns less the first group's row, then the axes. It stops at a dependent column
     * and skips a dependent axis, which Commons Math's QR cannot do. The test of fit reports in this basis.
     */
    private List<double[]> orthonormalBasis(int candidates) {
        List<double[]> basis = new ArrayList<>();
        for (int t = 0; t < candidates; t++) {
            int term = t;
            double[] column = t >= terms.size()
                    ? Vectors.axis(rows.length - 1, t - terms.size())
                    : Vectors.of(rows.length - 1, i -> rows[i + 1][term] - rows[0][term]);
            double length = Vectors.norm(column);
            for (int round = 0; round < 2; round++) {
                for (double[] earlier : basis) {
                    column = Vectors.plus(column, -Vectors.dot(column, earlier), earlier);
                }
            }
            if (Vectors.norm(column) > 1e-7 * length) {
                basis.add(Vectors.normalised(column));
            } else if (t < terms.size()) {
                break;
            }
        }
        return basis;
    }

    /** The columns that these names stand for. Each is a term, or a variable with all its terms. No names stand for all. */
    public int[] columns(List<String> names) {
        if (names.isEmpty()) {
            return IntStream.range(0, terms.size()).toArray();
        }
        return names.stream().flatMapToInt(this::columnsOf).distinct().toArray();
    }

    /** The contrast matrix of the hypothesis that the named terms, or with no names all, have no effect on any response. */
    public double[][] hypothesisMatrix(int responses, List<String> names) {
        int[] columns = columns(names);
        return Matrices.ofRows(
                responses * columns.length,
                i -> Vectors.axis(
                        responses * terms.size(), i / columns.length * terms.size() + columns[i % columns.length]));
    }

    private IntStream columnsOf(String name) {
        IntPredicate named = t -> terms.get(t).equals(name) || variables.get(t).equalsIgnoreCase(name);
        if (IntStream.range(0, terms.size()).noneMatch(named)) {
            Stream<String> known =
                    Stream.concat(variables.stream(), terms.stream()).distinct();
            throw InputException.of(
                    "The design has no term '%s'. Its terms are %s.",
                    name, known.limit(40).toList());
        }
        return IntStream.range(0, terms.size()).filter(named);
    }
}
