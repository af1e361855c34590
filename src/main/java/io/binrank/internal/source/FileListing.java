package io.binrank.internal.source;

import io.binrank.InputException;
import io.binrank.Internal;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds the files that paths, folders and globs stand for. Names that start with _ or a dot are left out of folders. */
@Internal
public final class FileListing {
    /** The file that marks a folder as saved counts. It alone is listed of such a folder. */
    public static final String MANIFEST = "_binrank.json";

    private FileListing() {}

    /** Whether a listed file stands for a folder of saved counts. */
    public static boolean isManifest(InputFile file) {
        return file.uri().getPath().endsWith("/" + MANIFEST);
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

    /** A path for a message: without any password that it holds. */
    public static String withoutPassword(String path) {
        return path.replaceFirst("(://[^/:@]*):[^@]*@", "$1:***@");
    }

    /** The files and folders that one input names: itself if it exists, and otherwise what it matches as a glob. */
    public static List<FileStatus> matches(String input, Configuration hadoop) {
        try {
            Path path = path(input);
            FileSystem system = InputFile.fileSystem(path, hadoop);
            try {
                return List.of(system.getFileStatus(path));
            } catch (FileNotFoundException e) {
                FileStatus[] found = system.globStatus(path, FileListing::isVisible);
                if (found == null || found.length == 0) {
                    throw InputException.of("No file or folder matches %s. Check the path.", withoutPassword(input));
                }
                return List.of(found);
            }
        } catch (IOException e) {
            throw InputException.of(
                    "%s cannot be listed: %s. Check the path.",
                    withoutPassword(input), withoutPassword("" + e.getMessage()));
        }
    }

    /** All files under a match, sorted. */
    public static List<InputFile> files(FileStatus match, Configuration hadoop) {
        List<InputFile> files = new ArrayList<>();
        try {
            listRecursively(
                    InputFile.fileSystem(match.getPath(), hadoop),
                    match,
                    match.getPath().toUri(),
                    Map.of(),
                    files);
        } catch (IOException e) {
            throw InputException.of(
                    "%s cannot be listed: %s. Check its permissions.", displayName(match.getPath()), e.getMessage());
        }
        if (files.isEmpty()) {
            throw InputException.of("The folder %s holds no data files. Check the path.", displayName(match.getPath()));
        }
        return files;
    }

    /** Refuses input that names a file twice, since its records would count twice. */
    public static void checkDistinct(List<InputFile> files) {
        Set<URI> seen = new HashSet<>();
        for (InputFile file : files) {
            if (!seen.add(file.uri().normalize())) {
                throw InputException.of(
                        "%s is in the input twice, and would be counted twice. Name it once.", file.name());
            }
        }
    }

    /** What to call a path in a message: a local one relative to the working folder, if it lies inside it. */
    public static String displayName(Path path) {
        if (!"file".equals(path.toUri().getScheme())) {
            return withoutPassword(path.toString());
        }
        String workingFolder = System.getProperty("user.dir") + "/";
        String full = path.toUri().getPath();
        return full.startsWith(workingFolder) ? full.substring(workingFolder.length()) : full;
    }

    private static void listRecursively(
            FileSystem system, FileStatus status, URI root, Map<String, String> partitions, List<InputFile> files)
            throws IOException {
        Path path = status.getPath();
        if (!status.isDirectory()) {
            files.add(new InputFile(path.toUri(), displayName(path), root, status.getLen(), partitions));
            return;
        }
        FileStatus[] children = system.listStatus(
                path, child -> isVisible(child) || child.getName().equals(MANIFEST));
        FileStatus[] manifest = Arrays.stream(children)
                .filter(child -> child.getPath().getName().equals(MANIFEST))
                .toArray(FileStatus[]::new);
        children = manifest.length > 0 ? manifest : children;
        Arrays.sort(children, Comparator.comparing(FileStatus::getPath));
        for (FileStatus child : children) {
            Map<String, String> columns = new LinkedHashMap<>(partitions);
            String[] pair = child.getPath().getName().split("=", 2);
            if (child.isDirectory() && pair.length == 2) {
                columns.put(unescaped(pair[0]), pair[1].equals("__HIVE_DEFAULT_PARTITION__") ? "" : unescaped(pair[1]));
            }
            listRecursively(system, child, root, columns, files);
        }
    }

    private static String unescaped(String text) {
        return URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    private static boolean isVisible(Path path) {
        String name = path.getName();
        return !(name.startsWith(".") || name.startsWith("~$") || (name.startsWith("_") && !name.contains("=")));
    }
}
