package io.binrank.internal.source;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Message;
import io.binrank.internal.aggregate.Binning;
import io.binrank.internal.aggregate.CellParser;
import io.binrank.internal.aggregate.Selection;
import io.binrank.internal.source.cell.Header;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The pieces of all files that binrank reads itself, and the proof that together they read every row exactly once. */
@Internal
public final class ScanPlan implements RowLocations {
    /** After this many readings with a wrong start, files are read undivided. */
    private static final int MOST_REPAIRS = 2;

    private static final int MOST_FILES_NOTED = 5;

    private final List<SplitTask> assignments;
    private final Map<String, Set<Message>> detected;
    private final int repairs;
    private List<InputSplit.Extent> extents = List.of();

    private ScanPlan(List<SplitTask> assignments, Map<String, Set<Message>> detected, int repairs) {
        this.assignments = assignments;
        this.detected = detected;
        this.repairs = repairs;
    }

    /** Plans to read the selection's columns, and after them some more, in pieces of about so many bytes. */
    public static ScanPlan ofRecords(List<SourceTable> sheets, Selection selection, List<String> more, long bytes) {
        List<String> wanted = new ArrayList<>(selection.columns());
        wanted.addAll(more);
        Cuts cuts = selection.binning() instanceof Binning.AtCuts at ? at.cuts() : null;
        boolean[] binned = new boolean[wanted.size()];
        IntStream.range(0, binned.length).forEach(c -> binned[c] = cuts != null && selection.mayBin(c));
        ScanPlan scan = new ScanPlan(new ArrayList<>(), new LinkedHashMap<>(), 0);
        for (SourceTable sheet : sheets) {
            Header header = sheet.header();
            int[] columns = wanted.stream().mapToInt(header::indexOf).toArray();
            double[] missing = CellParser.missingNumbers(selection);
            scan.add(
                    sheet,
                    new Projection(sheet.names().size(), columns, constants(sheet), binned, cuts, missing, false),
                    bytes);
        }
        return scan;
    }

    /** Plans to read all columns of each sheet, in order, as one piece each. */
    public static ScanPlan ofWholeRows(List<SourceTable> sheets) {
        ScanPlan scan = new ScanPlan(new ArrayList<>(), new LinkedHashMap<>(), 0);
        for (SourceTable sheet : sheets) {
            int[] columns = IntStream.range(0, sheet.header().names().size()).toArray();
            boolean[] binned = new boolean[columns.length];
            scan.add(
                    sheet,
                    new Projection(sheet.names().size(), columns, constants(sheet), binned, null, new double[0], true),
                    Long.MAX_VALUE);
        }
        return scan;
    }

    private static String[] constants(SourceTable sheet) {
        return sheet.header().names().stream()
                .skip(sheet.names().size())
                .map(sheet.file().partitions()::get)
                .toArray(String[]::new);
    }

    private void add(SourceTable sheet, Projection projection, long bytes) {
        detected.put(sheet.file().name(), new LinkedHashSet<>(sheet.detected()));
        for (InputSplit piece : sheet.pieces().apply(bytes)) {
            assignments.add(new SplitTask(assignments.size(), sheet.file(), sheet.style(), projection, piece));
        }
    }

    /** The pieces, in reading order. */
    public List<SplitTask> assignments() {
        return assignments;
    }

    /**
     * Takes what each piece covered. If a piece did not start where the one before it ended, all that was counted is
     * void, and this returns the scan to run in its place.
     */
    public Optional<ScanPlan> verify(List<InputSplit.Extent> covered) {
        extents = covered;
        for (int i = 0; i < covered.size(); i++) {
            if (isMisaligned(i)) {
                return Optional.of(repaired());
            }
            Message failure = covered.get(i).failure();
            if (failure != null) {
                throw new InputException(failure);
            }
            if (covered.get(i).stopped()) {
                // Its fault is real, and comes before whatever later pieces saw.
                break;
            }
        }
        return Optional.empty();
    }

    private boolean isMisaligned(int piece) {
        return continues(piece)
                && !extents.get(piece - 1).stopped()
                && extents.get(piece).start() != extents.get(piece - 1).end();
    }

    private boolean continues(int piece) {
        return piece > 0
                && assignments
                        .get(piece)
                        .file()
                        .equals(assignments.get(piece - 1).file());
    }

    private ScanPlan repaired() {
        List<SplitTask> next = new ArrayList<>();
        for (SplitTask old : assignments) {
            int i = old.index();
            InputSplit piece = repairs == MOST_REPAIRS
                    ? old.piece().undivided().orElse(old.piece())
                    : isMisaligned(i)
                            ? old.piece().startingAt(extents.get(i - 1).end())
                            : old.piece();
            if (repairs < MOST_REPAIRS || !continues(i)) {
                next.add(new SplitTask(next.size(), old.file(), old.style(), old.projection(), piece));
            }
        }
        return new ScanPlan(next, detected, repairs + 1);
    }

    /** Tells what was detected in each file that is not plain. */
    public void tell(Consumer<Message> notes) {
        for (int i = 0; i < extents.size(); i++) {
            detected.computeIfAbsent(assignments.get(i).file().name(), name -> new LinkedHashSet<>())
                    .addAll(extents.get(i).detected());
        }
        List<Message> lines = detected.entrySet().stream()
                .filter(file -> !file.getValue().isEmpty())
                .map(file -> Message.of("%s: %s.", file.getKey(), Message.joined("; ", file.getValue())))
                .toList();
        lines.stream().limit(MOST_FILES_NOTED).forEach(notes);
        if (lines.size() > MOST_FILES_NOTED) {
            notes.accept(Message.of("%d more files are not plain either.", lines.size() - MOST_FILES_NOTED));
        }
    }

    /** Whether a place lies in one of these pieces. */
    public boolean knows(long place) {
        return place >>> LINE_BITS < assignments.size();
    }

    @Override
    public String describe(long place) {
        if (!knows(place)) {
            return "The input";
        }
        int piece = (int) (place >>> LINE_BITS);
        long line = place & ((1L << LINE_BITS) - 1);
        for (int earlier = piece; continues(earlier); earlier--) {
            line += extents.get(earlier - 1).lines();
        }
        return assignments.get(piece).file().name() + ", line " + line;
    }
}
