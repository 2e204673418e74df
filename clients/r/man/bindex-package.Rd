\name{bindex-package}
\alias{bindex-package}
\alias{bindex}
\docType{package}
\title{Treatment Benefit Indices from Randomised Trials}
\description{
Fits a Bayesian single-index model to a randomised trial. It gives each patient a treatment benefit index (TBI): the
probability that the treatment helps patients like them. The engine runs inside the R session, on Java 17 or later, and
gives the numbers of the \command{bindex} command for the same seed.

Start with \code{\link{bindex_fit}}. Then see \code{\link{print.bindex_fit}}, \code{\link{predict.bindex_fit}},
\code{\link{plot.bindex_fit}}, \code{\link{bindex_checks}}, \code{\link{bindex_validate}} and \code{\link{bindex_report}}.
}
\section{Conditions}{
Notes on the data, and progress, are messages. Failed checks and chains that have not converged are warnings. Errors have
the class \code{bindex_error}, and also \code{bindex_bad_input} when the data or an argument is at fault.
}
\section{The example trial}{
\code{system.file("extdata", "small_trial.csv", package = "bindex")} is a simulated trial of 240 patients, with an outcome
of each kind. In it the drug helps older patients.
}
\keyword{package}
