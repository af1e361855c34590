package io.binrank;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** A test that writes its inputs into a folder of its own. */
public abstract class InFolder {
    @TempDir
    protected Path folder;

    /** Writes a file. In the text, a bar stands for a line end. */
    protected Path file(String name, String text) throws IOException {
        return file(name, text.replace('|', '\n').getBytes(StandardCharsets.UTF_8));
    }

    protected Path file(String name, byte[] bytes) throws IOException {
        Path path = folder.resolve(name);
        Files.createDirectories(path.getParent());
        return Files.write(path, bytes);
    }

    /** Compares the groups in column g on the values in column v. */
    protected static Run compare(Object... arguments) {
        return Run.of("compare --group g --value v --p asymptotic --json", Run.words(arguments));
    }
}
