package io.binrank.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** Synthetic records, made once by DuckDB. */
final class Data {
    private Data() {}

    /** A uniform number that depends on the row and the stream alone. */
    static String uniform(int stream) {
        return "((hash(id * 16 + " + stream + ") >> 11)::DOUBLE + 0.5) / 9007199254740992";
    }

    /** The file with these columns, which are SQL expressions of the row's id. Its extension gives its format. */
    static Path file(String name, long rows, String columns) throws IOException, SQLException {
        Path path = Files.createDirectories(Measure.FOLDER).resolve(name);
        if (!Files.exists(path)) {
            Path aside = path.resolveSibling("new-" + name);
            try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                    java.sql.Statement statement = duck.createStatement()) {
                statement.execute("COPY (SELECT " + columns + " FROM range(" + rows + ") t(id)) TO '" + aside + "'");
            }
            Files.move(aside, path);
        }
        return path;
    }

    static Path lead(String name, long rows) throws IOException, SQLException {
        return file(
                name,
                rows,
                "id, ['Black', 'White', 'Hispanic', 'Asian'][1 + floor(4 * " + uniform(0)
                        + ")::INT] AS race, floor(80 * " + uniform(1) + ")::INT AS age, round(-20 * ln(" + uniform(2)
                        + "), 2) AS lead");
    }
}
