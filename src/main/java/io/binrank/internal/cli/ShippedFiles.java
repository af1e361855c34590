package io.binrank.internal.cli;

import io.binrank.internal.job.ExecutionContext;
import io.binrank.internal.job.Submission;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine;

/** Finds the inputs, views, codebooks and contrasts that {@code spark-submit --files} has shipped, by their bare names. */
final class ShippedFiles {
    private ShippedFiles() {}

    /** Replaces each name of a shipped file among the parsed flags by its path. */
    static void locateAmong(CommandLine parser) {
        for (CommandLine.Model.PositionalParamSpec inputs :
                parser.getCommandSpec().positionalParameters()) {
            inputs.setValue(inputs.<List<String>>getValue().stream()
                    .map(name -> locate(name, name))
                    .toList());
        }
        CommandLine.Model.OptionSpec views = parser.getCommandSpec().findOption("view");
        if (views != null) {
            views.setValue(views.<List<String>>getValue().stream()
                    .map(view -> JobFile.withPath(view, name -> locate(name, name)))
                    .toList());
        }
        for (CommandLine.Model.OptionSpec option : parser.getCommandSpec().options()) {
            if (option.getValue() instanceof String name
                    && JobFile.namesFile(option.longestName().substring(2), name)) {
                option.setValue(locate(name, name));
            }
        }
    }

    /** The usual path of a name if a file exists there, and otherwise the path of the file shipped under that name. */
    static String locate(String name, String usual) {
        return Submission.shippedFile(name)
                .filter(shipped -> !holdsFile(Locations.path(usual)))
                .map(Path::toString)
                .orElse(usual);
    }

    private static boolean holdsFile(Path usual) {
        try {
            FileSystem fileSystem = InputFile.fileSystem(usual, ExecutionContext.submittedHadoopConfiguration());
            return fileSystem.exists(usual) && !Submission.isScratch(fileSystem.makeQualified(usual));
        } catch (IOException e) {
            // Reading it will say what is wrong.
            return true;
        }
    }
}
