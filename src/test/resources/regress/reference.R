# Makes cohort.csv, which is synthetic, and values.tsv, which has R's coefficients and standard errors beside binrank's flags.
library(survival)
library(survey)
set.seed(3)
n <- 240
d <- data.frame(
  x = round(rnorm(n, 50, 10), 1), z = round(rexp(n), 2), g = sample(c("a", "b", "c"), n, TRUE), s = sample(3, n, TRUE),
  h = rep(1:6, each = 40), psu = rep(1:12, each = 20), w = sample(2:8, n, TRUE)
)
eta <- 0.03 * (d$x - 50) + 0.5 * (d$g == "b") + rnorm(12, 0, 0.3)[d$psu]
d$y <- ceiling(2 * exp(eta + rnorm(n))) / 2
time <- rexp(n, exp(eta) / 10)
end <- runif(n, 0, 30)
d$t <- ceiling(pmin(time, end))
d$e <- as.integer(time <= end)
d$b <- as.integer(d$y >= 2)
width <- sample(c(1, 1.5), n, TRUE)
d$lo <- floor(d$y / width) * width
d$hi <- ifelse(d$lo > 4, NA, d$lo + width)
design <- svydesign(~psu, strata = ~h, weights = ~w, data = d)
fay <- as.svrepdesign(design, "Fay", fay.rho = 0.5, mse = TRUE)
replicates <- weights(fay, "analysis")
colnames(replicates) <- paste0("rep", seq_len(ncol(replicates)))
write.csv(cbind(d, replicates), "cohort.csv", row.names = FALSE, na = "", quote = FALSE)

line <- function(source, flags, model, terms = names(coef(model))) {
  numbers <- function(values) paste(signif(values[terms], 10), collapse = " ")
  paste(source, flags, numbers(coef(model)), numbers(setNames(sqrt(diag(vcov(model)))[seq_along(coef(model))], names(coef(model)))), sep = "\t")
}
main <- c("x", "gb", "gc")
both <- "--design x --factor g"
times <- paste("--value t --event e", both)
sampled <- "--survey-weight w --cluster psu --survey-strata h"
replicated <- "--survey-weight w --replicate-weights rep* --replicate-method fay:0.5"
refit <- function(weights, data) coef(coxph(Surv(t, e) ~ x + g, data, weights = weights))
ordinal <- function(link) {
  line("ordinal::clm", paste("--value y --link", link, both), ordinal::clm(factor(y) ~ I(x - 50) + g, data = d, link = link), c("I(x - 50)", "gb", "gc"))
}
writeLines(c(
  line("coxph", times, coxph(Surv(t, e) ~ x + g, d)),
  line("coxph", paste(times, "--ties breslow"), coxph(Surv(t, e) ~ x + g, d, ties = "breslow")),
  line("coxph", "--value t --event e --design x,z --factor g --strata s --interactions", coxph(Surv(t, e) ~ (x + z + g)^2 + strata(s), d)),
  line("svycoxph", paste(times, "--strata s", sampled), svycoxph(Surv(t, e) ~ x + g + strata(s), design)),
  line("withReplicates of coxph", paste(times, replicated), withReplicates(fay, refit)),
  line("glm", paste("--value b", both), glm(b ~ x + g, binomial, d, epsilon = 1e-14), main),
  line("svyglm", paste("--value b", both, sampled), svyglm(b ~ x + g, design, family = quasibinomial, epsilon = 1e-14), main),
  line("survreg", paste("--value y --link lognormal", both), survreg(Surv(y) ~ x + g, d, dist = "lognormal"), main),
  line(
    "survreg", paste("--lower lo --upper hi --link lognormal", both),
    survreg(Surv(ifelse(lo == 0, NA, lo), hi, type = "interval2") ~ x + g, d, dist = "lognormal"), main
  ),
  sapply(c("logit", "probit", "cloglog"), ordinal)
), "values.tsv")
