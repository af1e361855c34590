package io.binrank.internal.aggregate.row;

import io.binrank.internal.aggregate.RowLabels;
import io.binrank.internal.aggregate.TableRow;
import io.binrank.internal.aggregate.level.TiedLimits;
import io.binrank.internal.aggregate.spec.Binning;
import io.binrank.internal.aggregate.spec.RowLayout;
import io.binrank.internal.aggregate.spec.Selection;
import io.binrank.internal.source.cell.IntervalLabel;
import io.binrank.internal.table.EventStatus;
import io.binrank.table.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks times to an event, and places one that is censored on a cut in the band that ends there. */
final class EventTimes {
    /** The table row of some records, and their number or level there. */
    record Place(TableRow row, double number) {}

    private final @Nullable Cuts cuts;
    private final double[] points;
    private final int position;

    EventTimes(Selection selection) {
        cuts = selection.binning() instanceof Binning.AtCuts at ? at.cuts() : null;
        points = cuts == null ? new double[0] : cuts.points();
        position = selection.layout().positions(RowLayout.Role.VALUE)[0];
    }

    /** The place of a row whose time has been parsed, and binned if there are cuts. */
    Place place(InputRow row, TableRow target, CellParser.Point parsed, double each) throws ExcludedRow {
        RowLabels labels = target.labels();
        EventStatus status = EventStatus.of(labels.stratum());
        IntervalLabel band = parsed.label();
        double time = band != null
                        && (status == EventStatus.CENSORED_AT_END
                                || band.interval().isPoint())
                ? band.interval().high()
                : row.number(position) instanceof CellParser.Point point ? point.number() : Double.NaN;
        if (time < 0) {
            throw row.excludedAsUnreadable(RowFault.NEGATIVE_TIME, position);
        }
        if (cuts == null) {
            return new Place(target, parsed.number());
        }
        if (each > 0) {
            row.noteOnCut(
                    TiedLimits.OnCut.of(target.value(), labels.by(), cuts, time, status != EventStatus.EVENT),
                    each * row.equalRows());
        }
        if (status == EventStatus.EVENT) {
            return new Place(target, parsed.number());
        }
        int cut = Arrays.binarySearch(points, time);
        List<String> stratum = new ArrayList<>(labels.stratum());
        stratum.set(stratum.size() - 1, (cut < 0 ? EventStatus.CENSORED : EventStatus.CENSORED_AT_END).label);
        return new Place(
                new TableRow(target.value(), new RowLabels(labels.by(), List.copyOf(stratum), labels.group())),
                cut < 0 ? parsed.number() : cut);
    }
}
