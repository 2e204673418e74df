trial <- read.csv(system.file("extdata", "small_trial.csv", package = "bindex"), encoding = "UTF-8")

# The chains of .ci/reference, which are too short to converge.
SHORT <- list(treatment = "arm", chains = 2, warmup = 60, draws = 60, seed = 42, threads = 1)

silently <- function(code) suppressMessages(suppressWarnings(code))

noisy_fit <- function(data = trial, ...) {
  arguments <- c(SHORT, list(outcome = "relapse", index = c("age", "sex")))
  arguments[names(list(...))] <- list(...)
  do.call(bindex_fit, c(list(data), arguments))
}

small_fit <- function(...) silently(noisy_fit(...))

usual <- small_fit()

expect_same_draws <- function(fit, other) {
  testthat::skip_if_not_installed("posterior")
  testthat::expect_identical(unname(unclass(bindex_draws(fit))), unname(unclass(bindex_draws(other))))
}

expect_refusal <- function(code, pattern) testthat::expect_error(code, pattern, class = "bindex_bad_input")

from_ci <- function(variable) {
  testthat::skip_if(Sys.getenv(variable) == "", paste(variable, "is not set; .ci/check-r sets it"))
  Sys.getenv(variable)
}
