package io.binrank.internal.source.file;

import io.binrank.Internal;
import io.binrank.internal.Futures;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Runs many file-system requests in parallel. Listing and opening are mostly waiting, above all on object stores. */
@Internal
public final class Requests {
    private static final int AT_ONCE = 16;

    private Requests() {}

    /** The answers in the order of the items. Of several failures, the first item's is thrown. */
    public static <T, R> List<R> map(List<T> items, Function<T, R> request) {
        if (items.size() < 2) {
            return items.stream().map(request).toList();
        }
        ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
        try {
            return items.stream().map(item -> threads.submit(() -> request.apply(item))).toList().stream()
                    .map(Futures::await)
                    .toList();
        } finally {
            threads.shutdownNow();
        }
    }
}
