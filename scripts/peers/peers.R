# The peers in R. Usage: Rscript peers.R TASK ARGUMENT... Each task prints one number.
arguments <- commandArgs(trailingOnly = TRUE)
seconds <- function(work) system.time(work)[["elapsed"]]

counts <- function(text) do.call(rbind, lapply(strsplit(strsplit(text, "/")[[1]], " "), as.numeric))

# coin ranks rows and ignores their weights, so a table has to be expanded.
records <- function(table) data.frame(g = factor(rep(row(table), table)), v = rep(col(table), table))

kruskal <- function(data, resamples) {
  coin::pvalue(coin::kruskal_test(v ~ g, data, distribution = coin::approximate(resamples)))
}

# The records of a regression, and its ten terms.
cohort <- function(file) read.csv(file, colClasses = c(age = "numeric", sex = "factor", race = "factor", region = "factor", smoker = "factor", v = "numeric"))
adjusted <- function(outcome) reformulate(c("age", "sex", "race", "region", "smoker"), outcome)

tasks <- list(
  # Permutations a second.
  patefield = function(table, resamples) {
    as.numeric(resamples) / seconds(chisq.test(counts(table), simulate.p.value = TRUE, B = as.numeric(resamples)))
  },
  shuffle = function(table, resamples) {
    data <- records(counts(table))
    kruskal(data, 10)
    as.numeric(resamples) / seconds(kruskal(data, as.numeric(resamples)))
  },
  # Seconds.
  exact = function(table) {
    data <- records(counts(table))
    kruskal(data, 10)
    seconds(coin::pvalue(coin::wilcox_test(v ~ g, data, distribution = "exact")))
  },
  loop = function(size, analyses) {
    data <- data.frame(g = factor(sample(4, as.numeric(size), TRUE)), v = sample(6, as.numeric(size), TRUE))
    kruskal(data, 10)
    seconds(for (i in seq_len(as.numeric(analyses))) kruskal(data, 10000))
  },
  # Seconds.
  survfit = function(file) {
    library(survival)
    data <- read.csv(file)
    seconds(survfit(Surv(low, high, type = "interval2") ~ 1, data))
  },
  # The Wald statistic of the design-based Kruskal-Wallis test, which svyranktest calls its parameter.
  survey = function(file) {
    suppressMessages(library(survey))
    data <- read.csv(file, colClasses = c(g = "factor", psu = "integer", h = "integer", v = "numeric", w = "numeric"))
    design <- svydesign(ids = ~psu, strata = ~h, weights = ~w, data = data, nest = TRUE)
    svyranktest(v ~ g, design, test = "KruskalWallis")$parameter[[1]]
  },
  # The standard error of the first group's mean.
  replicates = function(file) {
    suppressMessages(library(survey))
    data <- read.csv(file, colClasses = "numeric")
    design <- svrepdesign(data = data, weights = ~w, repweights = "rep[0-9]+", type = "successive-difference", mse = TRUE)
    SE(svyby(~ v + log(v) + as.numeric(v >= 35), ~g, design, svymean))[1, 1]
  },
  # The coefficient of age.
  clm = function(file) coef(ordinal::clm(adjusted("factor(v)"), data = cohort(file)))[["age"]],
  orm = function(file) coef(rms::orm(adjusted("v"), data = cohort(file)))[["age"]],
  coxph = function(file) coef(survival::coxph(adjusted("survival::Surv(v, e)"), cohort(file)))[["age"]],
  # The first coefficient. The responses are stacked, so that the robust variance joins them as binrank's does.
  cox = function(file) {
    library(survival)
    wide <- read.csv(file, colClasses = "numeric")
    long <- data.frame(
      id = seq_len(nrow(wide)), dose = wide$dose, response = factor(rep(1:3, each = nrow(wide))),
      time = 1 + findInterval(c(wide$a, wide$b, wide$c), c(0.2, 0.5, 1, 2))
    )
    coef(coxph(Surv(time) ~ dose:response + strata(response), long, ties = "breslow", cluster = id))[[1]]
  }
)

cat(do.call(tasks[[arguments[1]]], as.list(arguments[-1])), "\n")
