package io.binrank.internal.report.chart;

import io.binrank.Internal;
import java.util.List;

/** Palettes that stay distinct with colour blindness. The ordered one also keeps its order when printed in grey. */
@Internal
public final class Colours {
    public static final String MAIN = "#0072b2";
    public static final String ACCENT = "#d55e00";
    public static final String MUTED = "#b4bcc4";

    /** Okabe and Ito's, without the yellow that is faint on white. */
    public static final List<String> DISTINCT =
            List.of(MAIN, ACCENT, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

    /** Points along the viridis scale of Smith and van der Walt, from light to dark. */
    private static final int[] VIRIDIS = {
        0xfde725, 0xaadc32, 0x5dc863, 0x27ad81, 0x21908c, 0x2c728e, 0x3b528b, 0x472d7b, 0x440154
    };

    private Colours() {}

    /** The colour of one of so many ordered things; higher is darker. */
    static String ordered(int index, int count) {
        double place = count < 2 ? 0 : (VIRIDIS.length - 1.0) * index / (count - 1);
        int lower = Math.min((int) place, VIRIDIS.length - 2);
        int colour = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = (VIRIDIS[lower] >> shift) & 0xff;
            int to = (VIRIDIS[lower + 1] >> shift) & 0xff;
            colour |= (int) Math.round(from + (to - from) * (place - lower)) << shift;
        }
        return String.format("#%06x", colour);
    }
}
