\name{print.bindex_fit}
\alias{print.bindex_fit}
\alias{summary.bindex_fit}
\alias{coef.bindex_fit}
\alias{nobs.bindex_fit}
\alias{bindex_results}
\title{The Results of a Fit}
\description{Estimates are posterior means, with central 95\% intervals. Effects are treated minus control, on the link scale.}
\usage{
\method{print}{bindex_fit}(x, full = FALSE, ...)
\method{summary}{bindex_fit}(object, ...)
\method{coef}{bindex_fit}(object, type = c("index", "raw", "main"), ...)
\method{nobs}{bindex_fit}(object, ...)
bindex_results(fit)
}
\arguments{
\item{x, object, fit}{a fit.}
\item{full}{whether to print all that \command{bindex summary} does.}
\item{type}{the index's coefficients per standard deviation, the same in raw units, or the main effects.}
\item{\dots}{not used. All but \code{nobs} warn of any.}
}
\details{
The sign of the index as a whole has no meaning, so read its coefficients against one another. With several indices they
describe the largest, and \code{\link{bindex_modifiers}} is the better guide.
}
\value{
\code{summary} gives a data frame with each parameter's \code{name}, \code{mean}, \code{sd}, \code{lower}, \code{upper},
\code{rhat}, \code{ess_bulk} and \code{ess_tail}. \code{coef} gives a named vector, and \code{nobs} the rows fitted.
\code{bindex_results} gives a list of all that \command{bindex summary --json} prints, such as \code{average_effect} and
\code{converged}.
}
\examples{
trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")
# These chains are far shorter than a real analysis needs.
fit <- bindex_fit(trial, "relapse", "arm", c("age", "sex"), chains = 2, warmup = 100, draws = 100)
print(fit, full = TRUE)
coef(fit)
head(summary(fit))
bindex_results(fit)$average_effect
}
