package io.binrank.internal.permutation.tail.particle;

/** One table of a {@link ParticlePopulation}. */
final class Particle {
    final double[] cells;
    /** The statistic. */
    double value;
    /** The null log-probability. It is kept up to date only in a population that is heated. */
    double logProbability;

    Particle(double[] cells, double value, double logProbability) {
        this.cells = cells;
        this.value = value;
        this.logProbability = logProbability;
    }

    void copyFrom(Particle other) {
        System.arraycopy(other.cells, 0, cells, 0, cells.length);
        value = other.value;
        logProbability = other.logProbability;
    }
}
