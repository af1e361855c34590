\name{binrank-package}
\alias{binrank-package}
\alias{binrank}
\docType{package}
\title{Rank Tests for Grouped Data}
\description{
Each command of binrank is a function, such as \code{\link{compare}}, \code{\link{describe}} and \code{\link{regress}},
and each of its flags is an argument. They need Java 17 or later, on the \env{PATH} or in \env{JAVA_HOME}.

Some of their names are also those of other packages' functions, so call them as \code{binrank::count()}.
}
\section{Records}{
The records are paths, a data frame, a list of those, or a table of \pkg{sparklyr}. A matrix or a two-way table serves with \code{wide = TRUE}.

Groups keep the order of a factor's levels, and an ordered factor ranks values that are words.
The labels of \pkg{haven} name and order the codes, and its user-defined missing values are missing.
}
\section{Arguments}{
Give several items as a vector, and named ones as a named vector or list: \code{cuts = c(5, 10)},
\code{derive = c(year = "year(collected)")}, \code{missing = list(lead = c("QNS", "999"))}.
}
\section{Conditions}{
Bad input signals a \code{binrank_input_error}, which like any other failure is a \code{binrank_error}.
A warning is a \code{binrank_warning}, and a note is a message of the class \code{binrank_note}. Both have a \code{code} that stays the same in later releases.
}
\keyword{package}
