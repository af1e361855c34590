package io.binrank.internal.inference.model;

import io.binrank.InputException;
import io.binrank.Internal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Linear functions of the coefficients that are all zero under a hypothesis.
 *
 * @param names what each column multiplies: {@code response:term}, or a term of every response in turn. If there are none, the
 *     columns are the terms, or the terms of each response in turn.
 */
@Internal
public record Contrast(List<String> names, double[][] rows) implements Serializable {
    /** The contrast matrix, with a column for each term of each response in turn. */
    public double[][] matrix(List<String> responses, List<String> terms) {
        List<String> all = responses.stream()
                .flatMap(response -> terms.stream().map(term -> response + ":" + term))
                .toList();
        List<String> given = !names.isEmpty()
                ? names.stream().map(name -> canonicalName(name, terms, all)).toList()
                : rows[0].length == terms.size() ? terms : all;
        boolean perResponse = terms.containsAll(given);
        if (given.size() != rows[0].length
                || !(perResponse || all.containsAll(given))
                || Set.copyOf(given).size() < given.size()) {
            throw InputException.of(
                    "The contrast's columns %s are not the model's. Name each once, all as terms (%s) or all as response:term.",
                    names.isEmpty() ? "(" + rows[0].length + " without names)" : names, String.join(", ", terms));
        }
        List<double[]> matrix = new ArrayList<>();
        for (int j = 0; j < (perResponse ? responses.size() : 1); j++) {
            for (double[] row : rows) {
                double[] whole = new double[all.size()];
                for (int c = 0; c < row.length; c++) {
                    whole[perResponse ? j * terms.size() + terms.indexOf(given.get(c)) : all.indexOf(given.get(c))] =
                            row[c];
                }
                matrix.add(whole);
            }
        }
        return matrix.toArray(double[][]::new);
    }

    /** The model's spelling of a name that matches just one of its names, whatever the case. */
    private static String canonicalName(String name, List<String> terms, List<String> all) {
        List<String> alike = Stream.concat(terms.stream(), all.stream())
                .filter(name::equalsIgnoreCase)
                .toList();
        return alike.size() == 1 ? alike.get(0) : name;
    }
}
