package io.binrank.internal.spark;

import io.binrank.internal.aggregate.PartialAggregate;
import io.binrank.internal.aggregate.state.MergeableState;
import io.binrank.internal.aggregate.state.ShardReader;
import io.binrank.internal.aggregate.state.ShardWriter;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;

/** The encoded bytes of some whole, merged shards of a state, or a piece of those bytes.  */
final class StateBlock implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Spark's Java serializer holds on to the last hundred objects that it wrote or read, so what is stored must be small. */
    private static final int BYTES_IN_A_PIECE = 128 << 10;

    private final byte[] bytes;

    /** The state's size and distributable size; empty in every piece of a block but the last. */
    final long[] sizes;

    private StateBlock(byte[] bytes, long... sizes) {
        this.bytes = bytes;
        this.sizes = sizes;
    }

    /** A state as the pieces of one block. */
    static List<StateBlock> piecesOf(PartialAggregate<?> merged) {
        merged.compact();
        byte[] all = ShardWriter.encode(merged);
        List<StateBlock> pieces = new ArrayList<>();
        for (int from = 0; from < all.length; from += BYTES_IN_A_PIECE) {
            pieces.add(new StateBlock(Arrays.copyOfRange(all, from, Math.min(all.length, from + BYTES_IN_A_PIECE))));
        }
        pieces.add(new StateBlock(new byte[0], merged.size(), merged.state().distributableSize()));
        return pieces;
    }

    /** Joins pieces back into blocks, one block at a time. */
    static Iterator<StateBlock> joined(Iterator<StateBlock> pieces) {
        return Batches.of(() -> {
            ByteArrayOutputStream all = new ByteArrayOutputStream();
            while (pieces.hasNext()) {
                StateBlock piece = pieces.next();
                all.writeBytes(piece.bytes);
                if (piece.sizes.length > 0) {
                    return List.of(new StateBlock(all.toByteArray(), piece.sizes));
                }
            }
            return List.of();
        });
    }

    <S extends MergeableState<S>> PartialAggregate<S> decode(Supplier<S> factory) {
        return ShardReader.mergeInto(new PartialAggregate<>(factory.get()), bytes);
    }
}
