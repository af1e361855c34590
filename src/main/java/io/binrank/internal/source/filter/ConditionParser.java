package io.binrank.internal.source.filter;

import io.binrank.InputException;
import io.binrank.internal.source.filter.Expression.Junction;
import io.binrank.internal.source.filter.Expression.Literal;
import io.binrank.internal.source.filter.Expression.Not;
import io.binrank.internal.source.filter.Tokens.Unsupported;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A recursive-descent parser, with Spark's precedence. Spark's own parser and analyser need a session, whose start takes several
 * times as long as a whole run on a small file.
 */
final class ConditionParser {
    private static final Pattern RESERVED =
            Pattern.compile("(?i)current_\\w+|session_user|case|select|interval|not|and|or");

    private final Tokens tokens;
    private final ZoneId zone;
    private final List<String> columns = new ArrayList<>();

    private ConditionParser(Tokens tokens, ZoneId zone) {
        this.tokens = tokens;
        this.zone = zone;
    }

    static Condition parse(String text, ZoneId zone) throws Unsupported {
        ConditionParser parser = new ConditionParser(new Tokens(text), zone);
        Expression root = parser.disjunction();
        parser.tokens.expect("");
        return new Condition(root, List.copyOf(parser.columns), zone);
    }

    private Expression disjunction() throws Unsupported {
        List<Expression> alternatives = new ArrayList<>();
        do {
            List<Expression> parts = new ArrayList<>();
            do {
                parts.add(negation());
            } while (tokens.accept("AND"));
            alternatives.add(Junction.all(parts));
        } while (tokens.accept("OR"));
        return Junction.any(alternatives);
    }

    private Expression negation() throws Unsupported {
        if (tokens.accept("NOT")) {
            return new Not(negation());
        }
        Expression left = comparison();
        boolean is = tokens.accept("IS");
        boolean negated = tokens.accept("NOT");
        Expression predicate = is ? afterIs(left) : predicate(left);
        if (predicate == null && negated) {
            throw new Unsupported();
        }
        return predicate == null ? left : negated ? new Not(predicate) : predicate;
    }

    private Expression afterIs(Expression left) throws Unsupported {
        if (tokens.accept("NULL")) {
            return new Expression.IsNull(left);
        }
        if (tokens.accept("DISTINCT")) {
            tokens.expect("FROM");
            return new Not(sameOrBothNull(left, sum()));
        }
        boolean value = tokens.accept("TRUE");
        if (!value) {
            tokens.expect("FALSE");
        }
        return sameOrBothNull(left, truth(value));
    }

    private @Nullable Expression predicate(Expression left) throws Unsupported {
        if (tokens.accept("BETWEEN")) {
            Expression low = sum();
            tokens.expect("AND");
            return Junction.all(List.of(new Not(below(left, low)), new Not(below(sum(), left))));
        }
        if (tokens.accept("IN")) {
            tokens.expect("(");
            return Junction.any(
                    arguments().stream().map(member -> equal(left, member)).toList());
        }
        if (tokens.accept("RLIKE", "REGEXP")) {
            try {
                return new Expression.Matches(left, Pattern.compile(Tokens.unquoted(tokens.next())));
            } catch (PatternSyntaxException e) {
                throw InputException.of(
                        "{where} has a pattern that cannot be used: %s. Correct it.", e.getDescription());
            }
        }
        boolean anyCase = tokens.accept("ILIKE");
        return anyCase || tokens.accept("LIKE")
                ? new Expression.Matches(left, like(Tokens.unquoted(tokens.next()), anyCase ? "(?iu)" : ""))
                : null;
    }

    private static Pattern like(String pattern, String flags) {
        return Pattern.compile(Pattern.compile("(?s)\\\\?.")
                .matcher(Normalizer.normalize(pattern, Normalizer.Form.NFC))
                .results()
                .map(MatchResult::group)
                .map(part -> part.equals("%")
                        ? ".*"
                        : part.equals("_") ? "." : Pattern.quote(part.replaceFirst("(?s)^\\\\(?=.)", "")))
                .collect(Collectors.joining("", flags + "(?s)\\A", "\\z")));
    }

    private Expression comparison() throws Unsupported {
        String start = tokens.peek();
        Expression left = sum();
        String sign = tokens.peek();
        if (!tokens.accept("=", "==", "<>", "!=", "<", "<=", ">", ">=", "<=>")) {
            return refusingQuotedName(start, left, tokens.peek().matches("(?i)in|not|is|between|[ir]?like"));
        }
        Expression right = sum();
        refusingQuotedName(start, left, right instanceof Literal);
        return switch (sign) {
            case "=", "==" -> equal(left, right);
            case "<>", "!=" -> new Not(equal(left, right));
            case "<" -> below(left, right);
            case ">" -> below(right, left);
            case "<=" -> new Not(below(right, left));
            case ">=" -> new Not(below(left, right));
            default -> sameOrBothNull(left, right);
        };
    }

    /**
     * Refuses a column name in double quotes. Other dialects quote names so, but to Spark it is text, and the condition would be the same for
     * every row.
     */
    private static Expression refusingQuotedName(String token, Expression left, boolean comparedWithConstant) {
        if (comparedWithConstant && left instanceof Literal && token.startsWith("\"")) {
            throw InputException.of(
                    "{where} takes %s for text, not for a column. Put a column's name in backticks, as in `%s`.",
                    token, token.replace("\"", ""));
        }
        return left;
    }

    private Expression sum() throws Unsupported {
        Expression left = product();
        for (String sign = tokens.peek(); tokens.accept("+", "-"); sign = tokens.peek()) {
            left = call(sign, List.of(left, product()));
        }
        return left;
    }

    private Expression product() throws Unsupported {
        Expression left = factor();
        for (String sign = tokens.peek(); tokens.accept("*", "/", "%"); sign = tokens.peek()) {
            left = call(sign, List.of(left, factor()));
        }
        return left;
    }

    private Expression factor() throws Unsupported {
        String token = tokens.next();
        if (token.equals("-")) {
            return tokens.peek().matches("[\\d.].*")
                    ? number("-" + tokens.next())
                    : call("-", List.of(number("0"), factor()));
        } else if (token.equals("(")) {
            Expression inner = disjunction();
            tokens.expect(")");
            return inner;
        } else if (Tokens.isQuoted(token)) {
            return new Literal(Operand.Quoted.of(Tokens.unquoted(token), zone));
        } else if (token.startsWith("`")) {
            return column(token.substring(1, token.length() - 1).replace("``", "`"));
        } else if (token.matches("[\\d.].*")) {
            return number(token);
        } else if (token.matches("\\P{L}+") && !token.startsWith("_")) {
            throw new Unsupported();
        }
        return word(token);
    }

    private Expression word(String word) throws Unsupported {
        if (RESERVED.matcher(word).matches()) {
            throw new Unsupported();
        } else if (word.matches("(?i)true|false|null")) {
            return word.equalsIgnoreCase("null") ? new Literal(null) : truth(Boolean.parseBoolean(word));
        } else if (word.matches("(?i)date|timestamp") && Tokens.isQuoted(tokens.peek())) {
            Operand.Quoted time = Operand.Quoted.of(Tokens.unquoted(tokens.next()), zone);
            if (time.parsedTime() == null) {
                throw new Unsupported();
            }
            return new Literal(time);
        } else if (!tokens.accept("(")) {
            return column(word);
        } else if (!word.matches("(?i)(try_)?cast")) {
            return call(word, arguments());
        }
        Expression operand = disjunction();
        tokens.expect("AS");
        String type = tokens.next();
        tokens.expect(")");
        if (!type.matches("(?i)double|string")) {
            throw new Unsupported();
        }
        return call(type, List.of(operand));
    }

    /** What follows an opening bracket, up to the closing one. */
    private List<Expression> arguments() throws Unsupported {
        List<Expression> arguments = new ArrayList<>();
        do {
            arguments.add(disjunction());
        } while (tokens.accept(","));
        tokens.expect(")");
        return arguments;
    }

    private static Expression call(String name, List<Expression> arguments) throws Unsupported {
        if (name.matches("(?i)coalesce|nvl|ifnull")) {
            return new Expression.Coalesce(arguments);
        }
        if (name.equalsIgnoreCase("isnan")
                && arguments.size() == 1
                && arguments.get(0) instanceof Expression.Column column) {
            return new Expression.IsNan(column);
        }
        // Spark gives the difference of two dates, or a date and days, a meaning of its own.
        if (name.matches("[-+]")
                && arguments.stream()
                        .anyMatch(
                                part -> part instanceof Literal literal && literal.value() instanceof Operand.Quoted)) {
            throw new Unsupported();
        }
        return new Call(Call.Operation.named(name, arguments.size()).orElseThrow(Unsupported::new), arguments);
    }

    private Expression column(String name) {
        if (!columns.contains(name)) {
            columns.add(name);
        }
        return new Expression.Column(columns.indexOf(name));
    }

    private static Expression number(String text) {
        return new Literal(new Operand.Numeric(Operand.canonical(new BigDecimal(text))));
    }

    private static Expression truth(boolean value) {
        return new Literal(new Operand.Truth(value));
    }

    private static Expression below(Expression left, Expression right) {
        return new Comparison(Comparison.Relation.BELOW, left, right);
    }

    /** An empty cell is NULL, and so could never be matched by '' otherwise. */
    private static Expression equal(Expression left, Expression right) {
        if (!isEmptyText(left) && !isEmptyText(right)) {
            return new Comparison(Comparison.Relation.EQUAL, left, right);
        }
        Expression empty = new Literal(new Operand.Text(""));
        Expression other = new Call(Call.Operation.STRING, List.of(isEmptyText(left) ? right : left));
        return new Comparison(Comparison.Relation.EQUAL, new Expression.Coalesce(List.of(other, empty)), empty);
    }

    private static boolean isEmptyText(Expression node) {
        return node instanceof Literal literal
                && literal.value() instanceof Operand.Quoted quoted
                && quoted.text().isEmpty();
    }

    private static Expression sameOrBothNull(Expression left, Expression right) {
        return new Expression.Coalesce(List.of(
                equal(left, right), Junction.all(List.of(new Expression.IsNull(left), new Expression.IsNull(right)))));
    }
}
