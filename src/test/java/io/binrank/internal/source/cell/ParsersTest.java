package io.binrank.internal.source.cell;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.internal.table.Interval;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParsersTest {
    /** The JDK's own formatter is the independent writer. */
    @Property(seed = "2", tries = 2000)
    void numbersAreReadAsEachLocaleWritesThem(
            @ForAll @LongRange(min = -999_999_999_999L, max = 999_999_999_999L) long digits,
            @ForAll @IntRange(max = 6) int decimals,
            @ForAll boolean grouped) {
        BigDecimal number = BigDecimal.valueOf(digits, decimals);
        Map.of(
                        Locale.US,
                        NumberStyle.POINT,
                        new Locale("de", "CH"),
                        NumberStyle.POINT,
                        Locale.GERMANY,
                        NumberStyle.COMMA,
                        Locale.FRANCE,
                        NumberStyle.COMMA)
                .forEach((locale, style) -> {
                    String text = String.format(locale, "%" + (grouped ? "," : "") + "." + decimals + "f", number);
                    assertThat(style.parse(text)).as(text).isEqualByComparingTo(number);
                    BigDecimal guessed = NumberStyle.UNKNOWN.parse(text);
                    assertThat(guessed == null || guessed.compareTo(number) == 0)
                            .as("%s is never misread", text)
                            .isTrue();
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"1d", "1f", "0x10", "1,23,4", "1..2", "--1", "-", "1e", "Infinity", "1 2", "\u0661"})
    void whatOnlyLooksLikeANumberIsNone(String text) {
        assertThat(NumberStyle.values()).allMatch(style -> style.parse(text) == null);
    }

    @Property(seed = "3", tries = 500)
    void labelsSortByTheirBoundsHoweverTheyAreWritten(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> forms = List.of("%d-%d", "%d – %d", "%d to %d", "[%d,%d)", "(%d, %d]", "%d-<%d", "%d-%d µg/dL");
        int low = random.nextInt(50) - 20;
        List<String> labels =
                new ArrayList<>(List.of(List.of("<", "under ", "≤").get(random.nextInt(3)) + low));
        for (int i = 0; i < 6; i++) {
            int from = low + 1;
            low = from + 1 + random.nextInt(40);
            String text = String.format(Locale.ROOT, forms.get(random.nextInt(forms.size())), from, low);
            Interval interval = IntervalLabel.parse(text, NumberStyle.PRESUMED_POINT)
                    .orElseThrow()
                    .interval();
            assertThat(List.of(interval.low(), interval.high())).as(text).containsExactly((double) from, (double) low);
            labels.add(text);
        }
        labels.add((low + 1) + List.of("+", " and over").get(random.nextInt(2)));
        List<String> shuffled = new ArrayList<>(labels);
        Collections.shuffle(shuffled, random);
        assertThat(LabelOrder.sorted(shuffled)).isEqualTo(labels);
    }

    @Property(seed = "4", tries = 5000)
    void anyTextIsAProperIntervalOrNone(@ForAll long seed) {
        String alphabet = "0123456789 .,-+<>=[]()etoµ%";
        Random random = new Random(seed);
        String text = random.ints(1 + random.nextInt(9), 0, alphabet.length())
                .mapToObj(i -> alphabet.substring(i, i + 1))
                .collect(Collectors.joining());
        assertThat(IntervalLabel.parse(text, NumberStyle.PRESUMED_POINT).stream())
                .allMatch(label -> label.interval().low() <= label.interval().high());
    }
}
