package io.binrank.internal.job.command;

import io.binrank.InputException;
import io.binrank.internal.Limits;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.aggregate.spec.ValueColumns;
import io.binrank.internal.inference.model.DesignMatrix;
import io.binrank.internal.inference.model.ModelData;
import io.binrank.internal.math.Matrices;
import io.binrank.internal.math.Vectors;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.source.cell.LabelOrder;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.table.Groups;
import io.binrank.internal.table.ResponseCounts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes the design matrix of an analysis from the labels that set its groups apart. */
record DesignMatrixBuilder(Selection selection, boolean interactions) {
    /** A variable's columns, each with a value for every group. */
    private record Variable(String name, Map<String, double[]> terms) {}

    /** The analysis with its groups named as people would, and their covariates. */
    ModelData of(ResponseCounts data) {
        int factors =
                ((ValueColumns.Hazards) selection.valueColumns()).factors().size();
        List<String> columns = selection.groupColumns();
        List<List<String>> labels = data.groupLabels();
        int first = selection.group().isEmpty() ? 0 : 1;
        if (first == 1) {
            checkConstant(labels, columns);
        }
        List<Variable> variables = new ArrayList<>();
        List<Message> warnings = new ArrayList<>();
        for (int c = first + factors; c < columns.size(); c++) {
            double[] numbers =
                    column(labels, c).stream().mapToDouble(Double::parseDouble).toArray();
            variables.add(new Variable(columns.get(c), Map.of(columns.get(c), numbers)));
        }
        for (int c = columns.size() == first ? 0 : first; c < first + factors; c++) {
            variables.add(factor(columns.get(c), column(labels, c), warnings));
        }
        for (int a = 0, mains = variables.size(); interactions && a < mains; a++) {
            for (int b = a + 1; b < mains; b++) {
                variables.add(product(variables.get(a), variables.get(b)));
            }
        }
        List<String> terms = new ArrayList<>();
        List<String> owners = new ArrayList<>();
        List<double[]> values = new ArrayList<>();
        for (Variable variable : variables) {
            terms.addAll(variable.terms.keySet());
            owners.addAll(Collections.nCopies(variable.terms.size(), variable.name));
            values.addAll(variable.terms.values());
        }
        double[][] rows = Matrices.ofRows(labels.size(), r -> Vectors.of(values.size(), t -> values.get(t)[r]));
        List<String> names = labels.stream()
                .map(own -> first == 1
                        ? own.get(0)
                        : IntStream.range(0, own.size())
                                .mapToObj(c -> columns.get(c) + "=" + own.get(c))
                                .collect(Collectors.joining(", ")))
                .toList();
        return new ModelData(data.withGroups(Groups.of(names)), new DesignMatrix(terms, owners, rows), warnings);
    }

    private static void checkConstant(List<List<String>> labels, List<String> columns) {
        Map<String, List<String>> seen = new HashMap<>();
        for (List<String> own : labels) {
            List<String> other = seen.computeIfAbsent(own.get(0), group -> own);
            for (int c = 1; c < own.size(); c++) {
                if (!own.get(c).equals(other.get(c))) {
                    throw InputException.of(
                            "The design column %s varies within the group %s: it has %s and %s. Drop {group}, so that each combination is a group.",
                            Labels.quote(columns.get(c)),
                            Labels.quote(own.get(0)),
                            Labels.quote(other.get(c)),
                            Labels.quote(own.get(c)));
                }
            }
        }
    }

    /** Treatment contrasts: an indicator of each level but the first. The group column's levels are in the order of the groups. */
    private Variable factor(String name, List<String> labels, List<Message> warnings) {
        List<String> levels = name.equalsIgnoreCase(selection.group()) ? labels : LabelOrder.sorted(Set.copyOf(labels));
        boolean chosen = name.equalsIgnoreCase(selection.group())
                && !selection.grouping().groups().isEmpty();
        if (!chosen
                && !levels.isEmpty()
                && !levels.get(0).equals(Collections.min(levels))
                && IntervalLabel.parse(levels.get(0), NumberStyle.PRESUMED_POINT)
                        .isEmpty()) {
            warnings.add(Message.notice(
                    "reference-level",
                    "The levels of %s are compared with %s, which is the first by its number, though not as text.",
                    Message.name(Labels.quote(name)),
                    Message.name(Labels.quote(levels.get(0)))));
        }
        Map<String, double[]> terms = new LinkedHashMap<>();
        levels.stream()
                .skip(1)
                .limit(Limits.GROUPS)
                .forEach(level -> terms.put(
                        name + "=" + level,
                        Vectors.of(labels.size(), r -> labels.get(r).equals(level) ? 1 : 0)));
        return new Variable(name, terms);
    }

    private static Variable product(Variable a, Variable b) {
        if ((long) a.terms.size() * b.terms.size() > Limits.GROUPS) {
            throw InputException.of(
                    "The design is rank-deficient: %s and %s have more interactions than there can be groups. Drop {interactions}.",
                    Labels.quote(a.name), Labels.quote(b.name));
        }
        Map<String, double[]> terms = new LinkedHashMap<>();
        a.terms.forEach((first, x) -> b.terms.forEach((second, y) ->
                terms.put(first + ":" + second, Vectors.of(x.length, r -> x[r] * y[r]))));
        return new Variable(a.name + ":" + b.name, terms);
    }

    private static List<String> column(List<List<String>> labels, int position) {
        return labels.stream().map(own -> own.get(position)).toList();
    }
}
