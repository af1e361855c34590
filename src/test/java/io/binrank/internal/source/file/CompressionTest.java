package io.binrank.internal.source.file;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdOutputStream;
import io.binrank.InFolder;
import io.binrank.LocalSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files are written by Commons Compress and zstd-jni, and in Hadoop's framings by Spark. */
class CompressionTest extends InFolder {
    private static final String ROWS = IntStream.range(0, 3_000)
            .mapToObj(i -> i % 2 + "," + i * 7_919 % 1_000 + "\n")
            .collect(Collectors.joining());

    @ParameterizedTest
    @CsvSource({
        "gz, t.csv.GZ",
        "bzip2, t.csv.BZ2",
        "zstd, t.csv.zst",
        "xz, t.csv.xz",
        "lz4-framed, t.csv.lz4",
        "zstd, t.csv"
    })
    void everyMemberIsReadAndAFileCutShortIsRefused(String method, String name) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String member : List.of("g,v\n" + ROWS, ROWS)) {
            try (OutputStream out = method.equals("zstd")
                    ? new ZstdOutputStream(bytes)
                    : new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
                out.write(member.getBytes(StandardCharsets.UTF_8));
            }
        }
        assertThat(compare(file(name, bytes.toByteArray())).number("n")).isEqualTo(6_000);
        compare(file(name, Arrays.copyOf(bytes.toByteArray(), bytes.size() * 3 / 4)))
                .refused(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lz4", "snappy", "deflate"})
    void hadoopsFramings(String codec) throws IOException {
        LocalSpark.session()
                .range(0, 100_000, 1, 1)
                .selectExpr("id % 2 g", "id % 1000 v")
                .write()
                .option("compression", codec)
                .json(folder + "/in");
        assertThat(compare(folder + "/in").number("n")).isEqualTo(100_000);
        try (Stream<Path> files = Files.list(folder.resolve("in"))) {
            byte[] bytes =
                    Files.readAllBytes(files.filter(file -> file.toString().endsWith(codec))
                            .findFirst()
                            .orElseThrow());
            compare(file("cut.json." + codec, Arrays.copyOf(bytes, bytes.length * 3 / 4)))
                    .refused("cut.json");
        }
    }
}
