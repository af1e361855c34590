# Writes a data frame for the jar. FrameFile in the jar describes the layout.

write_frame <- function(frame, folder) {
  path <- file.path(folder, paste0(length(list.files(folder, "[.]binrank-frame$")) + 1, ".binrank-frame"))
  columns <- as.list(frame)
  row_names <- attr(frame, "row.names")
  # The row names that rbind() and subsets leave behind would pass for the groups of a wide table.
  if (is.character(row_names) && all(vapply(columns, is.numeric, logical(1)))) {
    columns <- c(list(row.names = row_names), columns)
  }
  out <- file(path, "wb")
  on.exit(close(out))
  writeBin("binrank-frame", out)
  at <- nchar("binrank-frame") + 1
  described <- vector("list", length(columns))
  for (i in seq_along(columns)) {
    column <- encoded_column(columns[[i]])
    texts <- if (length(column$texts) > 0) json_bytes(I(as_utf8(column$texts))) else raw()
    writeBin(column$values, out, endian = "little")
    writeBin(texts, out)
    place <- list(name = as_utf8(paste0(names(columns)[i])), at = at, textBytes = length(texts))
    described[[i]] <- c(place, column[setdiff(names(column), c("values", "texts"))])
    at <- at + length(column$values) * (if (is.integer(column$values)) 4 else 8) + length(texts)
  }
  footer <- json_bytes(list(rows = nrow(frame), columns = described))
  writeBin(footer, out)
  writeBin(length(footer), out, endian = "little")
  path
}

# Gives a column of durations the units that it has in the first frame, as rbind() does.
with_common_units <- function(inputs) {
  first <- character()
  for (i in which(vapply(inputs, is.data.frame, logical(1)))) {
    for (j in which(vapply(inputs[[i]], inherits, logical(1), "difftime"))) {
      name <- tolower(names(inputs[[i]])[j])
      first <- c(first, structure(units(inputs[[i]][[j]]), names = name))
      if (!inherits(inputs[[i]][[j]], "hms") && nzchar(name)) {
        units(inputs[[i]][[j]]) <- first[[name]]
      }
    }
  }
  inputs
}

json_bytes <- function(value) {
  charToRaw(enc2utf8(jsonlite::toJSON(value, auto_unbox = TRUE, digits = I(17))))
}

# A column's kind, its values and what they stand for.
encoded_column <- function(column) {
  title <- attr(column, "label", exact = TRUE)
  encoded <- if (inherits(column, c("POSIXt", "Date"))) {
    times(column)
  } else if (!is.atomic(column) || NCOL(column) > 1 || is.complex(column) || is.raw(column)) {
    return(list(kind = "OTHER", title = paste("values of the class", class(column)[1]), values = integer()))
  } else if (is.factor(column)) {
    categories(column)
  } else if (!is.null(attr(column, "labels", exact = TRUE)) || inherits(column, "haven_labelled")) {
    labelled(column)
  } else if (inherits(column, "hms")) {
    basic(ifelse(is.na(column), NA, format(column)))
  } else {
    values <- basic(as.vector(unclass(column)))
    if (inherits(column, "integer64")) replace(values, "kind", "LONG") else values
  }
  if (is.character(title) && length(title) == 1 && !is.na(title)) c(encoded, title = as_utf8(title)) else encoded
}

basic <- function(values) {
  if (is.character(values)) {
    texts <- unique(values[!is.na(values)])
    list(kind = "TEXT", values = match(values, texts) - 1L, texts = texts)
  } else if (is.logical(values)) {
    list(kind = "BOOLEAN", values = as.integer(values))
  } else {
    list(kind = if (is.integer(values)) "INTEGER" else "DOUBLE", values = values)
  }
}

# A factor. Only R knows what is alphabetical in its locale.
categories <- function(column) {
  texts <- levels(column)[!is.na(levels(column))]
  encoded <- list(kind = "TEXT", values = match(levels(column), texts)[as.integer(column)] - 1L, texts = texts)
  c(encoded, order = if (is.ordered(column)) "ordered" else if (is.unsorted(texts)) "unordered" else "alphabetical")
}

# A column of haven's, whose user-defined missing values are missing.
labelled <- function(column) {
  labels <- attr(column, "labels", exact = TRUE)
  range <- attr(column, "na_range", exact = TRUE)
  is_missing <- function(codes) {
    is.na(codes) | codes %in% attr(column, "na_values", exact = TRUE) |
      (if (is.null(range)) FALSE else codes >= range[1] & codes <= range[2])
  }
  values <- as.vector(unclass(column), if (is.character(unclass(column))) "character" else "double")
  encoded <- basic(replace(values, is_missing(values), NA))
  labels <- labels[!is_missing(labels) & !duplicated(labels)]
  if (length(labels) == 0 || is.null(names(labels))) {
    return(encoded)
  }
  codes <- if (is.character(values)) as_utf8(as.character(labels)) else sprintf("%.17g", as.numeric(labels))
  c(encoded, list(labels = structure(as.list(as_utf8(names(labels))), names = codes)))
}

# Dates or instants. An empty zone is the machine's.
times <- function(column) {
  if (inherits(column, "Date")) {
    return(list(kind = "DATE", values = floor(as.numeric(column)) * 86400e6))
  }
  zone <- c(attr(column, "tzone", exact = TRUE), "")[1]
  micros <- round(as.numeric(as.POSIXct(column)) * 1e6)
  list(kind = "INSTANT", values = micros, zones = list(if (nzchar(zone)) zone else Sys.getenv("TZ")))
}
