package io.binrank.internal.source.filter;

import static java.util.Objects.requireNonNull;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.source.cell.ColumnType;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.cell.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Spark SQL condition or other expression, parsed once. In a {@link ColumnScope} it becomes a typed {@link Term}. */
@Internal
public final class Condition {
    private static final String PROBE = "binrank_probe_";

    private final String text;
    private final Node root;
    private final ColumnScope scope;
    private final Conversion.Mode ofCasts;

    /** Whether the node that is being typed lies inside a comparison. */
    private boolean compared;

    private Condition(String sql, ColumnScope scope, Conversion.Mode ofCasts) {
        text = Tokens.forSpark(sql);
        root = ConditionParser.parse(text);
        this.scope = scope;
        this.ofCasts = ofCasts;
    }

    /** The parts of a filter that are joined by AND. A cast that it asks for makes an unreadable cell NULL. */
    static Stream<Supplier<Term>> conjuncts(String sql, ColumnScope scope) {
        Condition condition = new Condition(sql, scope, Conversion.Mode.LENIENT);
        return condition.conjuncts(condition.root).map(part -> () -> scope.asTruth(condition.term(part)));
    }

    /** A filter as a whole. */
    public static Term filter(String sql, ColumnScope scope) {
        return Logic.junction("AND", conjuncts(sql, scope).map(Supplier::get).toList());
    }

    /** The expression of a new column. Only try_cast makes an unreadable cell NULL, since the row would otherwise be lost as missing. */
    public static Term value(String sql, ColumnScope scope) {
        Condition expression = new Condition(sql, scope, Conversion.Mode.STRICT);
        return expression.term(expression.root);
    }

    private Stream<Node> conjuncts(Node node) {
        return node.form() == Node.Form.OPERATOR && node.name().matches("and|\\(\\)")
                ? node.parts().stream().flatMap(this::conjuncts)
                : Stream.of(node);
    }

    private Term term(Node node) {
        return switch (node.form()) {
            case TOKEN -> token(node);
            case OPERATOR -> {
                boolean outer = compared;
                compared |= node.name().matches("[<=>]+|in");
                List<Term> parts = node.parts().stream().map(this::term).toList();
                compared = outer;
                yield operator(node, parts);
            }
            case FUNCTION -> function(node);
            case CAST, TRY_CAST -> cast(node, term(node.parts().get(0)));
            case CASE ->
                Logic.choice(scope, node.parts().stream().map(this::term).toList());
            case VERBATIM -> verbatim(node);
        };
    }

    private String source(Node node) {
        return text.substring(node.from(), node.to());
    }

    private Term verbatim(Node node) {
        String sql = source(node);
        return new Term(
                scope.engine.typeOf(sql),
                "(" + sql + "\n)",
                Term.firstOf(Tokens.namesIn(sql).stream()
                        .filter(name -> scope.header.firstSpelt(name) >= 0)
                        .map(name -> scope.engine.faultOf(scope.header.names().get(scope.header.firstSpelt(name))))),
                null,
                null);
    }

    private Term token(Node node) {
        String token = node.name();
        if (Tokens.isQuoted(token)) {
            return Tokens.unquoted(token)
                    .map(own -> Term.text(scope.normalised(own)))
                    .orElseGet(() -> Term.ofSpark(ColumnType.TEXT, token, List.of()));
        } else if (token.matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?")) {
            return Term.number(token);
        } else if (token.matches("(?i)true|false|null")) {
            return token.equalsIgnoreCase("null") ? Term.NULL : Term.truth(Boolean.parseBoolean(token));
        } else if (!Tokens.isName(token) || (Character.isDigit(token.charAt(0)) && !scope.header.has(token))) {
            return verbatim(node);
        }
        Term column = scope.column(Tokens.name(token));
        String word = scope.profile(column).missingWord();
        if (column.is(ColumnType.Kind.TEXT)
                && !word.isEmpty()
                && !scope.profile(column).hasNumbers()
                && !text.contains(Tokens.literal(word))) {
            scope.notes()
                    .add(Message.notice(
                            "input-where-word-as-label",
                            "An expression takes %s in column %s as a label. If it means missing, add {missing=%s}.",
                            Message.quoteName(word),
                            Message.quoteName(Tokens.name(token)),
                            Message.name(word)));
        }
        return column;
    }

    private Term operator(Node node, List<Term> parts) {
        String name = node.name();
        Term first = parts.get(0);
        if (parts.stream().allMatch(part -> part.local() instanceof Expression.Literal)
                && source(node.parts().get(0)).startsWith("\"")
                && !name.matches("\\(\\)|\\|\\|")) {
            // Other dialects quote names so, but to Spark it is text, and the condition would be the same for every
            // row.
            throw InputException.of(
                    "Spark SQL takes %s for text, not for a column. Put a column's name in backticks, as in `%s`.",
                    source(node.parts().get(0)), first.constant());
        }
        return switch (name) {
            case "()" -> first;
            case "and", "or" ->
                Logic.junction(
                        name.toUpperCase(Locale.ROOT),
                        parts.stream().map(scope::asTruth).toList());
            case "not" -> {
                Term truth = scope.asTruth(first);
                yield Logic.onlyOfTruths(
                        Term.call(
                                ColumnType.BOOLEAN,
                                "(NOT " + truth.sql() + ")",
                                List.of(truth),
                                (values, rules) -> values[0].equals(false)),
                        List.of(truth));
            }
            case "is null" ->
                new Comparisons.Sides(first, "<=>", Term.NULL).term().withSql("(" + first.sql() + " IS NULL)");
            case "in" -> Logic.among(scope, first, parts.subList(1, parts.size()));
            case "like", "ilike", "rlike", "regexp" -> Functions.matches(scope.asText(first), name, parts.get(1));
            case "negative" ->
                Functions.call(scope, name, parts).orElseGet(() -> ofSpark("(- " + first.sql() + ")", parts));
            case "||" -> ofSpark(name, scope.asText(first), scope.asText(parts.get(1)));
            case "+", "-", "*", "/", "%", "div" -> arithmetic(first, name, parts.get(1));
            default -> Comparisons.of(scope, first, name, parts.get(1)).term();
        };
    }

    private Term arithmetic(Term left, String sign, Term right) {
        Predicate<Term> numeric = term -> term.type().isNumber()
                || term.is(ColumnType.Kind.TEXT)
                || scope.profile(term).isNumbered();
        if (!numeric.test(left) || !numeric.test(right)) {
            ColumnType date = ColumnType.of(ColumnType.Kind.DATE);
            boolean dated =
                    Stream.of(left, right).anyMatch(term -> term.type().isDated() || term.is(ColumnType.Kind.OTHER))
                            && sign.matches("[-+]");
            UnaryOperator<Term> typed = term -> !dated
                    ? term
                    : term.is(ColumnType.Kind.WHOLE)
                            ? term.withSql("int(" + term.sql() + ")")
                            : scope.asDated(term, date, Conversion.Mode.STRICT);
            return ofSpark(sign, typed.apply(left), typed.apply(right));
        }
        Term a = scope.asNumber(left, Conversion.Mode.STRICT);
        Term b = scope.asNumber(right, Conversion.Mode.STRICT);
        return sign.equals("div") ? ofSpark(sign, a, b) : Arithmetic.of(a, sign.charAt(0), b, compared);
    }

    private Term ofSpark(String sign, Term left, Term right) {
        return ofSpark("(" + left.sql() + " " + sign + " " + right.sql() + ")", List.of(left, right));
    }

    private Term ofSpark(String sql, List<Term> parts) {
        return Term.ofSpark(scope.engine.typeOf(sql), sql, parts);
    }

    private Term cast(Node node, Term operand) {
        Conversion.Mode mode = node.form() == Node.Form.TRY_CAST
                ? Conversion.Mode.LENIENT
                : TimeTexts.isLocalDate(scope.profile(operand).word()) ? Conversion.Mode.STRICT : ofCasts;
        String type = node.name();
        if (type.equals("string") && !operand.is(ColumnType.Kind.OTHER)) {
            return scope.asText(operand).unnamed();
        }
        boolean dated = type.matches("date|timestamp");
        ColumnType.Kind kind = type.equals("date") ? ColumnType.Kind.DATE : ColumnType.Kind.INSTANT;
        if (dated && operand.constant() instanceof String quoted) {
            Time time = TimeTexts.dated(quoted, scope.zone);
            if (TimeTexts.isLocalDate(quoted)) {
                throw InputException.of(
                        "%s is not a date that SQL can read. Write it as 2026-03-01.", Labels.quote(quoted));
            }
            return time == null || (kind == ColumnType.Kind.DATE && time.kind() != kind)
                    ? ofSpark(source(node), List.of())
                    : ColumnScope.time(new Time(kind, TimeTexts.as(kind, time, scope.zone), scope.zone));
        }
        Term own = dated
                ? scope.asDated(operand, ColumnType.of(kind), mode)
                : type.matches("double|float|real|(tiny|small|big)?int(eger)?|long|dec(imal)?|numeric")
                        ? scope.asNumber(operand, mode)
                        : operand;
        String sql = printed(node, List.of(own));
        return type.equals("double") && (own.type().isNumber() || own.is(ColumnType.Kind.BOOLEAN))
                ? Functions.asDouble(own, sql)
                : ofSpark(sql, List.of(own));
    }

    /** A function's argument may be a keyword, as in {@code timestampadd(DAY, ...)}, or have a syntax of its own. */
    private Term function(Node node) {
        List<Term> arguments = new ArrayList<>();
        for (Node part : node.parts()) {
            boolean keyword = part.form() == Node.Form.TOKEN
                    && part.name().matches("(?i)year|quarter|month|week|day(ofyear)?|hour|minute|(milli|micro)?second")
                    && arguments.isEmpty()
                    && node.parts().size() == 3
                    && node.name().matches("(date|time(stamp)?)_?(add|diff)");
            Term term = keyword || part.form() == Node.Form.VERBATIM
                    ? verbatim(part).withSql(source(part))
                    : term(part);
            arguments.add(keyword ? Term.ofSpark(ColumnType.OTHER, source(part), List.of()) : term);
        }
        if (node.name().equals("if") && arguments.size() == 3) {
            return Logic.choice(scope, arguments);
        }
        if (node.name().equals("mod") && arguments.size() == 2) {
            return arithmetic(arguments.get(0), "%", arguments.get(1));
        }
        if (node.name().matches("greatest|least")) {
            arguments.replaceAll(term -> scope.profile(term).hasNumbers()
                            || TimeTexts.isLocalDate(scope.profile(term).word())
                    ? scope.ordered(requireNonNull(term.column()))
                    : term);
        }
        if (node.name().matches("date_add|date_sub|dateadd")
                && arguments.size() == 2
                && arguments.get(1).is(ColumnType.Kind.WHOLE)) {
            arguments.set(1, arguments.get(1).withSql("int(" + arguments.get(1).sql() + ")"));
        }
        return Functions.call(scope, node.name(), arguments).orElseGet(() -> {
            List<Term> typed = asSparkNeeds(node, arguments);
            return ofSpark(printed(node, typed), typed);
        });
    }

    /** Converts the arguments that Spark would cast silently. Quoted texts stand in for those that are text, so that each can be told apart. */
    private List<Term> asSparkNeeds(Node node, List<Term> arguments) {
        Predicate<Term> probed = term -> term.is(ColumnType.Kind.TEXT)
                && term.constant() == null
                && TimeTexts.clock(scope.profile(term).word()) == null;
        Map<String, ColumnType> casts = scope.engine.silentCasts(printed(
                node,
                IntStream.range(0, arguments.size())
                        .mapToObj(i -> probed.test(arguments.get(i)) ? Term.text(PROBE + i) : arguments.get(i))
                        .toList()));
        return IntStream.range(0, arguments.size())
                .mapToObj(i -> {
                    Term term = arguments.get(i);
                    ColumnType type = casts.getOrDefault(
                            probed.test(term) ? PROBE + i : String.valueOf(term.column()), ColumnType.OTHER);
                    return type.equals(ColumnType.TEXT)
                            ? scope.asText(term)
                            : type.isNumber()
                                    ? scope.asNumber(term, Conversion.Mode.STRICT)
                                    : type.isDated() ? scope.asDated(term, type, Conversion.Mode.STRICT) : term;
                })
                .toList();
    }

    /** A node as it is written, with these terms in place of its parts. */
    private String printed(Node node, List<Term> parts) {
        StringBuilder sql = new StringBuilder();
        int at = node.from();
        for (int i = 0; i < parts.size(); i++) {
            sql.append(text, at, node.parts().get(i).from()).append(parts.get(i).sql());
            at = node.parts().get(i).to();
        }
        return sql.append(text, at, node.to()).toString();
    }
}
