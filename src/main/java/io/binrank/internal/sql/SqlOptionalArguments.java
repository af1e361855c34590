package io.binrank.internal.sql;

import io.binrank.InputException;
import io.binrank.Internal;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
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
    private SqlOptionalArguments() {}

    public static void register(SparkSession spark, String name, SqlResultType summary) {
        spark.udf().register(name, functions.udaf(new SqlAggregator(name, summary), Encoders.row(SqlAggregator.INPUT)));
        FunctionRegistry registry = spark.sessionState().functionRegistry();
        Function1<Seq<Expression>, Expression> fixed =
                registry.lookupFunctionBuilder(identifier(registry, name)).get();
        registry.createOrReplaceTempFunction(
                name, given -> fixed.apply(scalaList(filled(name, summary, given))), "scala_udf");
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

    /** The columns of {@link SqlAggregator#INPUT}. A constant text is an option, and anything else the count. */
    private static List<Expression> filled(String name, SqlResultType summary, Seq<Expression> given) {
        List<Expression> arguments = new ArrayList<>();
        for (int i = 0; i < given.length(); i++) {
            arguments.add(given.apply(i));
        }
        if (arguments.size() == 2 || (arguments.size() > 2 && isText(arguments.get(2)))) {
            arguments.add(2, text("1"));
        }
        if (arguments.size() == 3 || (arguments.size() > 3 && summary == SqlResultType.COUNTS)) {
            arguments.add(3, text("wilcoxon"));
        }
        if (arguments.size() == 4) {
            arguments.add(text(""));
        }
        if (arguments.size() != 5 || !isText(arguments.get(3)) || !isText(arguments.get(4))) {
            throw InputException.of("Call it as %s(%s), with constants in the quotes.", name, summary.usage());
        }
        try {
            SqlResultType.comparison(String.valueOf(arguments.get(3).eval(null)));
        } catch (InputException e) {
            throw e.in(SqlVocabulary.INSTANCE);
        }
        return arguments;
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
