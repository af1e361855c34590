package io.binrank.inference;

/** The method of a share's confidence interval. The default is {@link #WILSON} for independent records, and {@link #LOGIT} with a survey design. */
public enum ShareInterval {
    /** Wilson's (1927) score interval, with a design on the effective sample size. */
    WILSON,
    /** Symmetric on the logit scale. */
    LOGIT,
    /** Korn and Graubard's (1998), which for independent records is Clopper and Pearson's. */
    KORN_GRAUBARD
}
