package io.binrank.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.Run;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;

/** Some of the servers of scripts/cluster, with their addresses. */
public final class Servers implements AutoCloseable {
    private final Process process;
    private final String folder;
    private final Map<String, String> addresses = new HashMap<>();

    /** Starts these parts, and waits for them. Each choice of parts has its own folder, and so can run beside the others. */
    public Servers(String parts) throws IOException {
        folder = Path.of("target/servers", parts.replace(' ', '-'))
                .toAbsolutePath()
                .toString();
        process = inFolder(new ProcessBuilder(Run.words("scripts/cluster start", parts)))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        process.inputReader()
                .lines()
                .takeWhile(line -> !line.equals("ready"))
                .map(line -> line.split(" ", 2))
                .forEach(words -> addresses.put(words[0], words[1]));
        assertThat(addresses).as("the addresses of %s", parts).isNotEmpty();
    }

    /** Points a call of scripts/cluster at these servers' settings. */
    ProcessBuilder inFolder(ProcessBuilder script) {
        script.environment().put("CLUSTER_DIR", folder);
        return script;
    }

    /** The folder of one of the script's sets of jars. */
    public static String jars(String set) throws IOException, InterruptedException {
        return Run.ofProcess(new ProcessBuilder("scripts/cluster", "jars", set))
                .succeeded()
                .out()
                .strip();
    }

    static URL[] urls(String set) throws IOException, InterruptedException {
        List<URL> jars = new ArrayList<>();
        try (Stream<Path> files = Files.list(Path.of(jars(set)))) {
            for (Path jar : files.toList()) {
                jars.add(jar.toUri().toURL());
            }
        }
        return jars.toArray(URL[]::new);
    }

    public String address(String name) {
        return addresses.get(name);
    }

    /** A client of HDFS. */
    public FileSystem hdfs() throws IOException {
        return FileSystem.get(URI.create(address("hdfs")), new Configuration());
    }

    /** A place on HDFS. */
    public String onHdfs(String name) {
        return address("hdfs") + "/study/" + name;
    }

    /** Copies a file or a folder to HDFS, and returns its place there. */
    public String upload(Path local) throws IOException {
        String place = onHdfs(local.getFileName().toString());
        hdfs().copyFromLocalFile(new org.apache.hadoop.fs.Path(local.toUri()), new org.apache.hadoop.fs.Path(place));
        return place;
    }

    boolean exists(String name) throws IOException {
        return hdfs().exists(new org.apache.hadoop.fs.Path(onHdfs(name)));
    }

    /** The JSON of an output folder on HDFS, which must be whole. */
    String result(String output) throws IOException {
        assertThat(exists(output + "/_SUCCESS")).isTrue();
        try (InputStream result = hdfs().open(new org.apache.hadoop.fs.Path(onHdfs(output + "/result.json")))) {
            return new String(result.readAllBytes(), UTF_8);
        }
    }

    Stream<ProcessHandle> processes() {
        return process.descendants();
    }

    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
        process.onExit().orTimeout(2, TimeUnit.MINUTES).join();
    }
}
