package io.binrank.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import io.binrank.Internal;
import io.binrank.internal.Digests;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One self-contained HTML file. The templates escape every text, and the page's policy lets nothing be fetched or run but its own script. */
@Internal
public final class HtmlPage {
    private static final int MAX_OVERVIEW_BYTES = 3_000_000;
    private static final int MAX_BODY_BYTES = 4_300_000;
    private static final int ROWS_AT_FIRST = 50;
    private static final Template BLOCK = template("block.mustache");

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private final List<Block.Figure> figures = new ArrayList<>();
    private String subtitle = "";
    private long bytes;

    public HtmlPage(String title) {
        this.title = title;
    }

    void subtitle(String text) {
        subtitle = text;
    }

    public void heading(String text) {
        render("heading", text);
    }

    public void paragraph(String text) {
        render("paragraph", text);
    }

    /** The finding in plain words, set apart. */
    public void outcome(String lead, String more) {
        render("finding", Map.of("lead", lead, "more", more));
    }

    /** Whether another analysis still leaves the page under 5 MB. */
    boolean isBelowSizeLimit() {
        return bytes < MAX_BODY_BYTES;
    }

    public void add(List<Block> blocks) {
        for (Block block : blocks) {
            if (block instanceof Block.Section section) {
                render("subheading", section.heading());
                add(section.blocks());
            } else if (block instanceof Block.Paragraph paragraph) {
                paragraph(paragraph.text());
            } else if (block instanceof Block.Statement statement) {
                render("statement", statement);
            } else if (block instanceof Block.Table table) {
                render("table", table);
            } else if (block instanceof Block.Figure figure) {
                render("figure", figure);
                figures.add(figure);
            }
        }
    }

    /** The warnings, each set apart. */
    public void warnings(List<String> warnings) {
        warnings.forEach(warning -> render("statement", new Block.Statement("Warning", List.of(warning))));
    }

    /** The sortable table. All its rows are in the page, but only the first are laid out, which keeps it quick. */
    void overview(Overview<?> overview) {
        List<String> rows = new ArrayList<>();
        long size = 0;
        Iterator<List<Overview.Cell>> all = overview.rows().iterator();
        while (all.hasNext() && size < MAX_OVERVIEW_BYTES) {
            Map<String, Object> row = Map.of("hidden", rows.size() >= ROWS_AT_FIRST, "cells", all.next());
            String markup = BLOCK.execute(Map.of("overviewRow", row));
            rows.add(markup);
            size += markup.getBytes(UTF_8).length;
        }
        heading("Overview");
        render("overview", Map.of("head", overview.emptyTable().head(), "rows", rows, "step", ROWS_AT_FIRST));
        if (all.hasNext()) {
            paragraph("The table has the " + Numbers.count(rows.size())
                    + " strongest analyses. results.csv has them all.");
        }
    }

    public void write(OutputStream out) throws IOException {
        String script = resource("overview.js");
        Map<String, String> model = new HashMap<>(Map.of("title", title, "subtitle", subtitle, "script", script));
        model.put("body", body.toString());
        model.put("style", resource("page.css") + resource("chart.css"));
        model.put("hash", Base64.getEncoder().encodeToString(Digests.sha256(script)));
        out.write(template("page.mustache").execute(model).getBytes(UTF_8));
    }

    /** Each chart as an SVG file, named by its place on the page. */
    Map<String, Report.Content> chartFiles() {
        Map<String, Report.Content> files = new LinkedHashMap<>();
        for (Block.Figure figure : figures) {
            files.put(
                    String.format(Locale.ROOT, "chart-%02d.svg", files.size() + 1),
                    out -> out.write(figure.drawing()
                            .file(figure.caption(), figure.legend(), resource("chart.css"))
                            .getBytes(UTF_8)));
        }
        return files;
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
        try (InputStream stream = requireNonNull(HtmlPage.class.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
