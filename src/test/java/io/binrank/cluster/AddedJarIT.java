package io.binrank.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.InFolder;
import io.binrank.LocalSpark;
import io.binrank.Run;
import java.util.Arrays;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** binrank, or a caller's own scores, in a jar that is added to a running session. Spark then has it in a child class loader. */
@Tag("cluster")
class AddedJarIT extends InFolder {
    /** Knows nothing of binrank. It adds the jars that its arguments name, and runs a class of theirs. */
    public static final class Notebook {
        public static void main(String[] jars) throws Exception {
            SparkSession spark = SparkSession.builder()
                    .config("spark.sql.shuffle.partitions", 3L)
                    .getOrCreate();
            Arrays.stream(jars).forEach(jar -> spark.sql("ADD JAR " + jar));
            Object work = Class.forName(
                            "io.binrank.cluster.AddedJarWork",
                            true,
                            Thread.currentThread().getContextClassLoader())
                    .getConstructor()
                    .newInstance();
            System.out.println(work);
            spark.stop();
        }
    }

    @ParameterizedTest
    @CsvSource({"3, true", "4, false"})
    void givesWhatThePlainClassPathGives(String spark, boolean binrankIsAdded) throws Exception {
        Run run = Submit.run(
                spark,
                "--master local[2] --class " + Notebook.class.getName(),
                binrankIsAdded ? "" : "--jars " + Submit.JAR,
                Submit.application(Notebook.class, folder),
                binrankIsAdded ? Submit.JAR : "",
                Submit.application(AddedJarWork.class, folder));
        LocalSpark.session();
        assertThat(run.succeeded().out().strip())
                .contains("Persisted: {}", "is out of reach")
                .isEqualTo(new AddedJarWork().toString());
    }
}
