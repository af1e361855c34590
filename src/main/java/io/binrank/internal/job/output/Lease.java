package io.binrank.internal.job.output;

import io.binrank.InputException;
import java.io.IOException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * A lock on an output folder, for stores that have no locks. A run writes a claim file, lists all claims, and holds the lease if its own is
 * the only live one. Of two runs that overlap, at least one sees the other, provided that a listing shows every finished write. The holder
 * renews its claim, so a claim that has expired by the store's clock belongs to a killed run.
 */
final class Lease implements AutoCloseable {
    private static final String CLAIM = "claim-";
    private static final Duration EXPIRY = Duration.ofSeconds(30);
    private static final Duration RENEWAL = Duration.ofSeconds(3);
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);
    private static final int LONGEST_PAUSE_MILLIS = 2_000;

    private final Destination destination;
    private final Path claim;
    private final ScheduledExecutorService renewals = Executors.newSingleThreadScheduledExecutor();
    private volatile long renewed;
    private boolean closed;

    private Lease(Destination destination) {
        this.destination = destination;
        claim = destination.hiddenSibling(CLAIM + UUID.randomUUID());
    }

    /** Waits until no other run holds the lease. */
    static Lease acquire(Destination destination) throws IOException {
        long start = System.nanoTime();
        for (int pause = 100;
                System.nanoTime() - start < LONGEST_WAIT.toNanos();
                pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            Lease lease = new Lease(destination);
            boolean held = false;
            try {
                held = lease.tryToHold();
            } finally {
                if (!held) {
                    lease.close();
                }
            }
            if (held) {
                return lease;
            }
            LockSupport.parkNanos(
                    TimeUnit.MILLISECONDS.toNanos(ThreadLocalRandom.current().nextInt(pause)));
        }
        throw InputException.of(
                "Another run has been writing %s for %d minutes. Give each run its own {output}.",
                destination.name(), LONGEST_WAIT.toMinutes());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed renewal shows in check.
    private boolean tryToHold() throws IOException {
        renewed = System.nanoTime();
        write();
        long now = destination.fileSystem().getFileStatus(claim).getModificationTime();
        for (FileStatus other : destination.hiddenSiblings(CLAIM)) {
            if (now - other.getModificationTime() > EXPIRY.toMillis()) {
                destination.discard(other.getPath());
            } else if (!other.getPath().getName().equals(claim.getName())) {
                return false;
            }
        }
        renewals.scheduleWithFixedDelay(this::renew, RENEWAL.toMillis(), RENEWAL.toMillis(), TimeUnit.MILLISECONDS);
        return true;
    }

    /** Fails once the claim is half way to its expiry. The other half is left for a write that is under way. */
    void check() throws IOException {
        if (isLost()) {
            throw new IOException("this run or the store has stalled, and another run may have taken over "
                    + destination.name() + ". Run it again.");
        }
    }

    private boolean isLost() {
        return System.nanoTime() - renewed > EXPIRY.toNanos() / 2;
    }

    private synchronized void renew() {
        long start = System.nanoTime();
        try {
            if (!closed && !isLost()) {
                write();
                renewed = isLost() ? renewed : start;
            }
        } catch (IOException triedAgainSoon) {
            // If every try fails, the lease is lost.
        }
    }

    private void write() throws IOException {
        destination.fileSystem().create(claim, true).close();
    }

    @Override
    public synchronized void close() {
        closed = true;
        renewals.shutdown();
        destination.discard(claim);
    }
}
