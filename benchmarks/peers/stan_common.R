# What the Stan scripts share. They need Debian's r-cran-rstan, r-cran-bh, r-cran-rcppeigen, r-cran-posterior and
# r-base-dev.
suppressMessages(library(rstan))

BASIS <- 11

# Compiling takes minutes, so the folder named by STAN_CACHE, if any, keeps each model under its source's checksum.
compiled_model <- function(source) {
  cache <- Sys.getenv("STAN_CACHE", tempdir())
  saved <- file.path(cache, paste0(basename(source), "-", tools::md5sum(source), ".rds"))
  if (file.exists(saved)) return(readRDS(saved))
  dir.create(cache, showWarnings = FALSE, recursive = TRUE)
  model <- stan_model(source, boost_lib = "/usr/include")
  saveRDS(model, saved)
  model
}

# The data that every model takes, but for the outcome. The main effects are the index columns.
design_input <- function(raw, treated) {
  n <- nrow(raw)
  X <- scale(raw) * sqrt(n / (n - 1))
  indicator <- apply(raw, 2, function(v) all(v %in% 0:1))
  M <- X
  M[, indicator] <- scale(raw, scale = FALSE)[, indicator]
  line <- cbind(1, -3 + 6 / (BASIS - 3) * (seq_len(BASIS) - 2))
  list(n = n, p = ncol(X), q = ncol(X) + 1, l = BASIS, X = X, M = cbind(1, M), S = crossprod(X) / n,
       c = treated - mean(treated), T = cbind(line, qr.Q(qr(line), complete = TRUE)[, -(1:2)]))
}

spline_basis <- function(u) splines::splineDesign(-3 + 6 / (BASIS - 3) * (-3:BASIS), pmin(pmax(u, -3), 3))

# In these two, delta has a row for each patient and a column for each draw, one chain after another.
write_posterior <- function(delta, file) {
  summary <- data.frame(delta_mean = rowMeans(delta), delta_sd = apply(delta, 1, sd), tbi = rowMeans(delta < 0))
  write.csv(format(round(summary, 4), scientific = FALSE, trim = TRUE), file, row.names = FALSE, quote = FALSE)
}

each_patient <- function(delta, chains, diagnostic) apply(delta, 1, function(v) diagnostic(matrix(v, ncol = chains)))

# Some releases of Stan report processor time and others the clock's, which a busy machine stretches.
timed_sampling <- function(model, input, chains, draws, warmup, ...) {
  used <- system.time(
    fit <- suppressWarnings(sampling(model, input, chains = chains, cores = 1, warmup = warmup, iter = warmup + draws,
                                     seed = 1, refresh = 0, control = list(adapt_delta = 0.9), ...))
  )
  reported <- get_elapsed_time(fit)
  seconds <- sum(reported[, "sample"]) * min(1, (used[["user.self"]] + used[["sys.self"]]) / sum(reported))
  list(fit = fit, seconds = seconds, chains = chains, draws = draws, warmup = warmup)
}

# Each patient's contrast in each draw of a model with one index.
contrasts_of <- function(fit, input, gamma = as.matrix(fit, "gamma")) {
  beta <- as.matrix(fit, "beta")
  sapply(seq_len(nrow(beta)), function(d) {
    spline_basis(drop(input$X %*% beta[d, ]) / sqrt(drop(beta[d, ] %*% input$S %*% beta[d, ]))) %*% gamma[d, ]
  })
}

# On the patients, and by the measure, of `bindex bench`.
print_rate <- function(run, delta) {
  first <- head(delta, 50)
  ess <- min(each_patient(first, run$chains, posterior::ess_bulk))
  rhat <- max(each_patient(first, run$chains, posterior::rhat))
  cat(sprintf("rstan %s chains %d warmup %d draws %d leapfrogs_a_draw %.0f divergent %d\n", packageVersion("rstan"),
              run$chains, run$warmup, run$draws, mean(get_num_leapfrog_per_iteration(run$fit)),
              get_num_divergent(run$fit)))
  cat(sprintf("min_ess %.0f max_rhat %.3f sampling_core_seconds %.1f ess_per_core_second %.3g\n",
              ess, rhat, run$seconds, ess / run$seconds))
}
