# Has the session of a sparklyr table answer a request on it.

spark_answer <- function(table, fields, options) {
  connection <- sparklyr::spark_connection(table)
  view <- basename(tempfile("binrank_"))
  call <- request(c(fields, id = view, view = view), options)
  add_jar(connection)
  session <- sparklyr::spark_session(connection)
  # Dropping a view of the table itself would also drop it from Spark's cache.
  chain(sparklyr::spark_dataframe(table), list("where", "true"), list("createTempView", view))
  on.exit(chain(session, list("catalog"), list("dropTempView", view)))
  spark_ask(session, call)
}

chain <- function(object, ...) {
  Reduce(function(own, call) do.call(sparklyr::invoke, c(list(own), call)), list(...), object)
}

spark_ask <- function(session, request) {
  rows <- chain(
    session, list("read"), list("format", "io.binrank.internal.cli.ClientSource"),
    list("option", "request", as.character(request)), list("load"), list("collect")
  )
  names <- vapply(rows, function(row) row[[1]], character(1))
  lapply(split(rows, names), function(pieces) unlist(lapply(pieces, function(row) row[[2]])))
}

# Gives the session the jar, unless it has one.
add_jar <- function(connection) {
  nothing <- request(list(action = "CANCEL"))
  refusal <- function(attempt) {
    tryCatch(
      {
        force(attempt)
        NULL
      },
      error = function(error) sub("\n.*", "", conditionMessage(error))
    )
  }
  if (is.null(refusal(spark_ask(sparklyr::spark_session(connection), nothing)))) {
    return(invisible())
  }
  why <- refusal({
    # A jar that the session cannot load would break all its other data sources.
    java <- sparklyr::invoke_static(connection, "java.lang.System", "getProperty", "java.specification.version")
    if (as.numeric(java) < 17 || sparklyr::spark_version(connection) < "3.5") {
      stop("The jar needs Spark 3.5 or later, on Java 17 or later.")
    }
    session <- sparklyr::spark_session(connection)
    chain(session, list("sql", paste0("ADD JAR file:", utils::URLencode(lib("binrank.jar")))))
    spark_ask(session, nothing)
  })
  if (!is.null(why)) {
    run_error(paste(
      "The Spark session cannot run binrank's jar.", why,
      "Count the records with dplyr::count(), collect them, and name the column of counts with `count`."
    ))
  }
}
