test_that("column types do not change the fit", {
  typed <- transform(trial, sex = factor(sex, c("M", "F", "unused")), relapse = relapse == "yes", age = as.double(age))
  typed$visits <- as.list(trial$age)
  typed$scores <- cbind(trial$age, trial$crp)
  expect_same_draws(small_fit(typed), usual)
  expect_false(identical(coef(small_fit(seed = 43)), coef(usual)))
})

test_that("a factor of numbers is categorical, and a stray text among numbers is caught", {
  expect_named(coef(small_fit(transform(trial, sex = factor(1 + (sex == "M"))))), c("age", "sex=2"))
  expect_refusal(small_fit(transform(trial, age = factor(replace(age, 3, "<18")))), "<18")
})

test_that("haven's columns enter by their labels, with their missing values", {
  skip_if_not_installed("haven")
  sites <- sort(unique(trial$site))
  plain <- transform(trial, age = replace(age, 1:4, NA), site = replace(site, 5:6, NA), sex = replace(sex, 7, NA))
  labelled <- transform(trial,
    age = haven::labelled_spss(replace(age, 1:4, c(998, 999, -1, NA)), na_values = -1, na_range = c(990, 999)),
    site = haven::labelled_spss(
      replace(match(site, sites), 5:6, 9L), c(stats::setNames(seq_along(sites), sites), Refused = 9L),
      na_values = 9L, label = "Recruiting hospital"
    ),
    sex = haven::labelled_spss(replace(ifelse(sex == "F", "w", "h"), 7, "?"), c(F = "w", M = "h"), na_values = "?"),
    arm = haven::labelled(as.double(arm == "placebo"), c(drug = 0, placebo = 1, Unknown = haven::tagged_na("a")))
  )
  index <- c("age", "sex", "site")
  fit <- small_fit(labelled, index = index)
  expect_identical(nobs(fit), nrow(trial) - 7L)
  expect_same_draws(fit, small_fit(plain, index = index))
  expect_identical(predict(fit, labelled), predict(fit, plain))
  expect_identical(fit$java$encoding()$label("site"), "Recruiting hospital")
  by_code <- small_fit(labelled, index = "age", where = c(sex = "w"))
  expect_same_draws(by_code, small_fit(plain, index = "age", where = "sex=F"))
})

test_that("the text NA is a level of a factor, and a true NA or a blank is missing", {
  regions <- transform(trial, sex = factor(replace(sub("M", "NA", sex), 1:3, c(NA, NA, ""))))
  expect_message(suppressWarnings(noisy_fit(regions[-(1:3), ])), "kept 'NA'")
  fit <- small_fit(regions)
  expect_same_draws(fit, small_fit(trial[-(1:3), ]))
  expect_identical(is.na(predict(fit, regions)$tbi), seq_len(nrow(trial)) <= 3)

  sites <- transform(trial, site = sub("Leeds", "NA", site))
  others <- sum(trial$site != "Leeds")
  expect_identical(nobs(small_fit(transform(sites, site = factor(site)), main = "site", missing = "site=NA")), others)
  expect_identical(nobs(small_fit(sites, main = "site")), others)
  expect_identical(nobs(small_fit(sites, main = "site", not_missing = "site=NA")), nrow(trial))
})

test_that("an arm called NA is recommended by that name", {
  fit <- small_fit(transform(trial, arm = factor(sub("drug", "NA", arm))), treated = "NA")
  expect_identical(is.na(predict(fit, trial)$recommended), logical(nrow(trial)))
  expect_identical(predict(fit, trial)$recommended == "NA", predict(usual, trial)$recommended == "drug")
})

test_that("a difftime is a number, in the units of the trial", {
  timed <- transform(trial, age = as.difftime(age, units = "weeks"))
  fit <- small_fit(timed)
  expect_same_draws(fit, usual)
  units(timed$age) <- "days"
  expect_equal(predict(fit, timed), predict(usual, trial))
  expect_refusal(small_fit(transform(trial, age = as.Date("2020-01-01") + age)), "is a date")
})

test_that("any text passes whole, as a name and as a label", {
  name <- "\u00e2ge, \"y\\n\"\t\U0001F600"
  renamed <- stats::setNames(trial, replace(names(trial), names(trial) == "age", name))
  fit <- small_fit(renamed, index = c(name, "site"), reference = c(site = iconv("Malm\u00f6", "UTF-8", "latin1")))
  expect_identical(names(coef(fit))[1], name)
  expect_identical(bindex_results(fit)$reference_levels$site, "Malm\u00f6")
})

test_that("an ordered factor is an ordinal outcome, in its own order", {
  order <- c("none", "mild", "moderate", "severe")
  graded <- transform(trial, severity = ordered(severity, c(order, "unknown")))
  fit <- small_fit(graded, outcome = "severity", missing = "unknown")
  expect_same_draws(fit, small_fit(outcome = "severity", levels = order))
  expect_identical(grep("^p_control", names(predict(fit, trial)), value = TRUE), sprintf("p_control[%s]", order))
  ranks <- transform(trial, severity = ordered(5 - match(severity, order), 4:1))
  expect_same_draws(small_fit(ranks, outcome = "severity"), fit)
  expect_identical(bindex_results(small_fit(ranks, outcome = "severity", family = "gaussian"))$family, "gaussian")
  expect_same_draws(small_fit(transform(trial, relapse = ordered(relapse))), usual)
})

test_that("a Surv outcome may be a column, an object or a call", {
  skip_if_not_installed("survival")
  plain <- small_fit(outcome = "months", status = "died", horizon = 12)
  times <- survival::Surv(trial$months, trial$died + 1)
  with_column <- trial
  with_column$survival <- times
  expect_same_draws(small_fit(with_column, outcome = "survival", horizon = 12), plain)
  expect_same_draws(small_fit(outcome = times, horizon = 12), plain)
  called <- small_fit(outcome = quote(survival::Surv(months, died == 1)), horizon = 12)
  expect_identical(predict(called, trial), predict(plain, trial))
  expect_identical(bindex_results(called)$outcome, "months")
  weeks <- transform(trial, months = as.difftime(months, units = "weeks"))
  in_days <- small_fit(weeks, outcome = "months", status = "died", horizon = as.difftime(84, units = "days"))
  expect_identical(predict(in_days, trial), predict(plain, trial))

  expect_refusal(small_fit(outcome = quote(survival::Surv(months, died, type = "left"))), "right-censored")
  expect_refusal(small_fit(outcome = times[1:9]), "9 rows")
  expect_refusal(small_fit(outcome = times, event = 0), "leave out")
})

test_that("a Surv outcome may have entries, and states that compete", {
  skip_if_not_installed("survival")
  late <- transform(trial, start = months * (age %% 3) / 4, ending = died * (1 + (sex == "F")))
  plain <- small_fit(late, outcome = "months", status = "ending", event = 1, competing = 2, entry = "start")
  times <- survival::Surv(late$start, late$months, factor(late$ending, 0:2, c("alive", "cancer", "other")))
  expect_same_draws(small_fit(late, outcome = times, event = "cancer"), plain)
  expect_refusal(small_fit(late, outcome = times), "Name which of cancer, other")
})

test_that("labels whose bytes are not UTF-8 stay apart", {
  garbled <- transform(trial, sex = ifelse(sex == "F", "caf\xe8", "caf\xe9"))
  expect_same_draws(small_fit(garbled), usual)
  expect_same_draws(small_fit(transform(garbled, sex = factor(sex, unique(sex)))), usual)
})
