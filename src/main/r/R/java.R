# Has a JVM of its own answer a request. The records lie in a private folder for as long as it runs.

lib <- function(...) {
  file.path(system.file("java", package = "binrank", mustWork = TRUE), ...)
}

# The answer to a request. The function that writes it, and its files into a folder, runs while Java starts.
java_answer <- function(request_in) {
  java <- find_java()
  folder <- tempfile("binrank-call-", tempdir(check = TRUE))
  dir.create(folder, mode = "0700")
  on.exit(unlink(folder, recursive = TRUE))
  log <- file.path(folder, "log")
  process <- processx::process$new(
    java, java_arguments(java, folder),
    stdin = "|", stdout = log, stderr = if (nzchar(Sys.getenv("BINRANK_LOG"))) "" else "2>&1",
    env = if (!l10n_info()[["UTF-8"]]) c("current", LC_ALL = "C.UTF-8")
  )
  on.exit(stop_java(process), add = TRUE, after = FALSE)
  left <- c(charToRaw(enc2utf8(request_in(folder))), charToRaw("\n"))
  while (length(left) > 0 && process$is_alive()) {
    left <- tryCatch(process$write_input(left), error = function(java_has_ended) raw())
  }
  process$wait()
  if (process$get_exit_status() != 0) {
    said <- sub("^binrank: ", "", paste(readLines(log, 40, warn = FALSE), collapse = "\n"))
    run_error(if (nzchar(said)) said else "Java has ended without an answer. It may lack memory.")
  }
  paths <- list.files(file.path(folder, "answer"), full.names = TRUE)
  structure(lapply(paths, function(path) readBin(path, "raw", file.size(path))), names = basename(paths))
}

# Ends the JVM's input, at which it stops by itself.
stop_java <- function(process) {
  close(process$get_input_connection())
  process$wait(5000)
  process$kill()
}

find_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  java <- unname(Sys.which(if (nzchar(home)) file.path(home, "bin", "java") else "java"))
  if (!nzchar(java)) {
    place <- if (nzchar(home)) paste("in JAVA_HOME, which is", home) else "on the PATH"
    run_error(sprintf("Java was not found %s. Install Java 17 or later, or set JAVA_HOME to it.", place))
  }
  java
}

java_arguments <- function(java, folder) {
  jars <- Filter(nzchar, c(lib("binrank.jar"), lib("spark", "*"), Sys.getenv("BINRANK_CLASSPATH")))
  options <- c(
    readLines(lib("jvm.options")),
    paste0("-Dlog4j2.configurationFile=", lib("log4j2.properties")),
    Filter(nzchar, strsplit(Sys.getenv("BINRANK_OPTS"), "\\s+")[[1]]),
    "-cp", paste(jars, collapse = .Platform$path.sep)
  )
  archive <- class_archive(java, options, folder)
  c(
    options,
    if (isTRUE(file.size(as.character(archive)) > 0)) paste0("-XX:SharedArchiveFile=", archive),
    paste0("-Djava.io.tmpdir=", folder), "io.binrank.cli.Main", "--serve-client", folder,
    if (!is.null(archive) && !file.exists(archive)) archive
  )
}

# The place of the class archive that fits this Java and these jars, if the user has a cache.
class_archive <- function(java, options, folder) {
  cache <- tools::R_user_dir("binrank", "cache")
  dir.create(cache, showWarnings = FALSE, recursive = TRUE, mode = "0700")
  key <- file.path(folder, "key")
  writeLines(c(normalizePath(java), as.numeric(file.mtime(c(java, lib("binrank.jar")))), options), key)
  if (file.access(cache, 2) == 0) file.path(cache, paste0("binrank-", tools::md5sum(key), ".jsa"))
}
