# What a command found.

new_result <- function(parts) {
  reply <- reply_of(parts)
  named <- function(prefix) {
    own <- parts[startsWith(names(parts), prefix)]
    structure(own, names = substring(names(own), nchar(prefix) + 1))
  }
  tables <- lapply(named("table-"), as_table)
  files <- named("file-")
  field <- function(key) vapply(reply$notices, function(notice) notice[[key]], character(1))
  structure(
    list(
      tests = tables[["results"]], pairs = tables[["pairs"]], estimates = tables[["estimates"]], tables = tables,
      notices = data.frame(code = field("code"), level = field("level"), text = field("text")),
      text = reply$text, json = if (!is.null(files[["result.json"]])) parsed(files[["result.json"]])
    ),
    class = "binrank_result", command = reply$command, files = list2env(files), input = reply$input
  )
}

# Whole numbers are doubles, since counts may be past R's integers.
as_table <- function(bytes) {
  table <- parsed(bytes)
  columns <- Map(function(cells, type) {
    cells[lengths(cells) == 0] <- NA
    as.vector(unlist(c(list(logical()), cells)), if (type == "text") "character" else "double")
  }, table$values, table$types)
  list2DF(structure(columns, names = unlist(table$columns)))
}

signal_notices <- function(notices, most = 20) {
  notices <- notices[!duplicated(notices$text), ]
  notices <- notices[order(notices$level != "warning"), ]
  for (i in seq_len(min(most, nrow(notices)))) {
    if (notices$level[i] == "warning") {
      warning(warningCondition(notices$text[i], code = notices$code[i], class = "binrank_warning"))
    } else {
      note <- list(message = paste0(notices$text[i], "\n"), call = NULL, code = notices$code[i])
      message(structure(note, class = c("binrank_note", "message", "condition")))
    }
  }
  if (nrow(notices) > most) {
    more <- sprintf("The result's notices have %d more.", nrow(notices) - most)
    warning(warningCondition(more, code = "", class = "binrank_warning"))
  }
}

print.binrank_result <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

tidy.binrank_result <- function(x, table = NULL, ...) {
  if (...length() > 0 && !identical(...names(), "conf.int")) {
    input_error(paste(
      "tidy() takes only the name of a table. Each has its intervals, at the level that the command's `alpha` sets,",
      "and a model's has the exponentiated estimates beside the others."
    ))
  }
  if (is.null(table)) {
    table <- switch(attr(x, "command"),
      describe = "estimates",
      regress = ,
      hazards = "coefficients",
      count = "counts",
      "results"
    )
  }
  if (!isTRUE(table %in% names(x$tables))) {
    input_error(sprintf("This result has no table '%s'. It has %s.", toString(table), toString(names(x$tables))))
  }
  x$tables[[table]]
}

save_result <- function(x, output, overwrite = FALSE) {
  if (!inherits(x, "binrank_result")) {
    input_error("`x` is no result of binrank's. Give what one of its commands has returned.")
  }
  reply_of(java_answer(function(folder) {
    own <- file.path(folder, "files")
    dir.create(own)
    files <- as.list(attr(x, "files"))
    Map(writeBin, files, file.path(own, names(files)))
    request(
      list(action = "SAVE", job = own, input = attr(x, "input")),
      list(output = path.expand(output), overwrite = overwrite)
    )
  }))
  invisible(x)
}
