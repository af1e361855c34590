package io.binrank.api;

import io.binrank.Internal;
import io.binrank.internal.sql.SqlOptionalArguments;
import io.binrank.internal.sql.SqlResultType;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * Two aggregate functions for Spark SQL. Set {@code spark.sql.extensions} to this class, or call {@link #register}.
 *
 * <pre>{@code
 * binrank_test(group, value [, count] [, 'test'] [, 'low,medium,high'])
 * binrank_counts(group, value [, count] [, 'low,medium,high'])
 * }</pre>
 */
public final class SqlFunctions extends AbstractFunction1<SparkSessionExtensions, BoxedUnit> {
    /** The extension, as Spark creates it. */
    public SqlFunctions() {}

    /** Makes the functions known to one session. */
    public static void register(SparkSession spark) {
        SqlOptionalArguments.register(spark, "binrank_test", SqlResultType.TEST);
        SqlOptionalArguments.register(spark, "binrank_counts", SqlResultType.COUNTS);
    }

    /**
     * Registers the functions in each session as its analyser is built. Spark's own hook for functions takes Catalyst
     * expressions, whose constructors differ between Spark 3 and 4.
     *
     * @hidden
     */
    @Internal
    @Override
    public BoxedUnit apply(SparkSessionExtensions extensions) {
        extensions.injectCheckRule(spark -> {
            register(spark);
            return plan -> BoxedUnit.UNIT;
        });
        return BoxedUnit.UNIT;
    }
}
