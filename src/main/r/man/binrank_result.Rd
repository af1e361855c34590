\name{binrank_result}
\alias{binrank_result}
\alias{print.binrank_result}
\alias{tidy.binrank_result}
\alias{tidy}
\alias{save_result}
\title{What a Command Found}
\description{
A result prints as the command line's text. \code{tidy} gives one of its tables, and \code{save_result} writes
its output folder, with the report, whole or not at all.
}
\usage{
\method{print}{binrank_result}(x, ...)
\method{tidy}{binrank_result}(x, table = NULL, ...)
save_result(x, output, overwrite = FALSE)
}
\arguments{
\item{x}{The result of a command.}
\item{table}{One of \code{names(x$tables)}. By default it is the estimates of \code{describe}, the coefficients of a model, the counts of \code{count}, and otherwise the tests.}
\item{output}{The folder to write.}
\item{overwrite}{Whether to replace an earlier result there.}
\item{...}{Not used. \code{tidy} refuses all but \code{conf.int}, since its tables always have intervals.}
}
\value{
\code{tidy} returns a data frame, and the others return \code{x}, which is a list of:
\item{tests, pairs, estimates}{Data frames with a row for each test, each pair of groups and each estimate.}
\item{tables}{All tables, by the names of their files in the output folder.}
\item{notices}{A data frame of the warnings and notes.}
\item{text}{What the command line would print.}
\item{json}{The whole result, as \file{result.json} holds it.}
}
\examples{
result <- binrank::compare(warpbreaks, group = "tension", value = "breaks", cuts = c(20, 30), pairs = "all")
result
binrank::tidy(result, "pairs")
}
