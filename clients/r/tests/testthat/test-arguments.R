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
