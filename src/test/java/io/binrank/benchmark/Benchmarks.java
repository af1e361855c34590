package io.binrank.benchmark;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sections of {@code scripts/benchmark}. Each prints a table in Markdown. */
public final class Benchmarks {
    private Benchmarks() {}

    private interface Section {
        void run() throws Exception;
    }

    public static void main(String[] arguments) throws Exception {
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("sampler", Sampling::run);
        sections.put("untied", Sampling::untied);
        sections.put("exact", ExactTimes::besidePeers);
        sections.put("shapes", ExactTimes::largestShapes);
        sections.put("scan", Scans::binned);
        sections.put("start", Scans::small);
        sections.put("clients", Scans::clients);
        sections.put("raw", Scans::raw);
        sections.put("registry", Scans::registry);
        sections.put("intervals", Intervals::run);
        sections.put("survey", Surveys::besideR);
        sections.put("weights", Surveys::besideUnweighted);
        sections.put("clusters", Surveys::manyClusters);
        sections.put("describe", Tables::run);
        sections.put("replicates", Tables::replicates);
        sections.put("cells", Studies::cells);
        sections.put("batch", Studies::batch);
        sections.put("hazards", Studies::hazards);
        sections.put("regress", Models::besideR);
        sections.put("large-models", Models::large);
        sections.put("mllib", Models::besideMllib);
        sections.put("growth", Growth::run);
        List<String> wanted = arguments.length == 0 ? List.copyOf(sections.keySet()) : List.of(arguments);
        if (!sections.keySet().containsAll(wanted)) {
            System.out.println("The sections are " + String.join(", ", sections.keySet()) + ".");
            return;
        }
        for (String name : wanted) {
            System.out.println("\n## " + name + "\n");
            sections.get(name).run();
        }
    }
}
