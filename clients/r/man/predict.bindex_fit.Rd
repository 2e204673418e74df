\name{predict.bindex_fit}
\alias{predict.bindex_fit}
\alias{plot.bindex_fit}
\title{Each Patient's Benefit}
\description{
\code{predict} gives each patient's effect, benefit index and recommended arm. \code{plot} shows the effects and their 95\%
intervals against the index or, with several indices, against their rank. It shows up to 1,000 patients.
}
\usage{
\method{predict}{bindex_fit}(object, newdata, ..., horizon = NULL, level = 0.95)
\method{plot}{bindex_fit}(x, newdata = NULL, xlab = NULL, ylab = NULL, main = NULL,
  ylim = NULL, ...)
}
\arguments{
\item{object, x}{a fit.}
\item{newdata}{a data frame of patients. Only the index's columns are required. \code{plot} shows the trial's own patients
  by default.}
\item{xlab, ylab, main, ylim}{replace the plot's own.}
\item{horizon, level}{must be the fit's own horizon, and 0.95. Any other value is refused.}
\item{\dots}{further graphical parameters. \code{predict} refuses any further argument.}
}
\value{
\code{predict} gives the columns of \command{bindex predict} for each row of \code{newdata}. Among them are:
\item{delta_mean, delta_lower, delta_upper}{the effect on the link scale, with its 95\% interval.}
\item{tbi}{the probability that the patient benefits by more than the threshold.}
\item{recommended}{the treated arm if \code{tbi} is above 0.5, and else the control.}
\item{mean_control, mean_treated}{the expected outcome in each arm.}
\item{note}{why a row has blanks, and which of its values lie outside the trial's range.}
With \code{arms}, each arm has its own columns, such as \code{tbi[high]}, \code{mean[high]} and \code{p_best[high]},
and the recommended arm is the one with the best expected outcome.
\code{plot} gives the points that it drew, invisibly.
}
\examples{
trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")
# These chains are far shorter than a real analysis needs.
fit <- bindex_fit(trial, "relapse", "arm", c("age", "sex"), chains = 2, warmup = 100, draws = 100)
predict(fit, data.frame(age = c(45, 75), sex = "F"))[c("odds_ratio", "tbi", "recommended")]
plot(fit)
}
