package io.binrank.internal.source.cell;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.internal.table.Groups;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelOrderTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ':',
            value = {
                "5mg|10mg|20mg : BY_NUMBERS",
                "0|2.5mg|5 mg|10MG|1,000mg : BY_NUMBERS",
                "0,25mg|0,5mg|2mg|10mg : BY_NUMBERS",
                "dose 0.25|Dose 0.5|dose 10 : BY_NUMBERS",
                "-20C|-10C|0C|20C : BY_NUMBERS",
                "Age <5|Age 5-9|Age 10-14|Age 65+ : BY_NUMBERS",
                "day-1|day-2|day-10 : BY_NUMBERS",
                "1st|2nd|10th : BY_NUMBERS",
                "2020-9|2020-10|2021-1 : BY_NUMBERS",
                "Q1|Q2|Q3 : PLAIN",
                "2|10|100 : PLAIN",
                "under 5|5-9|10+ : PLAIN",
                "5mg|10mg|placebo : UNCERTAIN",
                "1g|500mg : UNCERTAIN",
                "1 year|6 months : UNCERTAIN",
                "1.000mg|500mg : UNCERTAIN",
                "v1.10|v1.11|v1.8|v1.9 : UNCERTAIN",
                "0,5 mg|2,25 mg|1,125 mg : UNCERTAIN",
                "[0,5)|[5,10)|[10,100) : PLAIN",
                "1/2/2021|3/1/2020 : UNCERTAIN",
                "arm 2|arm 10|control : UNCERTAIN",
                "Feb 2020|Jan 2020 : UNCERTAIN",
                "high|low|medium : UNCERTAIN"
            })
    void labelsAreOrderedByTheirNumbers(String labels, Groups.Order order) {
        List<String> expected = List.of(labels.split("\\|"));
        List<String> shuffled = new ArrayList<>(expected);
        Collections.reverse(shuffled);
        assertThat(LabelOrder.sorted(shuffled)).isEqualTo(expected);
        assertThat(LabelOrder.certainty(expected)).isEqualTo(order);
    }

    @Property(seed = "1", tries = 500)
    void theOrderDoesNotDependOnHowLabelsCome(
            @ForAll @Size(max = 40)
                    List<@StringLength(max = 6) @Chars({'0', '1', '9', '.', ',', '-', ' ', 'a', 'Q', '<'}) String>
                            labels) {
        List<String> shuffled = new ArrayList<>(labels);
        Collections.shuffle(shuffled, new Random(1));
        assertThat(LabelOrder.sorted(shuffled))
                .isEqualTo(LabelOrder.sorted(labels))
                .hasSameSizeAs(labels);
    }
}
