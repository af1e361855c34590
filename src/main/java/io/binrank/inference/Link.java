package io.binrank.inference;

/** The law that a regression gives to a value, around the sum of its covariates' effects. A positive coefficient means higher values. */
public enum Link {
    /** Proportional odds, or with two levels logistic regression. The exponential of a coefficient is the odds ratio of a higher value. */
    LOGIT,
    /** The values are a normal variable on an unknown scale. A coefficient is a shift in its standard deviations. */
    PROBIT,
    /** The complementary log-log link, which is proportional hazards for grouped values. A coefficient is minus a log hazard ratio. */
    CLOGLOG,
    /** The logarithms of the values are normal. The exponential of a coefficient is a ratio of geometric means. */
    LOGNORMAL
}
