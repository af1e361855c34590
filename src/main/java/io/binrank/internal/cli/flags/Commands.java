package io.binrank.internal.cli.flags;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.source.cell.Labels;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The registry of commands. Only the one that is used gets its parser built, which saves time at each start. */
@Internal
public final class Commands {
    private static final List<Entry> ALL = List.of(
            new Entry("compare", "Test whether groups share one distribution", CompareFlags::new),
            new Entry("describe", "Estimate shares, percentiles and means, as one table", DescribeFlags::new),
            new Entry(
                    "regress",
                    "Estimate adjusted odds ratios, ratios of geometric means or hazard ratios",
                    RegressFlags::new),
            new Entry("count", "Save count tables, which later runs add up", SaveFlags::new),
            new Entry("spread", "Test whether one of two groups is more spread out", SpreadFlags::new),
            new Entry("paired", "Test whether a record's responses are interchangeable", PairedFlags::new),
            new Entry("hazards", "Estimate proportional-hazards effects on one or more responses", HazardsFlags::new),
            new Entry("power", "Plan a study: power, size, cuts and scores", PowerFlags::new));

    private static final String USAGE = """
            Usage: binrank COMMAND [INPUT...] [FLAGS]

            Rank tests for grouped data, on Apache Spark.

            Commands:
            %s
              run       Run a job file; flags after it override its keys

            binrank COMMAND --help lists a command's flags, and binrank --version the version.
            For completion in bash or zsh: source <(binrank completion)

            Examples:
              binrank run jobs/blood-lead.conf
              binrank compare jobs/data/blood-lead-1970.csv --wide
              binrank compare tests.parquet --group race --value lead --cuts 15,25,35 --json
            """;

    public static final String RUN_USAGE = """
            Usage: binrank run JOB.conf [INPUT...] [FLAGS]

            Run a HOCON job file. Its keys are command, input, and the command's flags without their
            dashes. Paths in it are relative to it, and ${?NAME} takes an environment variable.
            Inputs and flags after the file override its keys.

            Examples:
              binrank run jobs/blood-lead.conf
              binrank run jobs/blood-lead.conf --test normal --json
            """;

    private record Entry(String name, String summary, Supplier<CommandFlags> flags) {
        CommandLine parser() {
            CommandFlags own = flags.get();
            CommandLine parser = new CommandLine(own);
            CommandSpec spec = parser.getCommandSpec();
            own.refused().stream()
                    .map(spec::findOption)
                    .forEach(option -> spec.remove(option)
                            .addOption(option.toBuilder().hidden(true).build()));
            return parser;
        }
    }

    private Commands() {}

    /** The text of {@code binrank --help}. */
    public static String usage() {
        return USAGE.formatted(ALL.stream()
                .map(one -> "  %-9s %s".formatted(one.name, one.summary))
                .collect(Collectors.joining("\n")));
    }

    /** The names of the commands, but for {@code run}. */
    public static List<String> names() {
        return ALL.stream().map(Entry::name).toList();
    }

    /** A fresh parser for a command. */
    public static CommandLine parser(String name) {
        Entry command = ALL.stream()
                .filter(one -> one.name.equals(name))
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "There is no command %s. The commands are %s and run.",
                        Labels.quote(name), String.join(", ", names())));
        CommandLine parser =
                command.parser().setExpandAtFiles(false).setUsageHelpWidth(110).setUsageHelpLongOptionsMaxWidth(28);
        parser.getCommandSpec()
                .name("binrank " + name)
                .usageMessage()
                .abbreviateSynopsis(true)
                .sortOptions(false);
        return parser.setSeparator("=");
    }

    /** What is wrong with the flags, and where to look. */
    public static String usageError(ParameterException e) {
        if (e.getArgSpec() instanceof CommandLine.Model.OptionSpec option && option.type() == Map.class) {
            // The parser's own words repeat the value, which may be a secret.
            return "Each " + option.longestName() + " must be written as KEY=VALUE.";
        }
        List<String> alike = e instanceof UnmatchedArgumentException unknown ? unknown.getSuggestions() : List.of();
        return e.getMessage() + "." + (alike.isEmpty() ? "" : " Did you mean " + String.join(" or ", alike) + "?")
                + " See " + e.getCommandLine().getCommandName() + " --help.";
    }

    /** A script that makes bash and zsh complete commands and flags. */
    public static String completion() {
        CommandLine all = new CommandLine(CommandSpec.create().name("binrank").mixinStandardHelpOptions(true));
        ALL.forEach(one -> all.addSubcommand(one.name, one.parser()));
        all.addSubcommand("run", CommandSpec.forAnnotatedObject(new ExecutionFlags()));
        all.addSubcommand("completion", CommandSpec.create());
        return AutoComplete.bash("binrank", all);
    }
}
