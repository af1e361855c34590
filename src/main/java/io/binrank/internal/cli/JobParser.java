package io.binrank.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import io.binrank.InputException;
import io.binrank.internal.Message;
import io.binrank.internal.job.Submission;
import io.binrank.internal.source.cell.Labels;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Locations;
import io.binrank.internal.source.text.Decoder;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Parses a HOCON file on any file system and in any usual encoding, with the files that it includes. */
final class JobParser {
    private static final int MOST_BYTES = 1 << 20;
    private static final int MOST_INCLUDES = 100;
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{\\??[\\w.-]+}");

    private final Supplier<Configuration> hadoop;
    private final Consumer<Message> warnings;

    private final Deque<Path> open = new ArrayDeque<>();
    private int includes;

    /** A parser whose last resort for an include is where spark-submit has shipped a file of that name. */
    JobParser(Supplier<Configuration> hadoop, Consumer<Message> warnings) {
        this.hadoop = hadoop;
        this.warnings = warnings;
    }

    /** The keys of a job file, with its variables filled in. */
    Config parse(Path path) {
        try {
            return parse(path, read(path), ConfigSyntax.CONF).toConfig().resolve();
        } catch (IOException e) {
            throw InputException.of(
                    "The job file %s cannot be read: %s. Check the path.", Locations.displayName(path), e.getMessage());
        } catch (ConfigException e) {
            // The library's own words quote the text around the fault, which may be a password.
            String place = e.origin() == null
                    ? Locations.displayName(path)
                    : e.origin().description().replaceFirst(": (\\d+)(-\\d+)?$", ", line $1");
            Matcher variable = VARIABLE.matcher(String.valueOf(e.getMessage()));
            throw e instanceof ConfigException.UnresolvedSubstitution && variable.find()
                    ? InputException.of(
                            "%s: the variable %s is not set. Set it, or put a question mark before its name if it is optional.",
                            place, variable.group())
                    : InputException.of(
                            "%s: this is not valid HOCON. Close each bracket and quote, and put double quotes around any value with one of $ : # @ & * ! ? + ^ = or a comma.",
                            place);
        }
    }

    private ConfigObject parse(Path path, String text, ConfigSyntax syntax) {
        if (open.contains(path) || ++includes > MOST_INCLUDES) {
            throw InputException.of(
                    "%s includes itself, or is past the limit of %d included files. Remove the include.",
                    Locations.displayName(path), MOST_INCLUDES);
        }
        open.push(path);
        try {
            return ConfigFactory.parseString(
                            text,
                            ConfigParseOptions.defaults()
                                    .setSyntax(syntax)
                                    .setOriginDescription(Locations.displayName(path))
                                    .setIncluder(new Includer(path)))
                    .root();
        } finally {
            open.pop();
        }
    }

    private String read(Path path) throws IOException {
        try (InputStream stream = Locations.isLocal(path.toUri())
                ? Files.newInputStream(Locations.local(path.toUri()))
                : InputFile.fileSystem(path, hadoop.get()).open(path)) {
            byte[] bytes = stream.readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw InputException.of(
                        "%s is past the limit of 1 MB for a job file. Check the path.", Locations.displayName(path));
            }
            boolean marked = bytes.length > 1 && (bytes[0] & bytes[1] & 0xfe) == 0xfe;
            boolean littleEndian = bytes.length > 1 && bytes[1] == 0;
            return marked || littleEndian || (bytes.length > 1 && bytes[0] == 0)
                    ? new String(bytes, littleEndian ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16)
                    : new Decoder(UTF_8, true).decode(bytes, 0, bytes.length);
        }
    }

    /** Finds the includes of one file. It implements every kind, since the library would pass over a missing one in silence. */
    private final class Includer
            implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
        private final Path including;

        Includer(Path including) {
            this.including = including;
        }

        @Override
        public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
        }

        @Override
        public ConfigObject include(ConfigIncludeContext context, String name) {
            if (name.matches("https?://.*")) {
                return includeURL(context, url(name));
            }
            return checked(context, name, () -> beside(name).or(() -> resource(name)));
        }

        @Override
        public ConfigObject includeFile(ConfigIncludeContext context, File file) {
            return checked(
                    context,
                    file.getPath(),
                    () -> anySyntax(new Path(file.getAbsoluteFile().toURI())).or(() -> beside(file.getPath())));
        }

        @Override
        public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
            return checked(
                    context,
                    url.toString(),
                    () -> url.getProtocol().equals("file")
                            ? anySyntax(new Path(URI.create(url.toString())))
                            : Optional.of(ConfigFactory.parseURL(url).root()).filter(found -> !found.isEmpty()));
        }

        @Override
        public ConfigObject includeResources(ConfigIncludeContext context, String name) {
            return checked(context, name, () -> resource(name));
        }

        private ConfigObject checked(
                ConfigIncludeContext context, String name, Supplier<Optional<ConfigObject>> search) {
            return search.get().orElseGet(() -> {
                String fault = Locations.displayName(including) + " includes "
                        + Labels.quote(Locations.withoutPassword(name)) + ", which was not found";
                if (!context.parseOptions().getAllowMissing()) {
                    throw InputException.of("%s. Put it beside the job file.", fault);
                }
                warnings.accept(
                        Message.notice("input-include-missing", "%s. Its keys play no part in this run.", fault));
                return ConfigFactory.empty().root();
            });
        }

        private Optional<ConfigObject> beside(String name) {
            return anySyntax(new Path(including.getParent(), Locations.path(name)))
                    .or(() -> merged(spellings(name).flatMap(full -> Submission.shippedFile(full).stream())));
        }

        private Optional<ConfigObject> resource(String name) {
            return Optional.of(ConfigFactory.parseResourcesAnySyntax(name).root())
                    .filter(found -> !found.isEmpty());
        }

        private Optional<ConfigObject> anySyntax(Path path) {
            return merged(spellings(path.getName()).map(full -> new Path(path.getParent(), Locations.path(full))));
        }

        /** A name without one of HOCON's extensions stands for itself, and for itself with each of them. */
        private static Stream<String> spellings(String name) {
            return name.matches(".*\\.(conf|json|properties)")
                    ? Stream.of(name)
                    : Stream.of(".conf", ".json", ".properties", "").map(name::concat);
        }

        private Optional<ConfigObject> merged(Stream<Path> files) {
            return files.flatMap(file -> one(file).stream()).reduce(ConfigObject::withFallback);
        }

        private Optional<ConfigObject> one(Path path) {
            try {
                if (!InputFile.fileSystem(path, hadoop.get())
                        .getFileStatus(path)
                        .isFile()) {
                    return Optional.empty();
                }
                return Optional.of(parse(
                        path,
                        read(path),
                        path.getName().endsWith(".properties") ? ConfigSyntax.PROPERTIES : ConfigSyntax.CONF));
            } catch (FileNotFoundException e) {
                return Optional.empty();
            } catch (IOException e) {
                throw InputException.of(
                        "The included file %s cannot be read: %s. Check its permissions.",
                        Locations.displayName(path), e.getMessage());
            }
        }
    }

    private static URL url(String text) {
        try {
            return URI.create(text).toURL();
        } catch (MalformedURLException | IllegalArgumentException e) {
            throw InputException.of(
                    "The include %s is no valid URL. Correct it.", Labels.quote(Locations.withoutPassword(text)));
        }
    }
}
