test_that("summary, coef and as_draws agree with one another", {
  skip_if_not_installed("posterior")
  draws <- posterior::as_draws_df(usual)
  expect_identical(posterior::nchains(draws), 2L)
  parameters <- summary(usual)
  expect_identical(class(parameters), "data.frame")
  expect_named(parameters, c("name", "mean", "sd", "lower", "upper", "rhat", "ess_bulk", "ess_tail"))
  expect_equal(parameters$mean[parameters$name == "m[age]"], mean(draws$`m[age]`))
  expect_equal(coef(usual), c(age = mean(draws$`beta[age]`), "sex=M" = mean(draws$`beta[sex=M]`)))
  expect_equal(coef(usual, "main")[["Intercept"]], mean(draws$`m[Intercept]`))
  expect_named(coef(usual, "raw"), c("age", "sex=M"))
})

test_that("a fit prints its choices, or its whole summary", {
  expect_output(print(usual), "^bindex fit of 240 patients: drug against placebo; the event is yes\nAverage effect")
  expect_output(print(usual), "the event is bad \\(`higher_is_better` reverses this\\)")
  expect_output(print(usual, full = TRUE), "Index coefficients.*Warning: ")
})

test_that("checks and modifiers are data frames, with rows or without", {
  checks <- bindex_checks(usual)
  expect_type(checks$passed, "logical")
  expect_true("one_index" %in% checks$name)
  expect_true(attr(checks, "effect_varies"))
  expect_identical(dim(bindex_modifiers(usual)), c(0L, 5L))
  modifiers <- bindex_modifiers(small_fit(sparse = TRUE))
  expect_identical(modifiers$name[which.max(modifiers$influence)], "age")
})

test_that("predictions keep their rows' names and their types, however few", {
  expect_identical(rownames(predict(usual, trial[5, ])), "5")
  expect_identical(lapply(predict(usual, trial[0, ]), class), lapply(predict(usual, trial), class))
  coded <- small_fit(transform(trial, arm = as.integer(arm == "drug")))
  expect_identical(predict(coded, data.frame(age = c(40, 80), sex = "F"))$recommended, c("0", "1"))
})

test_that("the plot shows each patient's predicted effect", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  predicted <- predict(usual, trial)
  expect_equal(plot(usual)$upper, predicted$delta_upper[order(predicted$index)])
  expect_identical(nrow(plot(usual, trial[1:7, ], main = "Seven")), 7L)
})

test_that("the report is written, but never over the fit", {
  page <- bindex_report(usual, tempfile(fileext = ".html"))
  expect_match(readLines(page, encoding = "UTF-8", warn = FALSE), "240 patients", all = FALSE)
  folder <- bindex_save(usual, tempfile())
  expect_refusal(bindex_report(bindex_load(folder), file.path(folder, "fit.json")), "Give `out` another name")
})

test_that("each arm is plotted, and arms can be pooled", {
  fit <- small_fit(treatment = "site", arms = c("Leeds", "Gent", "Graz"))
  expect_output(print(fit), "Graz")
  pdf(NULL)
  on.exit(dev.off())
  expect_identical(nrow(plot(fit)), 2L * 124L)
  pooled <- small_fit(treatment = "site", treated = c("Gent", "Graz"), control = "Leeds")
  expect_output(print(pooled), "Gent or Graz against Leeds")
})
