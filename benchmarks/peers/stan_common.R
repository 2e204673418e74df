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

# The data that both models take, but for the outcome. The main effects are the index columns.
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
