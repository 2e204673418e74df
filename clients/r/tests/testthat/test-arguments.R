test_that("a mistake is named in R's own words", {
  expect_refusal(small_fit(index = "aeg"), "^There is no column 'aeg'.*Did you mean 'age'")
  expect_refusal(small_fit(draws = 1.5), "`draws` takes a whole number")
  expect_refusal(small_fit(seed = NA), "`seed` takes a whole number")
  expect_refusal(small_fit(family = "logit"), "`family` takes one of 'binomial'")
  expect_refusal(small_fit(family = stats::binomial), "is a function")
  expect_refusal(small_fit(where = "F"), "`where` takes a column's name")
  expect_refusal(small_fit(as.matrix(trial)), "data frame")
  expect_refusal(bindex_validate(trial, "relapse", "arm", "age", chain = 2), "Did you mean 'chains'")
  expect_refusal(predict(usual), "`newdata`")
  expect_refusal(bindex_checks(trial), "A fit")
})

test_that("notes are messages, and a fit's warnings are warnings", {
  expect_message(suppressWarnings(noisy_fit(index = "weight")), "Dropped [0-9]+ rows")
  expect_match(capture_warnings(noisy_fit()), "`draws=[0-9]+`", all = FALSE)
})

test_that("a prior may be a list with a covariance matrix, or a file", {
  skip_if_not_installed("posterior")
  covariance <- matrix(c(1e-6, 1e-7, 1e-7, 1e-6), 2, dimnames = list(c("age", "sex"), c("age", "sex")))
  listed <- small_fit(prior = list(direction = c(sex = 1), concentration = 1000, m0 = c(sex = 2), Q = covariance))
  expect_gt(coef(listed)[["sex=M"]], 0.9)
  expect_equal(coef(listed, "main")[["sex=M"]], 2, tolerance = 0.01)
  file <- tempfile()
  writeLines('{"m0": {"sex": 2}, "Q": {"age": {"age": 1e-6, "sex": 1e-7}, "sex": 1e-6}}', file)
  expect_same_draws(small_fit(prior = file, prior_direction = c(sex = 1), prior_concentration = 1000), listed)
  expect_gt(coef(small_fit(prior_from = listed, prior_weight = 0.5))[["sex=M"]], 0.9)
})

test_that("an error comes alone", {
  expect_length(capture_warnings(expect_refusal(noisy_fit(index = "aeg"), "no column")), 0)
  expect_length(capture_warnings(expect_refusal(bindex_load(tempfile()), "does not exist")), 0)
  expect_length(capture_warnings(expect_refusal(bindex_merge(list(usual, usual)), "chain")), 0)
})

test_that("no argument is ignored", {
  timed <- small_fit(transform(trial, months = as.difftime(months, units = "weeks")),
    outcome = "months", status = "died", horizon = 12
  )
  expected <- predict(timed, trial[1:3, ])
  expect_identical(predict(timed, trial[1:3, ], horizon = 12L, level = 0.95), expected)
  expect_identical(predict(timed, trial[1:3, ], horizon = as.difftime(84, units = "days")), expected)
  expect_refusal(predict(timed, trial, horizon = 6), "risks by time 12")
  expect_refusal(predict(usual, trial, horizon = 6), "only to a survival outcome")
  expect_refusal(predict(usual, trial, level = 0.9), "`level` can only be 0.95")
  expect_refusal(predict(usual, trial, type = "response"), "no argument `type`")
  expect_refusal(predict(usual, data = trial), "no argument `data`")
  expect_refusal(predict(usual, trial, 12), "no third argument")
  expect_warning(summary(usual, level = 0.9), "level")
  expect_warning(coef(usual, raw = TRUE), "raw")
})

test_that("where compares", {
  compared <- small_fit(where = c("age>=50", "site != Gent"))
  expect_same_draws(compared, small_fit(subset(trial, age >= 50 & site != "Gent")))
  dated <- transform(trial, entry = as.Date("2021-01-01") + seq_along(age) - 1)
  expect_identical(nobs(small_fit(dated, where = "entry<=2021-02-28")), 59L)
  expect_refusal(small_fit(where = c(age = ">=50")), "'age>=50'")
})

test_that("a missing code under a column's name is that column's alone", {
  coded <- transform(trial, crp = replace(crp, 1:9, 63))
  dropped <- function(codes) nrow(trial) - nobs(small_fit(coded, index = c("age", "crp"), missing = codes))
  expect_identical(dropped(c(crp = 63)), 9L)
  expect_gt(dropped(c(Refused = 63)), 9L)
})
