package io.binrank.internal.math;

import io.binrank.Internal;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Reproducible random streams, one for each block of work. Changing anything here changes every seeded result. */
@Internal
public final class RandomStreams {
    private RandomStreams() {}

    /** A seed of its own for the stream that {@code name} identifies. */
    public static long deriveSeed(long seed, String name) {
        long derived = mix(seed);
        for (int i = 0; i < name.length(); i++) {
            derived = mix(derived ^ name.charAt(i));
        }
        return derived;
    }

    /** The generator of one block of a stream. */
    public static XoShiRo256PlusPlus forBlock(long seed, long block) {
        SplitMix64 source = new SplitMix64(mix(mix(seed) ^ block));
        return new XoShiRo256PlusPlus(source.nextLong(), source.nextLong(), source.nextLong(), source.nextLong());
    }

    private static long mix(long value) {
        return new SplitMix64(value).nextLong();
    }
}
