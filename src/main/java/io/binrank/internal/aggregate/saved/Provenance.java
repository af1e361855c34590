package io.binrank.internal.aggregate.saved;

import static java.util.Objects.requireNonNull;

import io.binrank.Internal;
import io.binrank.internal.Digests;
import io.binrank.internal.source.file.InputFile;
import io.binrank.internal.source.file.Requests;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Fingerprints of the input of a survey design, as {@link Manifest.Design} saves them. They show when two folders hold the same records. */
@Internal
public record Provenance(
        List<String> sources,
        boolean filtered,
        @Nullable List<String> versions,
        @Nullable List<String> contents) {
    /** The content of an input is fingerprinted by its size and by samples of this many of its largest files. */
    private static final int SAMPLED_FILES = 8;

    /** The provenance of a table or query of this name. */
    public static Provenance ofName(String name, boolean filtered) {
        return new Provenance(List.of(fingerprint(name)), filtered, List.of(), List.of());
    }

    /**
     * The provenance of a scan of files.
     *
     * @param inputs the files of the whole input, or of each input of a join
     * @param part what picks the records within a file, such as its sheet
     */
    public static Provenance ofFiles(
            List<List<InputFile>> inputs, String part, boolean filtered, Configuration hadoop) {
        List<InputFile> files = inputs.stream().flatMap(List::stream).toList();
        return new Provenance(
                files.stream().map(file -> fingerprint(file.uri().toString())).toList(),
                filtered,
                files.stream()
                        .filter(file -> file.length() > 0)
                        .map(file -> fingerprint(part + file.uri() + file.version()))
                        .toList(),
                inputs.stream()
                        .map(input -> fingerprint(part + content(input, hadoop)))
                        .toList());
    }

    /** The provenance of saved counts that are added up. */
    public static Provenance ofSum(List<Manifest> manifests) {
        List<Manifest.Design> designs = manifests.stream()
                .map(manifest -> requireNonNull(manifest.design()))
                .toList();
        return new Provenance(
                union(designs, Manifest.Design::sources),
                designs.stream().anyMatch(Manifest.Design::filtered),
                union(designs, Manifest.Design::versions),
                union(designs, Manifest.Design::contents));
    }

    private static List<String> union(
            List<Manifest.Design> designs, Function<Manifest.Design, @Nullable List<String>> part) {
        return designs.stream()
                .flatMap(design -> Stream.ofNullable(part.apply(design)))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    private static String content(List<InputFile> files, Configuration hadoop) {
        List<InputFile> largest = files.stream()
                .sorted(Comparator.comparingLong(InputFile::length).reversed())
                .limit(SAMPLED_FILES)
                .toList();
        return files.stream().mapToLong(InputFile::length).sum() + " "
                + Requests.map(largest, file -> file.sample(hadoop));
    }

    private static String fingerprint(String text) {
        return HexFormat.of().formatHex(Digests.sha256(text), 0, 8);
    }
}
