# The peers in R. Usage: Rscript peers.R TASK ARGUMENT... Each task prints one number.
arguments <- commandArgs(trailingOnly = TRUE)
seconds <- function(work) system.time(work)[["elapsed"]]

counts <- function(text) do.call(rbind, lapply(strsplit(strsplit(text, "/")[[1]], " "), as.numeric))

# coin ranks rows and ignores their weights, so a table has to be expanded.
records <- function(table) data.frame(g = factor(rep(row(table), table)), v = rep(col(table), table))

kruskal <- function(data, resamples) {
  coin::pvalue(coin::kruskal_test(v ~ g, data, distribution = coin::approximate(resamples)))
}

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
  }
)

cat(do.call(tasks[[arguments[1]]], as.list(arguments[-1])), "\n")
