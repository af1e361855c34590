\name{run}
\alias{run}
\title{Run a Job File}
\description{Run a job file, or repeat the run that a \file{run.json} records.}
\usage{run(job, records = NULL, ...)}
\arguments{
\item{job}{The path of the file.}
\item{records}{In place of the job's input: paths, data frames, or a table of \pkg{sparklyr}.}
\item{...}{Named arguments of the job's command, in place of its keys.}
}
\value{A \code{\link{binrank_result}}.}
