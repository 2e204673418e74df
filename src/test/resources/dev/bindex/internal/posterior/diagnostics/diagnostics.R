# Writes diagnostics.csv, the expected values of DiagnosticsTest. Run it in this folder: Rscript diagnostics.R
# Each line: case, chains, mean, sd, 2.5% and 97.5% quantiles, R-hat, bulk ESS, tail ESS, then the draws by chain.
suppressMessages(library(posterior))
set.seed(1)

ar <- function(draws, chains, rho) {
  replicate(chains, as.numeric(stats::filter(rnorm(draws), rho, method = "recursive")))
}

cases <- list(
  independent = ar(200, 4, 0),
  odd_length = ar(251, 3, 0.8),
  slow = ar(900, 2, 0.995),
  antithetic = ar(200, 2, -0.7),
  shifted_chain = sweep(ar(400, 3, 0.3), 2, c(0, 0, 1.5), "+"),
  wider_chain = sweep(ar(150, 4, 0.2), 2, c(1, 1, 1, 3), "*"),
  heavy_tails = ar(150, 4, 0.5) / ar(150, 4, 0),
  many_ties = round(2 * ar(150, 4, 0.6)),
  one_chain = ar(300, 1, 0.5),
  short = ar(15, 4, 0.2),
  very_short = ar(8, 4, 0),
  constant = matrix(2, 20, 2)
)

lines <- vapply(names(cases), function(name) {
  x <- signif(cases[[name]], 5)
  expected <- suppressWarnings(c(mean(x), sd(c(x)), quantile(x, c(0.025, 0.975)), rhat(x), ess_bulk(x), ess_tail(x)))
  paste(c(name, ncol(x), ifelse(is.na(expected), "NaN", sprintf("%.15g", expected)), x), collapse = ",")
}, "")
writeLines(c(paste("# From diagnostics.R, with posterior", packageVersion("posterior")), lines), "diagnostics.csv")
