\name{bindex_validate}
\alias{bindex_validate}
\alias{print.bindex_validation}
\title{Cross-Validate the Fitted Rule}
\description{Estimates what treating by the fitted rule gains over treating everyone and over treating no one.}
\usage{
bindex_validate(data, outcome, treatment, index, ..., folds = NULL, quiet = FALSE)
\method{print}{bindex_validation}(x, ...)
}
\arguments{
\item{data, outcome, treatment, index, quiet}{as in \code{\link{bindex_fit}}.}
\item{\dots}{that function's arguments for the columns, the model, the priors and the chains, by name.}
\item{folds}{the number of folds.}
\item{x}{a result.}
}
\value{
A list of what \command{bindex validate --json} prints. \code{rule}, \code{treat_all}, \code{treat_none},
\code{gain_over_treat_all} and \code{gain_over_treat_none} each have a \code{mean} and an \code{se}. \code{gain_shown} says
whether the rule is shown to beat the better single arm.
}
\examples{
trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")
bindex_validate(trial, "relapse", "arm", c("age", "sex"),
  folds = 2, chains = 1, warmup = 100, draws = 100
)
}
