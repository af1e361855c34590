test_that("a table of sparklyr gives the command line's result", {
  config <- sparklyr::spark_config()
  config$spark.ui.enabled <- "false"
  config$spark.driver.host <- config$sparklyr.gateway.address <- "127.0.0.1"
  config$sparklyr.connect.enablehivesupport <- FALSE
  withr::local_dir(withr::local_tempdir())
  home <- Sys.getenv("SPARKLYR_SPARK")
  sc <- suppressWarnings(sparklyr::spark_connect("local[2]", spark_home = home, config = config))
  withr::defer(sparklyr::spark_disconnect(sc))

  records <- sparklyr::spark_read_csv(sc, "registry", data_file("registry-export.csv"))
  expect_identical(figures(suppressMessages(registry_job(records))$json), expected("run", "jobs/registry.conf"))
  expect_identical(dplyr::src_tbls(sc), "registry")
  expect_error(binrank::compare(records, group = "housing", value = "none"), "no column", class = "binrank_input_error")
  expect_gt(nrow(run_examples(sc)$result$tests), 1)
})
