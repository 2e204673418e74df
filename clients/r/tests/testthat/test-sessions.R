test_that("a fit streams to a folder, extends and merges to the draws of one run", {
  folder <- tempfile()
  small_fit(draws = 30, out = folder)
  expect_refusal(small_fit(out = folder), "`force`")
  expect_refusal(bindex_save(usual, folder), "`force`")
  expect_same_draws(silently(bindex_resume(folder, draws = 60)), usual)
  expect_same_draws(bindex_merge(lapply(2:1, function(k) small_fit(chains = 1, first_chain = k))), usual)
})

test_that("a long fit shows progress, stops at an interrupt, and can be resumed", {
  skip_on_os("windows")
  old <- options(bindex.bar = TRUE)
  on.exit(options(old))
  folder <- tempfile()
  shown <- character()
  # The fit would take hours, so only the interrupt can end it.
  interrupt_at_bar <- function(condition) {
    shown <<- c(shown, conditionMessage(condition))
    if (length(shown) == 1) tools::pskill(Sys.getpid(), tools::SIGINT)
    invokeRestart("muffleMessage")
  }
  ending <- tryCatch(
    withCallingHandlers(noisy_fit(chains = 1, draws = 1e6, thin = 500, out = folder), message = interrupt_at_bar),
    interrupt = function(condition) "interrupted"
  )
  expect_identical(ending, "interrupted")
  expect_match(shown[1], "Sweeps \\[.*0% of 500,000,060")
  expect_match(shown[length(shown)], "Stopped. To go on, call `bindex_resume\\(")
  stopped <- bindex_load(folder)
  expect_false(stopped$java$isComplete())
  # A chain that still ran would hold the folder's lock.
  draws <- stopped$java$drawCount(0L) + 4
  expect_same_draws(silently(bindex_resume(folder, draws = draws)), small_fit(chains = 1, draws = draws, thin = 500))
})

test_that("a forked child is refused at once, and told what to use", {
  skip_on_os("windows")
  children <- list(parallel::mcparallel(small_fit()), parallel::mcparallel(predict(usual, trial)))
  for (child in children) {
    answer <- parallel::mccollect(child, wait = FALSE, timeout = 30)
    if (is.null(answer)) tools::pskill(child$pid, tools::SIGKILL)
    expect_match(as.character(answer[[1]]), "forked.*makeCluster")
  }
})

test_that("a damaged copy is refused", {
  copy <- unserialize(serialize(usual, NULL))
  copy$bytes <- copy$bytes[1:2000]
  expect_refusal(predict(copy, trial), "damaged")
})

in_new_session <- function(code, ...) {
  files <- tempfile(c("code", "given", "result"))
  saveRDS(list(...), files[2])
  writeLines(deparse(bquote(saveRDS(with(readRDS(.(files[2])), .(substitute(code))), .(files[3])))), files[1])
  log <- system2(file.path(R.home("bin"), "Rscript"), shQuote(files[1]), stdout = TRUE, stderr = TRUE, env = "R_TESTS=")
  if (!file.exists(files[3])) stop(paste(log, collapse = "\n"))
  readRDS(files[3])
}

test_that("a fit survives saveRDS and its folder, and needs no library() call", {
  skip_on_os("windows")
  folder <- tempfile()
  fit <- small_fit(out = folder)
  unlink(folder, recursive = TRUE)
  found <- in_new_session(fit = fit, trial = trial[1:5, ], {
    options(java.parameters = "-XX:TieredStopAtLevel=1") # This starts sooner, and on other kernels.
    list(predict(fit, trial), fit$java$trial()$isPresent())
  })
  expect_equal(found, list(predict(usual, trial[1:5, ]), TRUE))
})

test_that("options are refused once Java runs, whoever started it", {
  expect_error(bindex_start("-Xmx1g"), "already running", class = "bindex_error")
  found <- in_new_session({
    rJava::.jinit()
    list(tryCatch(bindex::bindex_start("-Xmx1g"), error = conditionMessage), bindex::bindex_kernels())
  })
  expect_match(found[[1]], "already running")
  expect_identical(found[[2]], "scalar")
})

test_that("the released wrapper file works as it did, without the package", {
  wrapper <- from_ci("BINDEX_RELEASED_WRAPPER")
  found <- in_new_session(wrapper = wrapper, trial = trial, {
    source(wrapper)
    fit <- bindex_fit(trial, "relapse", "arm", c("age", "sex"), NULL, "binom", "exact",
      chains = 2, warmup = 60, draws = 60, seed = 42, prior_concentration = 5
    )
    loaded <- bindex_load(bindex_save(fit, tempfile()))
    list(
      summary = summary(loaded), predictions = predict(fit, trial), draws = posterior::as_draws(fit),
      patients = fit$java$summary()$patients(), namespaces = loadedNamespaces()
    )
  })
  expect_identical(found$summary, summary(usual))
  expect_identical(found$predictions, predict(usual, trial))
  expect_identical(found$draws, bindex_draws(usual))
  expect_identical(found$patients, 240L)
  expect_false("bindex" %in% found$namespaces)
})
