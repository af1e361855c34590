package io.binrank.internal.sql;

import io.binrank.InputException;
import io.binrank.Internal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedArgumentExpression;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import scala.Function1;
import scala.collection.Seq;
import scala.collection.immutable.$colon$colon;
import scala.collection.immutable.Nil$;

/**
 * Gives an aggregate function optional arguments. Spark's public API knows only a fixed number, so the function's
 * builder is replaced by one that fills in the rest. Only calls that link on Scala 2.12 and 2.13 alike are used.
 */
@Internal
public final class SqlOptionalArguments {
    private static final List<String> NAMES = List.of("group", "value", "count", "test", "levels");

    private SqlOptionalArguments() {}

    public static void register(SparkSession spark, String name, SqlResultType summary) {
        spark.udf().register(name, functions.udaf(new SqlAggregator(name, summary), Encoders.row(SqlAggregator.INPUT)));
        FunctionRegistry registry = spark.sessionState().functionRegistry();
        FunctionIdentifier function = identifier(registry, name);
        Function1<Seq<Expression>, Expression> fixed =
                registry.lookupFunctionBuilder(function).get();
        registry.registerFunction(
                function,
                new ExpressionInfo(
                        SqlAggregator.class.getName(),
                        null,
                        name,
                        summary.description(name),
                        "",
                        "",
                        "",
                        "agg_funcs",
                        "",
                        "",
                        "scala_udf"),
                given -> fixed.apply(scalaList(filled(name, summary, given))));
    }

    /** Newer versions qualify a function's name. The list's declared type differs between them, hence the reflection. */
    private static FunctionIdentifier identifier(FunctionRegistry registry, String name) {
        try {
            Seq<?> all =
                    (Seq<?>) FunctionRegistry.class.getMethod("listFunction").invoke(registry);
            return (FunctionIdentifier) all.find(function ->
                            ((FunctionIdentifier) function).funcName().equals(name))
                    .get();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This version of Spark does not list its functions", e);
        }
    }

    /** The columns of {@link SqlAggregator#INPUT}. */
    private static List<Expression> filled(String function, SqlResultType summary, Seq<Expression> given) {
        Map<String, Expression> arguments = new HashMap<>();
        for (int i = 0; i < given.length(); i++) {
            Expression argument = given.apply(i);
            String name = argument instanceof NamedArgumentExpression named
                    ? named.key().toLowerCase(Locale.ROOT)
                    : nameAt(i, argument, summary, arguments.keySet());
            if (!NAMES.contains(name)
                    || (name.equals("test") && summary == SqlResultType.COUNTS)
                    || arguments.put(name, argument instanceof NamedArgumentExpression named ? named.value() : argument)
                            != null) {
                throw misused(function, summary);
            }
        }
        Expression group = arguments.get("group");
        Expression value = arguments.get("value");
        Expression test = arguments.getOrDefault("test", text("wilcoxon"));
        Expression levels = arguments.getOrDefault("levels", text(""));
        if (group == null || value == null || !isText(test) || !isText(levels)) {
            throw misused(function, summary);
        }
        try {
            SqlResultType.comparison(String.valueOf(test.eval(null)));
        } catch (InputException e) {
            throw e.in(SqlVocabulary.INSTANCE);
        }
        return List.of(
                group,
                value,
                arguments.getOrDefault("count", text("1")),
                test,
                levels,
                text(group.dataType().typeName()),
                text(value.dataType().typeName()));
    }

    /** The name of an argument that has none. After the value, a constant text is the test, unless it lists several levels or the test is known. */
    private static String nameAt(int position, Expression argument, SqlResultType summary, Set<String> known) {
        if (position < 2 || !isText(argument)) {
            return position <= 2 ? NAMES.get(position) : "";
        }
        return summary == SqlResultType.COUNTS
                        || known.contains("test")
                        || String.valueOf(argument.eval(null)).contains(",")
                ? "levels"
                : "test";
    }

    private static InputException misused(String function, SqlResultType summary) {
        return InputException.of(
                "Call it as %s(%s), with constants in the quotes. Give each argument once; DESCRIBE FUNCTION has their names.",
                function, summary.usage());
    }

    private static boolean isText(Expression expression) {
        return expression.foldable() && expression.dataType() instanceof StringType && expression.eval(null) != null;
    }

    private static Expression text(String value) {
        return Literal.create(value, DataTypes.StringType);
    }

    @SuppressWarnings("unchecked")
    private static Seq<Expression> scalaList(List<Expression> items) {
        scala.collection.immutable.List<Expression> list =
                (scala.collection.immutable.List<Expression>) (Object) Nil$.MODULE$;
        for (int i = items.size() - 1; i >= 0; i--) {
            list = new $colon$colon<>(items.get(i), list);
        }
        return list;
    }
}
