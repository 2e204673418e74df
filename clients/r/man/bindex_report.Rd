\name{bindex_report}
\alias{bindex_report}
\title{A Report for a Clinician}
\description{Writes one HTML file that works offline and holds no patient's row.}
\usage{bindex_report(fit, out)}
\arguments{
\item{fit}{a fit.}
\item{out}{the file to write.}
}
\value{\code{out}, invisibly.}
\examples{
trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")
# These chains are far shorter than a real analysis needs.
fit <- bindex_fit(trial, "relapse", "arm", c("age", "sex"), chains = 2, warmup = 100, draws = 100)
bindex_report(fit, tempfile(fileext = ".html"))
}
