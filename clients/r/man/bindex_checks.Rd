\name{bindex_checks}
\alias{bindex_checks}
\alias{bindex_modifiers}
\title{Checks of the Model, and the Covariates that Matter}
\description{Whether the model suits the trial, and which covariates change the treatment's effect.}
\usage{
bindex_checks(fit)
bindex_modifiers(fit)
}
\arguments{\item{fit}{a fit.}}
\value{
\code{bindex_checks} gives a data frame with each check's \code{name}, whether it \code{passed}, and its \code{message}. The
attribute \code{effect_varies} says whether the data show that the effect varies between patients.

\code{bindex_modifiers} gives a data frame with each covariate's \code{name}, the \code{probability} that it changes the
effect, and its \code{influence} with the \code{lower} and \code{upper} limits. It has rows if the fit is sparse or has
several indices.
}
\examples{
trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")
# These chains are far shorter than a real analysis needs.
fit <- bindex_fit(trial, "relapse", "arm", c("age", "sex"), chains = 2, warmup = 100, draws = 100)
bindex_checks(fit)[c("name", "passed")]
}
