# Release 0.2.0 wrote this file, which never changes: a fit, its predictions, and the formals of every function.
released <- readRDS(test_path("released-0.2.0.rds"))

test_that("a fit that 0.2.0 saved with saveRDS predicts as it did, and can be extended", {
  expect_equal(predict(released$fit, trial[1:5, ])[names(released$predictions)], released$predictions, tolerance = 1e-8)
  expect_identical(released$fit$units, list(months = "weeks"))
  skip_if_not_installed("posterior")
  extended <- silently(bindex_resume(bindex_save(released$fit, tempfile()), draws = 20))
  expect_identical(bindex_draws(extended)[1:12, , ], bindex_draws(released$fit))
})

test_that("each function of 0.2.0 keeps its arguments, their order and their defaults", {
  expect_length(released$arguments, 23)
  for (name in names(released$arguments)) {
    old <- released$arguments[[name]]
    now <- as.list(formals(get(name, asNamespace("bindex"))))
    expect_identical(now[names(old)], old[names(old)], label = name)
    by_position <- names(old)[cumsum(names(old) == "...") == 0]
    expect_identical(names(now)[seq_along(by_position)], by_position, label = name)
  }
  expect_true(all(grep("^bindex_", names(released$arguments), value = TRUE) %in% getNamespaceExports("bindex")))
})
