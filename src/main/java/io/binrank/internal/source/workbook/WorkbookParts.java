package io.binrank.internal.source.workbook;

import io.binrank.internal.source.cell.Labels;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;

/** What the sheets of a workbook share: their names, the texts and the formats of their cells. */
final class WorkbookParts {
    private record Relationship(String type, String part) {}

    /** The part of each worksheet, by its name. */
    final Map<String, String> sheets = new LinkedHashMap<>();

    final List<String> texts = new ArrayList<>();
    boolean from1904;

    /** Set by programs that write formulas without calculating them. */
    boolean awaitsCalculation;

    private final List<CellFormat> formats = new ArrayList<>();
    private final ZipFile zip;

    WorkbookParts(ZipFile zip, String main) throws IOException {
        this.zip = zip;
        Map<String, Relationship> related = relationships(main);
        try (XmlPart xml = open(main)) {
            while (xml.nextWithin(0)) {
                from1904 |= xml.is("workbookPr") && xml.isSet("date1904");
                awaitsCalculation |= xml.is("calcPr") && xml.isSet("fullCalcOnLoad");
                Relationship sheet = xml.is("sheet") ? related.get(xml.attribute("id")) : null;
                if (sheet != null && sheet.type.equals("worksheet")) {
                    sheets.put(XmlPart.unescaped(xml.attribute("name")), sheet.part);
                }
            }
        }
        for (Relationship one : new HashSet<>(related.values())) {
            if (one.type.equals("sharedStrings") && texts.isEmpty() && zip.getEntry(one.part) != null) {
                readTexts(one.part);
            } else if (one.type.equals("styles") && formats.isEmpty() && zip.getEntry(one.part) != null) {
                readFormats(one.part);
            }
        }
    }

    InputStream bytes(String part) throws IOException {
        ZipEntry entry = zip.getEntry(part);
        if (entry == null || !part.matches(WorkbookFile.XML_PARTS)) {
            throw new IOException("its part " + Labels.quote(part) + " is missing");
        }
        return zip.getInputStream(entry);
    }

    XmlPart open(String part) throws IOException {
        return new XmlPart(bytes(part));
    }

    /** The format of a cell's style. */
    CellFormat format(int style) {
        return style >= 0 && style < formats.size() ? formats.get(style) : CellFormat.GENERAL;
    }

    private Map<String, Relationship> relationships(String main) throws IOException {
        String folder = main.substring(0, main.lastIndexOf('/') + 1);
        Map<String, Relationship> related = new HashMap<>();
        try (XmlPart xml = open(folder + "_rels/" + main.substring(folder.length()) + ".rels")) {
            while (xml.next("Relationship")) {
                String target = xml.attribute("Target");
                String type = xml.attribute("Type");
                String part =
                        FilenameUtils.normalize(target.startsWith("/") ? target.substring(1) : folder + target, true);
                related.put(
                        xml.attribute("Id"),
                        new Relationship(type.substring(type.lastIndexOf('/') + 1), part == null ? target : part));
            }
        }
        return related;
    }

    private void readTexts(String part) throws IOException {
        try (XmlPart xml = open(part)) {
            while (xml.next("si")) {
                texts.add(xml.richText());
            }
        }
    }

    private void readFormats(String part) throws IOException {
        Map<Integer, CellFormat> defined = new HashMap<>();
        try (XmlPart xml = open(part)) {
            while (xml.nextWithin(0)) {
                boolean codes = xml.is("numFmts");
                boolean styles = xml.is("cellXfs");
                for (int outer = xml.depth(); (codes || styles) && xml.nextWithin(outer); ) {
                    int id = xml.attribute("numFmtId").isEmpty() ? 0 : Integer.parseInt(xml.attribute("numFmtId"));
                    if (xml.is("numFmt")) {
                        defined.put(id, new CellFormat(xml.attribute("formatCode")));
                    } else if (xml.is("xf")) {
                        formats.add(defined.computeIfAbsent(id, CellFormat::builtIn));
                    }
                }
            }
        }
    }
}
