\name{bindex_fit}
\alias{bindex_fit}
\title{Fit a Trial}
\description{
Fits the model to a randomised trial. Each argument is the flag of \command{bindex fit} with the same name, and \code{NULL}
leaves its default.

Print the result, and check its Arms, Outcome and Benefit lines: a mistake in any of them reverses every recommendation.
}
\usage{
bindex_fit(data, outcome, treatment, index, main = NULL, family = NULL,
  method = NULL, treated = NULL, control = NULL, event = NULL, exposure = NULL,
  propensity = NULL, categorical = NULL, numeric = NULL, missing = NULL,
  reference = NULL, higher_is_better = FALSE, threshold = NULL, basis = NULL,
  chains = NULL, warmup = NULL, draws = NULL, thin = NULL, seed = NULL, threads = NULL,
  until_ess = NULL, proposal_concentration = NULL, prior_direction = NULL,
  prior_concentration = NULL, prior_from = NULL, prior_weight = 1, flexible = NULL,
  indices = NULL, prognostic_indices = NULL, sparse = NULL, variance_by_arm = NULL,
  normal_scores = NULL, not_missing = NULL, where = NULL, label = NULL, status = NULL,
  levels = NULL, horizon = NULL, group = NULL, keep_incomplete = NULL, prior = NULL,
  max_draws = NULL, first_chain = NULL, out = NULL, force = FALSE,
  checkpoint_seconds = NULL, quiet = FALSE,
  competing = NULL, censored = NULL, entry = NULL, strata = NULL, effect_by = NULL, additive = NULL,
  arms = NULL)
}
\arguments{
\item{data}{a data frame with a row for each patient.}
\item{outcome}{the name of the outcome's column, which may be a \code{Surv} or an ordered factor. It may also be a
  \code{Surv} object, or a call such as \code{Surv(months, died)} on the columns of \code{data}.}
\item{treatment}{the name of the column of each patient's arm.}
\item{index}{the names of the covariates that may change the treatment's effect.}
\item{main}{the main effects, by default those of \code{index}. \code{"a:b"} is an interaction, and \code{character()}
  leaves only the intercept.}
\item{family}{\code{"binomial"}, \code{"gaussian"}, \code{"poisson"}, \code{"negative-binomial"}, \code{"student"},
  \code{"ordinal"} or \code{"survival"}. By default it follows from the outcome.}
\item{method}{\code{"exact"}, the default, or \code{"paper"}.}
\item{treated, control}{the two arms, where their labels do not settle it. Several labels are pooled.
  Patients in any other arm are left out.}
\item{arms}{up to 8 arms to fit together, the control first; or \code{"all"}, with \code{control}.}
\item{event}{the value of a binary outcome, or of \code{status}, that is the event. A status may have several.}
\item{competing, censored}{the values of \code{status} that rule the event out, and those that are censoring. Given two
  of these and \code{event}, other values take the third role.}
\item{entry}{the column of times at which rows came under observation, as \code{Surv(start, stop, event)} also gives.}
\item{effect_by}{a column of trials or sites, each of which gets a treatment effect and an intercept of its own.}
\item{strata}{columns whose combinations each get their own share of each arm, and intercept or baseline hazard.}
\item{exposure}{the column of time at risk, for a count.}
\item{propensity}{the probability of treatment, or the name of a column of them. The default is the treated share.}
\item{categorical}{columns whose numbers are labels.}
\item{numeric}{measurements that would be refused as identifiers or dates, or read by their value labels.}
\item{missing}{values that mean missing: \code{999} in every column, or \code{"age=999"} in one.}
\item{reference}{by column, the level that the others are compared with, as in \code{c(site = "Leeds")}.}
\item{higher_is_better}{whether a higher outcome, or the event, is good.}
\item{threshold}{the least benefit that counts, on the link scale. The default is 0.}
\item{basis}{the number of B-splines in the curve.}
\item{chains, warmup, draws}{the number of chains, and each one's warm-up sweeps and kept draws: 4, 1,000 and 2,000 by
  default.}
\item{thin}{keep one sweep in this many.}
\item{seed}{the random seed, 1 by default. R's own seed has no effect.}
\item{threads}{the most threads to use. They never change the draws.}
\item{until_ess}{go on until every monitored quantity has this effective sample size.}
\item{proposal_concentration}{fixes the proposal for the direction, which warm-up otherwise adapts.}
\item{prior_direction}{by covariate, index coefficients per raw unit; or \code{"estimate"}.}
\item{prior_concentration}{how firmly to hold that direction. The default is 100, and 0 is flat.}
\item{prior_from}{the fit of an earlier trial, or its folder.}
\item{prior_weight}{the share of that fit's information to keep, above 0 and at most 1.}
\item{flexible}{whether to fit several indices, curved main effects and sparse directions. The next five arguments
  override it.}
\item{indices}{the index terms in the effect, 1 to 4.}
\item{prognostic_indices}{the curved terms among the main effects, 0 to 4.}
\item{additive}{where each covariate has a term of its own: \code{"main"}, \code{"effect"}, \code{"both"} or \code{"none"}.}
\item{sparse}{whether each index uses only some of the covariates.}
\item{variance_by_arm}{whether each arm has its own residual variance.}
\item{normal_scores}{covariates to replace by the normal scores of their ranks; \code{character()} for none.}
\item{not_missing}{text that is a label, such as \code{"region=NA"}. A factor's levels need no mention.}
\item{where}{by column, the value that a row must have to be used, as in \code{c(visit = "week 12")}; or whole
  conditions, which may compare, as in \code{c("visit=week 12", "age>=65")}.}
\item{label}{by column, its name in the report. The default is the column's \code{label} attribute.}
\item{status}{the column that tells events from censored times. It makes \code{outcome} a time to an event.}
\item{levels}{an ordinal outcome's labels, lowest first.}
\item{horizon}{the time by which a survival fit's risks and restricted means are taken.}
\item{group}{columns of sites, clusters or patients, which get random intercepts.}
\item{keep_incomplete}{whether to keep rows that lack a covariate.}
\item{prior}{a list with any of \code{direction}, \code{concentration}, \code{m0} and \code{Q}, or the path of a JSON file
  of them. \code{m0} and \code{Q} are the named means and the variances or covariance matrix of main effects.}
\item{max_draws}{the most draws a chain that \code{until_ess} may take.}
\item{first_chain}{number the chains from this, for \code{\link{bindex_merge}}.}
\item{out}{a folder to stream the draws to. A fit that is stopped can then go on with \code{\link{bindex_resume}}.}
\item{force}{whether to replace a fit that is in \code{out}.}
\item{checkpoint_seconds}{the time between checkpoints in \code{out}.}
\item{quiet}{whether to hide progress.}
}
\details{
A factor is categorical even if its levels are numbers, and a level such as \code{"NA"} is a label like any other. An ordered
factor of three or more levels makes an ordinal outcome. A covariate's order of levels is not used; set \code{reference}.

A column with haven's value labels enters by its labels, unless most of its values have none. Whatever \code{is.na} calls
missing is missing. A \code{difftime} enters in its own units.

An interactive session shows a progress bar, and a script logs a line every 30 seconds or so;
\code{options(bindex.bar = TRUE)} asks for the bar anywhere. An interrupt stops the fit.
}
\value{
An object of class \code{bindex_fit}. It survives \code{saveRDS}, and holds the trial's rows; see \code{\link{bindex_save}}.
\code{fit$java} is the \code{dev.bindex.Fit} behind it, for the Java API.
}
\seealso{\code{\link{print.bindex_fit}}, \code{\link{predict.bindex_fit}}, \code{\link{bindex_checks}}}
\examples{
trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")
# These chains are far shorter than a real analysis needs.
fit <- bindex_fit(trial, "relapse", "arm", c("age", "sex"), chains = 2, warmup = 100, draws = 100)
fit
}
