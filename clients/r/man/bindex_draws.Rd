\name{bindex_draws}
\alias{bindex_draws}
\alias{as_draws.bindex_fit}
\title{The Posterior Draws}
\description{
The draws, with the sign of the index aligned. \code{posterior::as_draws(fit)} gives the same, so that package's other
conversions take a fit too. An unfinished fit is cut to its shortest chain.
}
\usage{bindex_draws(fit, newdata = NULL)}
\arguments{
\item{fit}{a fit.}
\item{newdata}{a data frame of patients. It adds \code{delta[i]}, the effect for row \code{i}.}
}
\value{A \code{draws_array} of the \pkg{posterior} package, which must be installed.}
\examples{
trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")
# These chains are far shorter than a real analysis needs.
fit <- bindex_fit(trial, "relapse", "arm", c("age", "sex"), chains = 2, warmup = 100, draws = 100)
if (requireNamespace("posterior", quietly = TRUE)) dim(bindex_draws(fit, trial[1:2, ]))
}
