# Expected results are those of the command line, or are counted by hand.

project <- normalizePath(file.path("..", "..", ".."))

data_file <- function(name) file.path(project, "jobs", "data", name)

# A result without its sentences, which name flags or keywords.
figures <- function(result) {
  if (!is.list(result)) {
    return(result)
  }
  result[names(result) %in% c("warnings", "notices", "reason")] <- NULL
  lapply(result, figures)
}

expected <- function(...) {
  run <- processx::run(file.path(project, "scripts", "binrank"), c(..., "--json"), wd = project)
  figures(jsonlite::parse_json(run$stdout))
}

# The job of jobs/registry.conf.
registry_job <- function(records) {
  binrank::compare(
    records,
    date_format = c(born = "MM/dd/yyyy", collected = "MM/dd/yyyy"),
    derive = c(year = "year(collected)", age = "floor(months_between(collected, born) / 12)"),
    where = "year = 2026 AND age < 6", one_per = "child", prefer = "sample = 'venous'", keep = "highest",
    group = "housing", value = "lead", missing = list(lead = "QNS", housing = 9),
    codebook = data_file("registry-codebook.csv"), strata = "age", threshold = 5, pairs = "1978 or later",
    title = "Children's blood lead in 2026, by the age of their home"
  )
}

# Runs the manual's examples that do, or do not, need a Spark connection.
run_examples <- function(sc = NULL) {
  text <- paste(unlist(lapply(file.path(project, c("README.md", "docs/python-and-r.md")), readLines)), collapse = "\n")
  blocks <- regmatches(text, gregexpr("(?s)(?<=```r\n).*?(?=\n```)", text, perl = TRUE))[[1]]
  withr::local_dir(withr::local_tempdir())
  file.copy(file.path(project, "jobs"), ".", recursive = TRUE)
  names <- list2env(list(sc = sc))
  for (block in blocks[grepl("sparklyr::", blocks) == !is.null(sc)]) {
    utils::capture.output(suppressWarnings(eval(parse(text = block), names)))
  }
  list(result = names$result, files = list.files("out/arteries"))
}

group_names <- function(result) vapply(result$json$analyses[[1]]$groups, function(group) group$name, character(1))
