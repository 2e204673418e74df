\name{bindex_save}
\alias{bindex_save}
\alias{bindex_load}
\alias{bindex_resume}
\alias{bindex_merge}
\title{Save, Open, Resume and Merge Fits}
\description{
A fit's folder is shared by R, Python, Java and the command line. \code{bindex_resume} finishes the fit in a folder, or
extends it, with the draws of an unbroken run. \code{bindex_merge} joins fits that differ only in \code{first_chain} into the
fit that one run of all their chains would give.
}
\usage{
bindex_save(fit, folder, force = FALSE)
bindex_load(folder)
bindex_resume(folder, draws = NULL, until_ess = NULL, max_draws = NULL,
  threads = NULL, checkpoint_seconds = NULL, ignore_changed_data = FALSE,
  quiet = FALSE)
bindex_merge(fits)
}
\arguments{
\item{fit}{a fit.}
\item{folder}{the folder's path.}
\item{force}{whether to replace a fit that is there. Other files stay.}
\item{draws}{extend each chain to this many draws in all.}
\item{until_ess, max_draws, threads, checkpoint_seconds, quiet}{as in \code{\link{bindex_fit}}.}
\item{ignore_changed_data}{whether to go on with a fit that the command line began from a file that has since changed.}
\item{fits}{a list of fits.}
}
\details{
A fit also survives \code{saveRDS} and the trip to a cluster's workers, with two limits. If its draws pass 100 MB and are in a
folder, the object only refers to that folder, which must then stay as it is. If they pass 1 GB and are in memory, only
\code{bindex_save} keeps them, and the fit warns of that.
}
\value{\code{bindex_save} gives \code{folder}, invisibly. The others give a fit.}
\examples{
trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")
# These chains are far shorter than a real analysis needs.
fit <- bindex_fit(trial, "relapse", "arm", c("age", "sex"), chains = 2, warmup = 100, draws = 100)
folder <- bindex_save(fit, tempfile())
longer <- bindex_resume(folder, draws = 200)
bindex_results(bindex_load(folder))$total_draws
}
