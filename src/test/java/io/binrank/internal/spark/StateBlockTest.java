package io.binrank.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.state.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StateBlockTest {
    /** Closed form: the counts 1 to n add up to n (n + 1) / 2. */
    @Test
    void largeStatesAreStoredInSmallPiecesAndComeBackWhole() {
        PartialAggregate<Tally<String, Double>> state = new PartialAggregate<>(Tally.ofCounts(String.class));
        IntStream.rangeClosed(1, 100_000).forEach(i -> state.state().add("cluster " + i, (double) i));
        List<StateBlock> pieces = StateBlock.piecesOf(state);
        assertThat(pieces)
                .hasSizeGreaterThan(10)
                .allMatch(piece -> org.apache.commons.lang3.SerializationUtils.serialize(piece).length < 140_000);

        List<StateBlock> blocks = new ArrayList<>();
        StateBlock.joined(Stream.concat(pieces.stream(), pieces.stream()).iterator())
                .forEachRemaining(blocks::add);
        assertThat(blocks)
                .hasSize(2)
                .allSatisfy(block -> assertThat(
                                block.decode(() -> Tally.ofCounts(String.class)).state().totals().values().stream()
                                        .mapToDouble(count -> count)
                                        .sum())
                        .isEqualTo(5_000_050_000.0));
    }
}
