test_that("the main job gives the command line's result", {
  expect_message(result <- registry_job(read.csv(data_file("registry-export.csv"))), "overlap", class = "binrank_note")
  expect_identical(figures(result$json), expected("run", "jobs/registry.conf"))
})

test_that("the manual's examples run", {
  ran <- run_examples()
  expect_contains(ran$files, c("report.html", "_SUCCESS"))
  expect_identical(group_names(ran$result), c("control", "fish oil", "fat"))
})

test_that("a result is printed and tidied, and has R's own statistic", {
  cuts <- quantile(warpbreaks$breaks, c(1, 2) / 3)
  result <- binrank::compare(warpbreaks, group = "tension", value = "breaks", cuts = cuts)
  own <- kruskal.test(findInterval(breaks, cuts) ~ tension, warpbreaks)
  expect_equal(binrank::tidy(result)$statistic, unname(own$statistic))
  expect_output(print(result), "54 records in 3 groups")
  expect_error(binrank::tidy(result, conf.level = 0.9), "`alpha`", class = "binrank_input_error")
  expect_error(binrank::tidy(result, "none"), "no table 'none'", class = "binrank_input_error")
})

test_that("durations of several frames have one unit, as rbind gives them", {
  days <- weeks <- data.frame(g = c("a", "b"), t = as.difftime(c(7, 14), units = "days"))
  units(weeks$t) <- "weeks"
  result <- binrank::compare(list(days, weeks), group = "g", value = "t")
  expect_identical(unlist(result$json$analyses[[1]]$levels), c("7", "14"))
})

test_that("factors order groups and values", {
  pain <- c("none", "mild", "severe")
  records <- data.frame(
    arm = addNA(factor(c(rep(c("placebo", "drug"), each = 3), NA), c("placebo", "drug"))),
    pain = ordered(c("severe", "mild", "severe", "none", "none", "mild", "mild"), pain)
  )
  result <- binrank::compare(records, group = "arm", value = "pain")
  expect_identical(group_names(result), c("placebo", "drug"))
  expect_identical(unlist(result$json$analyses[[1]]$counts), c(0L, 1L, 2L, 2L, 1L, 0L))
  records$pain <- factor(as.character(records$pain))
  expect_error(binrank::compare(records, group = "arm", value = "pain"), "levels = c\\(", class = "binrank_input_error")
})

test_that("a reference level that may be mere alphabetical order is not lost in silence", {
  records <- data.frame(dose = relevel(factor(rep(c(5, 10), 20)), "10"), v = 1:40 %% 7)
  expect_warning(binrank::regress(records, factor = "dose", value = "v"), "put in this one: '5', '10'")
})

test_that("haven's labels name and order codes, and its missing values are missing", {
  records <- data.frame(
    g = haven::labelled(c(2L, 2L, 10L, 10L, 10L), c("Zürich" = 2L, Aarau = 10L), label = "Town"),
    v = haven::labelled_spss(c(1, 2, 2, 9, haven::tagged_na("a")), c(low = 1, high = 2, Refused = 9), na_values = 9)
  )
  result <- binrank::compare(records, group = "g", value = "v")
  expect_identical(group_names(result), c("Zürich", "Aarau"))
  expect_identical(unlist(result$json$analyses[[1]]$levels), c("low", "high"))
  expect_identical(result$json$rows$excluded, list("missing value" = 2L))
  expect_identical(result$json$column_labels, list(g = "Town"))
})

test_that("dates, durations and odd names survive", {
  records <- data.frame(
    "a,\"b\" c" = "NA's", day = as.Date("1931-03-01"), late = as.POSIXct("2025-12-31 23:30", "America/New_York"),
    yes = TRUE, days = as.Date("2026-03-01") - as.Date("2026-01-01"), check.names = FALSE
  )
  records$unused <- list(1:3)
  result <- binrank::count(records, group = "a,\"b\" c", value = "days", by = c("day", "late", "yes"))
  expect_identical(
    unlist(binrank::tidy(result)[c("day", "late", "yes", "group", "level")], use.names = FALSE),
    c("1931-03-01", "2025-12-31 23:30:00", "true", "NA's", "59")
  )
})

test_that("a zone that is in doubt is refused", {
  records <- data.frame(utc = as.POSIXct("2025-03-01", "UTC"), v = 1, posix = as.POSIXct("2025-03-01", "UTC+5"))
  records$local <- as.POSIXct("2025-02-28 21:00", "America/New_York")
  expect_error(binrank::count(records, group = "posix", value = "v"), "'UTC\\+5' of a column is not known")
  expect_error(binrank::count(records, group = "v", value = "v", where = "local > utc"), "several zones")
})

test_that("a two-way table is a wide table", {
  counts <- table(c(2, 2, 1, 1, 1, 1, NA), cut(c(1, 7, 12, 12, 3, NA, 1), c(-Inf, 5, 10, Inf)), useNA = "ifany")
  expect_warning(result <- binrank::compare(counts, wide = TRUE), "'NA' counts missing", class = "binrank_warning")
  expect_identical(group_names(result), c("1", "2"))
  expect_identical(unlist(result$json$analyses[[1]]$counts), c(1L, 0L, 2L, 1L, 1L, 0L))
})

test_that("bad arguments are named, and leave no copy of the records", {
  expect_error(binrank::compare(warpbreaks, grou = "wool"), "no argument 'grou'", class = "binrank_input_error")
  expect_error(binrank::compare(warpbreaks, group = "wool", value = "breaks", cuts = NA), "`cuts` has a missing value")
  expect_length(list.files(tempdir(), "^binrank-"), 0)
  withr::local_envvar(JAVA_HOME = tempdir())
  expect_error(binrank::power(best_cuts = 3), "Java was not found", class = "binrank_error")
})
