# Runs a command on any kind of records. ClientRequest and ClientCall in the jar describe requests and answers.

run <- function(job, records = NULL, ...) {
  options <- list(...)
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    input_error("Each argument after the records needs a name.")
  }
  call_command("run", records, options, job = path.expand(job))
}

# The arguments of a generated function. Those after its dots must be named in full.
keywords <- function(command, frame, ...) {
  if (...length() > 0) {
    given <- c(...names(), "")[1]
    input_error(if (is.na(given) || !nzchar(given)) {
      "Each argument after the records needs a name."
    } else {
      sprintf("%s has no argument '%s'. Its help lists those that it has.", command, given)
    })
  }
  names <- setdiff(ls(frame), "records")
  sapply(names, get, envir = frame, inherits = FALSE, simplify = FALSE)
}

call_command <- function(command, records, options, ...) {
  fields <- list(action = "CALL", command = command, ...)
  force(options)
  parts <- if (inherits(records, "tbl_spark")) {
    spark_answer(records, fields, options)
  } else {
    inputs <- with_common_units(inputs_of(records))
    java_answer(function(folder) {
      paths <- lapply(inputs, function(one) if (is.character(one)) path.expand(one) else write_frame(one, folder))
      request(c(fields, list(input = paths)), options, function(frame) write_frame(frame, folder))
    })
  }
  result <- new_result(parts)
  signal_notices(result$notices)
  result
}

# The records as a list of paths and data frames. A matrix or a two-way table is a wide table.
inputs_of <- function(records) {
  several <- is.null(records) || identical(class(records), "list") || (is.character(records) && !is.matrix(records))
  lapply(unname(if (several) as.list(records) else list(records)), function(one) {
    if (is.matrix(one)) {
      counts <- structure(lapply(seq_len(ncol(one)), function(j) unname(one[, j])), names = colnames(one, FALSE))
      return(list2DF(c(if (!is.null(rownames(one))) list(row.names = rownames(one)), counts)))
    }
    if (!is.data.frame(one) && !(is.character(one) && length(one) == 1 && !is.na(one))) {
      input_error(sprintf(
        "The records are of the class %s. Give paths, data frames, or one table of sparklyr.", class(one)[1]
      ))
    }
    one
  })
}

# A request as one line. hand_over gives the path at which the jar can read a data frame.
request <- function(fields, options = list(), hand_over = NULL) {
  options <- Filter(Negate(is.null), options)
  whole <- c(list(language = "R", version = unname(getNamespaceVersion("binrank"))), fields)
  if (length(options) > 0) {
    whole$options <- Map(encoded, options, names(options), list(hand_over))
  }
  whole <- rapply(whole, as_utf8, classes = "character", how = "replace")
  jsonlite::toJSON(whole, auto_unbox = TRUE, digits = I(17), na = "null", null = "null")
}

encoded <- function(value, keyword, hand_over) {
  if (is.data.frame(value) && !is.null(hand_over)) {
    return(hand_over(value))
  }
  if (is.data.frame(value) || inherits(value, "tbl_spark") || !(is.atomic(value) || is.list(value))) {
    input_error(sprintf(
      "`%s` cannot take this %s. Give texts or numbers. With sparklyr, give other tables by their paths.",
      keyword, class(value)[1]
    ))
  }
  if (is.matrix(value)) {
    value <- unname(asplit(value, 1))
  }
  names <- names(value)
  if (is_single(value) && is.null(names)) {
    return(plain(value))
  }
  lapply(seq_along(value), function(i) {
    item <- if (is.atomic(value) && is.na(value[[i]])) NA else encoded(value[[i]], keyword, hand_over)
    if (is.null(names)) item else structure(list(item), names = names[i])
  })
}

is_single <- function(value) {
  is.atomic(value) && length(value) == 1 && !inherits(value, "AsIs") && !is.na(value)
}

plain <- function(value) {
  if (is.logical(value) || (is.numeric(value) && is.finite(value) && !inherits(value, "integer64"))) {
    as.vector(unclass(value))
  } else {
    as.character(value)
  }
}

# In the C locale, R would garble text that is UTF-8 but is not marked so.
as_utf8 <- function(text) {
  unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(unmarked)) {
    Encoding(text[unmarked]) <- "UTF-8"
  }
  enc2utf8(text)
}

parsed <- function(bytes) {
  jsonlite::parse_json(as_utf8(rawToChar(bytes)))
}

# The reply of an answer. It signals the error that the jar has reported, if any.
reply_of <- function(parts) {
  reply <- parsed(parts[["reply"]])
  if (reply$status == 2) {
    input_error(reply$message)
  } else if (reply$status != 0) {
    run_error(reply$message)
  }
  reply
}

input_error <- function(message) {
  stop(errorCondition(message, class = c("binrank_input_error", "binrank_error")))
}

run_error <- function(message) {
  stop(errorCondition(message, class = "binrank_error"))
}
