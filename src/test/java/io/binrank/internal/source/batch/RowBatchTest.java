package io.binrank.internal.source.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.internal.report.Numbers;
import io.binrank.internal.source.NumberRule;
import io.binrank.internal.source.Projection;
import io.binrank.internal.source.RowSink;
import io.binrank.internal.source.ScanRequest;
import io.binrank.internal.source.cell.NumberStyle;
import io.binrank.internal.source.text.Decoder;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jspecify.annotations.Nullable;

/** What a batch gives its sink is compared with a plain count of the rows. */
class RowBatchTest {
    /** With many labels the rows outgrow an array, and then a word, and are hashed. Texts are of each length about a word, and differ in one byte. */
    @Property(seed = "14", tries = 25)
    void everyRowIsGivenOnceWithItsNumbers(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int labels = 1 + random.nextInt(new int[] {5, 900, 90_000}[random.nextInt(3)]);
        List<NumberRule> rules =
                List.of(new NumberRule.Kept(), new NumberRule.Kept(), new NumberRule.Kept(), new NumberRule.Listed());
        ScanRequest request = new ScanRequest(
                List.of("a", "b", "c", "v"), rules, new double[] {9}, ZoneOffset.UTC, ScanRequest.Pruner.NONE, false);
        Counter counter = new Counter();
        RowBatch batch = new RowBatch(
                new Projection(request, 4, new int[] {0, 1, 2, 3}, new String[0], NumberStyle.POINT),
                new Decoder(StandardCharsets.UTF_8, false),
                counter);
        Map<List<Object>, Long> expected = new HashMap<>();
        for (int i = random.nextInt(20_000); i > 0; i--) {
            int label = random.nextInt(labels);
            String text = "x".repeat(label % 19) + label / 19 + "y".repeat(label % 5);
            List<Object> row = List.of(
                    text, (long) random.nextInt(labels), random.nextInt(labels) / 4.0, (double) random.nextInt(12));
            batch.columns()[0].setText(batch.nextRow(), text.getBytes(StandardCharsets.UTF_8), 0, text.length());
            batch.columns()[1].setWhole(batch.nextRow(), (Long) row.get(1));
            batch.columns()[2].setNumber(batch.nextRow(), (Double) row.get(2));
            batch.columns()[3].setNumber(batch.nextRow(), (Double) row.get(3));
            batch.endRow(i);
            expected.merge(row, 1L, Long::sum);
            if (random.nextInt(9_000) == 0) {
                batch.flush();
            }
        }
        batch.flush();
        assertThat(counter.rows.equals(expected)).isTrue();
    }

    /** BigDecimal, through {@link NumberStyle}, is the reference. */
    @Property(seed = "15", tries = 30)
    void plainNumbersAgreeWithTheFullParser(@ForAll long seed) {
        Random random = new Random(seed);
        for (NumberStyle style : NumberStyle.values()) {
            PlainNumbers parser = new PlainNumbers(style);
            int plain = 0;
            for (int i = 0; i < 1_000; i++) {
                String text = random.ints(random.nextInt(24), 0, 45)
                        .mapToObj(c -> c < 40 ? "" + c % 10 : "" + "..,e-".charAt(c - 40))
                        .collect(Collectors.joining());
                double number = parser.parse(text.getBytes(StandardCharsets.UTF_8), 0, text.length());
                if (!Double.isNaN(number)) {
                    assertThat(style.parse(text))
                            .as(text)
                            .isNotNull()
                            .extracting(BigDecimal::doubleValue)
                            .isEqualTo(number + 0.0);
                    plain++;
                }
            }
            assertThat(plain).isGreaterThan(200);
        }
    }

    private static final class Counter implements RowSink {
        final Map<List<Object>, Long> rows = new HashMap<>();

        @Override
        public void row(@Nullable Object[] cells, long count, long location) {
            if (cells[3] instanceof Numbers raw) {
                assertThat(raw.to() - raw.from()).isEqualTo(count);
                Arrays.stream(raw.values(), raw.from(), raw.to())
                        .forEach(number -> rows.merge(List.of(cells[0], cells[1], cells[2], number), 1L, Long::sum));
            } else {
                assertThat(cells[3])
                        .as("only the missing-value code is not listed")
                        .isEqualTo(9.0);
                rows.merge(List.of(cells), count, Long::sum);
            }
        }

        @Override
        public void malformed(String description, long location) {
            throw new AssertionError(description);
        }

        @Override
        public void fatal(String description, long location) {
            throw new AssertionError(description);
        }

        @Override
        public boolean hasFailed() {
            return false;
        }
    }
}
