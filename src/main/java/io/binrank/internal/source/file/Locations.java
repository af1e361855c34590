package io.binrank.internal.source.file;

import io.binrank.InputException;
import io.binrank.Internal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** Paths as users write them, as Hadoop takes them, and as messages show them. */
@Internal
public final class Locations {
    /** The file in which a client hands over its first, second or later data frame. */
    private static final Pattern FRAME = Pattern.compile("(?s).*[/\\\\](\\d+)\\.binrank-frame");

    private Locations() {}

    /** Whether a path is that of a client's data frame, which is gone after the run. */
    public static boolean isFrame(String path) {
        return path.endsWith(".binrank-frame") && FRAME.matcher(path).matches();
    }

    /** The Hadoop path that a user means. A colon starts a scheme only when a slash follows it. */
    public static Path path(String text) {
        if (text.isEmpty()) {
            throw InputException.of("A path is empty. Check that the variable which holds it is set.");
        }
        return text.matches("[A-Za-z][\\w+.-]+:/.*")
                ? new Path(text)
                : new Path(null, null, text.startsWith("/") ? text : "./" + text);
    }

    /** A path for a message: without any password that it holds. A client's data frame is called that. */
    public static String withoutPassword(String path) {
        if (isFrame(path)) {
            String number = FRAME.matcher(path).replaceFirst("$1");
            return number.equals("1") ? "the data frame" : "data frame " + number;
        }
        return path.replaceFirst("(://[^/:@]*):(?!\\d{1,5}/).*@", "$1:***@");
    }

    /** What to call a path in a message: a local one relative to the working folder, if it lies inside it. */
    public static String displayName(Path path) {
        if (!isLocal(path.toUri()) || isFrame(path.toString())) {
            return withoutPassword(path.toString());
        }
        String workingFolder = System.getProperty("user.dir") + "/";
        String full = path.toUri().getPath();
        return full.startsWith(workingFolder) ? full.substring(workingFolder.length()) : full;
    }

    /** What to check when a path cannot be reached. */
    public static String accessRemedy(String path) {
        return "Check the path and its permissions" + (path.startsWith("s3a:") ? ", and the keys." : ".");
    }

    /** Whether a qualified location is on this machine's disks. */
    public static boolean isLocal(URI uri) {
        return "file".equals(uri.getScheme());
    }

    /** The file at a local location. It goes by the bytes of the name, and so works whatever the locale can encode. */
    public static java.nio.file.Path local(URI uri) {
        StringBuilder ascii = new StringBuilder("file://");
        for (byte part : uri.getRawPath().getBytes(StandardCharsets.UTF_8)) {
            ascii.append(part < 0 ? "%" + HexFormat.of().toHexDigits(part) : (char) part);
        }
        return java.nio.file.Path.of(URI.create(ascii.toString()));
    }
}
