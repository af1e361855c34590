package io.binrank.internal.inference.hazards;

import io.binrank.internal.math.Vectors;

/** What the model expects of the groups' mean scores at given log hazard ratios, for the levels as they are grouped. */
final class Expectation {
    /** S and w, by cut and then by group. */
    final double[][] survival;

    final double[][] weights;
    /** tau, less the lowest score. */
    final double[] means;
    /** D, by term and then by group. */
    final double[][] slopes;

    private final double[] shares;
    private final double[] rises;

    /**
     * Solves for the baseline at each cut.
     *
     * @param shares lambda
     * @param above the pooled share above each cut
     * @param rises the rise of the score at each cut
     * @param covariates by group, centred on their mean over records
     */
    Expectation(double[] shares, double[] above, double[] rises, double[][] covariates, double[] beta) {
        this.shares = shares;
        this.rises = rises;
        int groups = shares.length;
        double[] ratios = Vectors.of(groups, r -> StrictMath.exp(Vectors.dot(covariates[r], beta)));
        survival = new double[above.length][groups];
        weights = new double[above.length][groups];
        means = new double[groups];
        slopes = new double[beta.length][groups];
        for (int l = 0; l < above.length; l++) {
            double hazard = baseline(ratios, above[l], survival[l]);
            double density = 0;
            for (int r = 0; r < groups; r++) {
                density += shares[r] * ratios[r] * survival[l][r];
            }
            for (int r = 0; r < groups; r++) {
                weights[l][r] = ratios[r] * survival[l][r] / density;
                means[r] += rises[l] * survival[l][r];
            }
            for (int t = 0; t < beta.length; t++) {
                double mean = 0;
                for (int r = 0; r < groups; r++) {
                    mean += shares[r] * weights[l][r] * covariates[r][t];
                }
                for (int r = 0; r < groups; r++) {
                    slopes[t][r] -= rises[l] * ratios[r] * hazard * survival[l][r] * (covariates[r][t] - mean);
                }
            }
        }
    }

    /** The cumulative hazard z at which the groups' survivals, which it fills in, average to the pooled one. */
    private double baseline(double[] ratios, double pooled, double[] own) {
        double hazard = -StrictMath.log(pooled) / Vectors.dot(shares, ratios);
        for (int round = 0; ; round++) {
            double sum = 0;
            double density = 0;
            for (int r = 0; r < own.length; r++) {
                own[r] = StrictMath.exp(-ratios[r] * hazard);
                sum += shares[r] * own[r];
                density += shares[r] * ratios[r] * own[r];
            }
            double residual = StrictMath.log(sum / pooled);
            if (!(residual > 1e-14) || round == 200) {
                return hazard;
            }
            hazard += residual * sum / density;
        }
    }

    /**
     * The model's V. A record's influence is its own score, for its own group, less a running sum W of weighted rises, so the
     * sum over groups and levels takes K^2 work for each level and not K^3.
     */
    double[][] covariance() {
        int groups = shares.length;
        double[][] v = new double[groups][groups];
        double[][] meanOfW = new double[groups][groups];
        double[] w = new double[groups];
        double score = 0;
        for (int x = 0; x <= rises.length; x++) {
            double pooled = 0;
            for (int r = 0; r < groups; r++) {
                double chance = (x == 0 ? 1 : survival[x - 1][r]) - (x == rises.length ? 0 : survival[x][r]);
                double centred = score - means[r];
                pooled += shares[r] * chance;
                v[r][r] += chance * centred * centred / shares[r] / 2;
                for (int h = 0; h < groups; h++) {
                    meanOfW[r][h] += chance * w[h];
                    v[r][h] -= chance * centred * w[h];
                }
            }
            for (int i = 0; i < groups; i++) {
                for (int h = 0; h < groups; h++) {
                    v[i][h] += pooled * w[i] * w[h] / 2;
                }
            }
            if (x < rises.length) {
                score += rises[x];
                w = Vectors.plus(w, rises[x], weights[x]);
            }
        }
        // So far v holds half of each symmetric part, and one of the two cross parts.
        double[][] whole = new double[groups][groups];
        for (int i = 0; i < groups; i++) {
            for (int h = 0; h < groups; h++) {
                whole[i][h] += v[i][h] + v[h][i];
            }
            for (int r = 0; r < groups; r++) {
                whole[i] = Vectors.plus(whole[i], -shares[r] * meanOfW[r][i], meanOfW[r]);
            }
        }
        return whole;
    }
}
