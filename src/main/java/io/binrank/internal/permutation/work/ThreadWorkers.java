package io.binrank.internal.permutation.work;

import io.binrank.InputException;
import io.binrank.Internal;
import io.binrank.internal.Futures;
import io.binrank.permutation.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Workers that are threads of this JVM. */
@Internal
public record ThreadWorkers(int count, Progress progress) implements Workers {
    public ThreadWorkers {
        if (count < 1) {
            throw InputException.of("%d threads cannot do any work. Ask for at least 1.", count);
        }
    }

    @Override
    public <T, R> List<R> map(WorkEstimate work, List<T> parts, Task<T, R> task) {
        List<R> results = new ArrayList<>(parts.size());
        ExecutorService pool = count > 1 && parts.size() > 1 ? Executors.newFixedThreadPool(count) : null;
        try {
            List<Future<R>> futures = new ArrayList<>();
            if (pool != null) {
                parts.forEach(part -> futures.add(pool.submit(() -> task.run(part))));
            }
            for (int i = 0; i < parts.size(); i++) {
                progress.report(work.description(), i, parts.size());
                results.add(pool == null ? task.run(parts.get(i)) : Futures.await(futures.get(i)));
            }
            return results;
        } finally {
            progress.report(work.description(), parts.size(), parts.size());
            if (pool != null) {
                pool.shutdownNow();
            }
        }
    }
}
