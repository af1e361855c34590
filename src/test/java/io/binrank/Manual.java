package io.binrank;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The code blocks of the README and the docs. */
final class Manual {
    private static final Pattern FENCED = Pattern.compile("(?ms)^```(\\w+)\n(.*?)^```$");

    private Manual() {}

    record Block(String page, String language, String text) {
        /** A class Example, whose main method has the block's statements. Further lines are imports or fields. */
        String asClass(List<String> more) {
            Map<Boolean, String> imports = Stream.concat(more.stream(), text.lines())
                    .filter(line -> line.startsWith("import ") || !more.contains(line))
                    .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
            return "%s\npublic class Example {\n%s\npublic static void main(String[] arguments) {\n%s\n}\n}\n"
                    .formatted(
                            imports.get(true),
                            more.stream()
                                    .filter(line -> !line.startsWith("import "))
                                    .collect(Collectors.joining("\n")),
                            imports.get(false));
        }

        @Override
        public String toString() {
            return page + ": " + text.lines().findFirst().orElse("");
        }
    }

    static List<String> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of("README.md"),
                            docs.map(Path::toString)
                                    .filter(name -> name.endsWith(".md"))
                                    .sorted())
                    .toList();
        }
    }

    static List<Block> blocks(String page, String language) throws IOException {
        return FENCED.matcher(Files.readString(Path.of(page)))
                .results()
                .map(match -> new Block(page, match.group(1), match.group(2)))
                .filter(block -> block.language.equals(language))
                .toList();
    }
}
