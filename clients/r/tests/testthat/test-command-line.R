# Each case is the line of .ci/reference/cases.txt with the same name.
cases <- list(
  binomial = list(outcome = "relapse", index = c("age", "crp", "sex"), main = c("age", "sex", "site", "age:sex")),
  gaussian = list(
    outcome = "pain", index = c("age", "site"), family = "gaussian", method = "paper", treated = "placebo",
    control = "drug", propensity = 0.4, missing = "age=62", reference = c(site = "Leeds"), higher_is_better = TRUE,
    threshold = 0.5, basis = 6, thin = 2, proposal_concentration = 200
  ),
  poisson = list(
    outcome = "flares", exposure = "years", index = c("age", "crp"), where = c(sex = "F"), label = list(crp = "CRP")
  ),
  "negative-binomial" = list(outcome = "flares", exposure = "years", family = "negative-binomial"),
  student = list(outcome = "pain", family = "student"),
  ordinal = list(outcome = "severity", levels = c("none", "mild", "moderate", "severe")),
  survival = list(outcome = "months", status = "died", horizon = 12),
  flexible = list(
    outcome = "pain", index = c("age", "crp", "sex"), flexible = TRUE, indices = 2, prognostic_indices = 1,
    normal_scores = "crp"
  ),
  groups = list(index = c("age", "weight"), group = "site", keep_incomplete = TRUE),
  arms = list(treatment = "site", arms = c("Leeds", "Gent", "Graz")),
  pooled = list(
    outcome = "months", status = "died", censored = 0, index = c("age", "crp"), strata = "sex", effect_by = "site",
    horizon = 12
  ),
  history = list(
    index = c("age", "crp", "sex"), prior_from = file.path(Sys.getenv("BINDEX_REFERENCE"), "binomial"),
    prior_weight = 0.5, prior_direction = c(age = 0.1, sex = 1), prior_concentration = 20
  )
)

reference <- function(...) file.path(from_ci("BINDEX_REFERENCE"), paste0(...))

expected <- function(...) read.csv(reference(...), check.names = FALSE, na.strings = "", encoding = "UTF-8")

test_that("every case of the reference is here", {
  expect_setequal(names(cases), basename(dirname(Sys.glob(reference("*/fit.json")))))
  expect_identical(bindex_kernels(), "vector")
})

for (name in names(cases)) {
  test_that(paste("the", name, "case gives the command line's draws and predictions"), {
    skip_if_not_installed("posterior")
    draws <- expected(name, "-draws.csv")[-(1:3)]
    fit <- do.call(small_fit, cases[[name]])
    own <- bindex_draws(fit, trial)
    expect_identical(dimnames(own)$variable, names(draws))
    # R may read a decimal one bit away from the nearest double.
    expect_equal(as.vector(own), unlist(draws, use.names = FALSE), tolerance = 1e-14)
    predictions <- expected(name, "-predictions.csv")[-1]
    predictions$note <- as.character(predictions$note)
    expect_equal(predict(fit, trial), predictions, tolerance = 1e-14)
    expect_identical(predict(unserialize(serialize(fit, NULL)), trial), predict(bindex_load(reference(name)), trial))
  })
}

test_that("validation gives the command line's figures", {
  arguments <- c(list(trial, "relapse", index = c("age", "sex"), folds = 2), SHORT)
  result <- silently(do.call(bindex_validate, arguments))
  lines <- readLines(reference("validate.json"))
  means <- as.double(sub(".*: (.*),", "\\1", grep("\"mean\"", lines, value = TRUE)))
  policies <- c("rule", "treat_all", "treat_none", "gain_over_treat_all", "gain_over_treat_none")
  expect_equal(unname(vapply(result[policies], `[[`, 0, "mean")), head(means, 5), tolerance = 1e-14)
  expect_output(print(result), "`higher_is_better`.*the fitted rule")
})
