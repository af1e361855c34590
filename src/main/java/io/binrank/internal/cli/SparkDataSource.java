package io.binrank.internal.cli;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Lists;
import io.binrank.internal.cli.flags.FlagValues;
import io.binrank.internal.cli.flags.InputFlags;
import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.FileRelations;
import io.binrank.internal.job.Source;
import io.binrank.internal.source.cell.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import picocli.CommandLine;
import scala.Tuple2;

/** binrank's readers for any Spark session: {@code spark.read.format("binrank").load(path)}. Its options are the flags that say how a file is written. */
@Internal
public final class SparkDataSource implements RelationProvider, DataSourceRegister {
    private static final List<String> OPTIONS =
            List.of("input-format", "encoding", "delimiter", "decimal", "sheet", "optional", "date-format", "missing");

    @Override
    public String shortName() {
        return "binrank";
    }

    @Override
    public BaseRelation createRelation(SQLContext sql, scala.collection.immutable.Map<String, String> options) {
        List<String> flags = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        for (var all = ((scala.collection.Iterable<Tuple2<String, String>>) options).iterator(); all.hasNext(); ) {
            Tuple2<String, String> option = all.next();
            String key = option._1().toLowerCase(Locale.ROOT);
            if (key.equals("missing")) {
                missing.addAll(FlagValues.split(List.of(option._2())));
            } else if (key.equals("date-format")) {
                Arrays.stream(option._2().split(";", -1)).forEach(one -> flags.add("--date-format=" + one));
            } else if (OPTIONS.contains(key)) {
                flags.add("--" + key + "=" + option._2());
            } else if (!key.equals("path")) {
                throw InputException.of(
                        "The binrank source has no option %s. It takes one path or glob, and %s. It detects the header and the types.",
                        Labels.quote(option._1()), String.join(", ", OPTIONS));
            }
        }
        if (!options.contains("path")) {
            throw InputException.of("The binrank source needs one path. Give a file, a folder, or a glob to load.");
        }
        InputFlags input = new InputFlags();
        new CommandLine(input)
                .setExpandAtFiles(false)
                .parseArgs(Lists.concat(flags, List.of("--", options.apply("path")))
                        .toArray(String[]::new));
        Source source;
        try {
            source = input.source();
        } catch (InputException e) {
            throw e.in(FlagVocabulary.INSTANCE);
        }
        return FileRelations.of(
                source, missing, ExecutionContext.ofSession(sql.sparkSession(), FlagVocabulary.INSTANCE));
    }
}
