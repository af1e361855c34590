package io.binrank.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import io.binrank.internal.Digests;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One self-contained HTML file. The templates escape every text, and the page's policy lets nothing be fetched or run but its own script. */
final class Page {
    private static final int BYTES_OF_OVERVIEW = 3_000_000;
    private static final int BYTES_OF_BODY = 4_300_000;
    private static final int ROWS_AT_FIRST = 50;
    private static final Template BLOCK = template("block.mustache");

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private String subtitle = "";
    private long bytes;

    Page(String title) {
        this.title = title;
    }

    void subtitle(String text) {
        subtitle = text;
    }

    void heading(String text) {
        render("heading", text);
    }

    /** The finding in plain words, set apart. */
    void finding(String lead, String more) {
        render("finding", Map.of("lead", lead, "more", more));
    }

    /** Whether another analysis still leaves the page under 5 MB. */
    boolean hasRoom() {
        return bytes < BYTES_OF_BODY;
    }

    void add(List<Block> blocks) {
        for (Block block : blocks) {
            if (block instanceof Block.Section section) {
                render("subheading", section.heading());
                add(section.blocks());
            } else if (block instanceof Block.Paragraph paragraph) {
                render("paragraph", paragraph.text());
            } else if (block instanceof Block.Statement statement) {
                render("statement", Map.of("lead", statement.lead(), "lines", statement.lines()));
            } else if (block instanceof Block.Grid grid) {
                render(
                        "grid",
                        Map.of(
                                "head",
                                cells(grid, grid.rows().get(0)),
                                "rows",
                                grid.rows().stream()
                                        .skip(1)
                                        .map(row -> cells(grid, row))
                                        .toList()));
            } else if (block instanceof Block.Figure figure) {
                render(
                        "figure",
                        Map.of(
                                "caption",
                                figure.caption(),
                                "svg",
                                figure.drawing().markup(figure.caption()),
                                "legend",
                                figure.legend().stream()
                                        .map(swatch -> Map.of("colour", swatch.colour(), "label", swatch.label()))
                                        .toList()));
            }
        }
    }

    /** The sortable table. All its rows are in the page, but only the first are laid out, which keeps it quick. */
    void overview(Overview<?, ?> overview) {
        List<Map<String, Object>> rows = new ArrayList<>();
        long size = 0;
        Iterator<List<Overview.Cell>> all = overview.rows().iterator();
        while (all.hasNext() && size < BYTES_OF_OVERVIEW) {
            List<Overview.Cell> row = all.next();
            Map<String, Object> model = Map.of(
                    "hidden",
                    rows.size() >= ROWS_AT_FIRST,
                    "cells",
                    row.stream()
                            .map(cell -> Map.of(
                                    "text",
                                    cell.text(),
                                    "key",
                                    Double.isNaN(cell.key()) ? "" : Numbers.significant(cell.key(), 7)))
                            .toList());
            String markup = BLOCK.execute(Map.of("line", model));
            rows.add(Map.of("markup", markup));
            size += markup.getBytes(UTF_8).length;
        }
        heading("Overview");
        render(
                "overview",
                Map.of(
                        "head",
                        cells(new Block.Grid(overview.alignment()), overview.head()),
                        "rows",
                        rows,
                        "step",
                        ROWS_AT_FIRST));
        if (all.hasNext()) {
            render(
                    "paragraph",
                    "The table has the " + Numbers.count(rows.size())
                            + " strongest analyses. results.csv has them all.");
        }
    }

    void write(OutputStream out) throws IOException {
        String script = resource("overview.js");
        out.write(template("page.mustache")
                .execute(Map.of(
                        "title",
                        title,
                        "subtitle",
                        subtitle,
                        "body",
                        body.toString(),
                        "style",
                        resource("page.css"),
                        "script",
                        script,
                        "hash",
                        Base64.getEncoder().encodeToString(Digests.sha256(script))))
                .getBytes(UTF_8));
    }

    private static List<Map<String, Object>> cells(Block.Grid grid, List<String> row) {
        return IntStream.range(0, row.size())
                .<Map<String, Object>>mapToObj(c -> Map.of("text", row.get(c), "right", grid.isRight(c)))
                .toList();
    }

    private void render(String kind, Object model) {
        String markup = BLOCK.execute(Map.of(kind, model));
        body.append(markup);
        bytes += markup.getBytes(UTF_8).length;
    }

    private static Template template(String name) {
        return Mustache.compiler().emptyStringIsFalse(true).compile(resource(name));
    }

    private static String resource(String name) {
        try (InputStream stream = requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
