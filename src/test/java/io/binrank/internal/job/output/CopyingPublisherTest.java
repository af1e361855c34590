package io.binrank.internal.job.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.binrank.InFolder;
import io.binrank.internal.source.file.Requests;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills a run at each of its changes to the store, and the run that recovers at each of its own. */
class CopyingPublisherTest extends InFolder {
    private static final String RECORD = "{\"tool\": \"binrank\"} ";
    private static final Map<String, String> OLD = Map.of(
            "run.json",
            RECORD + "old",
            "result.json",
            "old",
            "past.csv",
            "old",
            "_SUCCESS",
            "past.csv\nresult.json\nrun.json\n");
    private static final Map<String, String> NEW = Map.of(
            "run.json",
            RECORD + "new",
            "result.json",
            "new",
            "next.csv",
            "new",
            "_SUCCESS",
            "next.csv\nresult.json\nrun.json\n");

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatLooksWholeIsWholeAndTheNextRunRecovers(boolean overwrite) throws IOException {
        Map<String, String> before = overwrite ? OLD : Map.of();
        Set<Map<String, String>> outcomes = new HashSet<>();
        boolean died = true;
        for (int changes = 0; died; changes++) {
            Path place = folder.resolve("run" + changes);
            write(place.resolve("out"), before);
            write(place.resolve(".staged"), NEW);
            died = dies(
                    changes,
                    place,
                    publisher -> publisher.publish(
                            new org.apache.hadoop.fs.Path(
                                    place.resolve(".staged").toUri()),
                            before.getOrDefault("run.json", "")));
            boolean published = read(place.resolve("out")).equals(NEW);
            for (int more = 0; dies(more, place, CopyingPublisher::recover); more++) {
                assertThat(more).isLessThan(100);
            }
            assertThat(read(place.resolve("out")))
                    .as("after %d changes", changes)
                    .isEqualTo(published ? NEW : before);
            assertThat(place.resolve(".out.binrank-previous")).doesNotExist();
            outcomes.add(read(place.resolve("out")));
        }
        assertThat(outcomes).containsExactlyInAnyOrder(before, NEW);
    }

    @Test
    void aResultThatTheFirstReleaseMovedAsideComesBack() throws IOException {
        Map<String, String> old = Map.of("run.json", RECORD + "old", "pairs.csv", "old", "_SUCCESS", "");
        write(folder.resolve(".out.binrank-previous"), old);
        write(folder.resolve("out"), Map.of("groups.csv", "new"));
        assertThat(new CopyingPublisher(destination(new MortalStore(100), folder)).recover())
                .isEqualTo(RECORD + "old");
        assertThat(read(folder.resolve("out"))).isEqualTo(old);
    }

    @Test
    void aRollbackLeavesAFileThatAUserAddedAfterTheCrash() throws IOException {
        write(folder.resolve(".out.binrank-previous"), OLD);
        write(folder.resolve(".out.binrank-previous"), Map.of("_ROLLBACK", "next.csv\nrun.json\n"));
        write(folder.resolve("out"), Map.of("next.csv", "new", "groups.csv", "mine"));
        assertThatThrownBy(new CopyingPublisher(destination(new MortalStore(100), folder))::recover)
                .hasMessageContaining("never deletes");
        assertThat(read(folder.resolve("out")))
                .containsAllEntriesOf(OLD)
                .containsEntry("groups.csv", "mine")
                .doesNotContainKey("next.csv");
    }

    @Test
    void aLeaseHasOneHolderAtATime() throws IOException {
        Destination destination = destination(new MortalStore(Integer.MAX_VALUE), folder);
        AtomicInteger holders = new AtomicInteger();
        assertThat(Requests.map(
                        List.of(1, 2, 3, 4, 5, 6),
                        run -> Uncheck.get(() -> {
                            try (Lease lease = Lease.acquire(destination)) {
                                int together = holders.incrementAndGet();
                                LockSupport.parkNanos(20_000_000);
                                lease.check();
                                holders.decrementAndGet();
                                return together;
                            }
                        })))
                .containsOnly(1);
        assertThat(folder).isEmptyDirectory();
    }

    private boolean dies(int changes, Path place, IOConsumer<CopyingPublisher> run) throws IOException {
        MortalStore store = new MortalStore(changes);
        try {
            run.accept(new CopyingPublisher(destination(store, place)));
        } catch (IOException e) {
            assertThat(e).hasMessage("killed");
        }
        for (String name : List.of("out", ".out.binrank-previous")) {
            Map<String, String> files = read(place.resolve(name));
            files.remove("_ROLLBACK");
            assertThat(!files.containsKey("_SUCCESS") || files.equals(OLD) || files.equals(NEW))
                    .as("%s is whole: %s", name, files)
                    .isTrue();
        }
        try (DirectoryStream<Path> claims = Files.newDirectoryStream(place, "*claim*")) {
            for (Path claim : claims) {
                Files.setLastModifiedTime(claim, FileTime.from(Instant.now().minusSeconds(60)));
            }
        }
        return store.hasDied();
    }

    private static Destination destination(MortalStore store, Path place) {
        return new Destination(
                store, new org.apache.hadoop.fs.Path(place.resolve("out").toString()), "out");
    }

    private static void write(Path result, Map<String, String> files) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(Files.createDirectories(result).resolve(file.getKey()), file.getValue());
        }
    }

    private static Map<String, String> read(Path result) throws IOException {
        Map<String, String> files = new HashMap<>();
        for (File file : Objects.requireNonNullElse(result.toFile().listFiles(), new File[0])) {
            files.put(file.getName(), Files.readString(file.toPath()));
        }
        return files;
    }
}
