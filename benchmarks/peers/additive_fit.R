#!/usr/bin/env Rscript
# Simulates a trial with a curved prognosis and a step in the effect, and fits additive.stan to it. The knots and the
# lines' prior are made here, from docs/method.md. Writes the trial, and each row's posterior contrast and TBI, for
# StanAgreementTest.
# Usage: additive_fit.R FOLDER [DRAWS_PER_CHAIN [WARMUP]]
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "stan_common.R"))
args <- commandArgs(TRUE)
if (!length(args) %in% 1:3) stop("Usage: additive_fit.R FOLDER [DRAWS_PER_CHAIN [WARMUP]]")
draws <- if (length(args) > 1) as.integer(args[2]) else 2000
warmup <- if (length(args) > 2) as.integer(args[3]) else 200
chains <- 2

set.seed(1)
n <- 120
x <- cbind(x1 = round(rnorm(n), 4), x2 = rbinom(n, 1, 0.4))
a <- rbinom(n, 1, 0.4)
y <- round(0.7 * x[, 1]^2 + (a - 0.4) * (1.2 * (x[, 1] > 0) - 0.8 * x[, 2]) + rnorm(n), 3)
write.csv(data.frame(y, a, x), file.path(args[1], "additive_trial.csv"), row.names = FALSE, quote = FALSE)
scale_y <- sqrt(mean((y - mean(y))^2))
input <- c(design_input(x, a), list(y = (y - mean(y)) / scale_y))

# For a covariate with two values, or with no ties and 120 patients.
knots_of <- function(v) {
  if (length(unique(v)) == 2) return(range(v))
  around <- function(rank) mean(sort(v)[rank + -4:5])
  even <- 0:4 / 4
  ranked <- sapply(10 + round((even + 3 * even^2 - 2 * even^3) / 2 * (n - 20)), around)
  fence <- function(end, tail) {
    excess <- sort(abs(tail - end))
    excess <- pmin(excess, 5 * excess[length(excess) %/% 2 + 1])
    end + sign(tail[1] - end) * min(0.6 * abs(end - around(n / 2)), 4 * mean(excess))
  }
  c(fence(ranked[1], v[v < ranked[1]]), ranked, fence(ranked[5], v[v > ranked[5]]))
}

# Each knot's share of each row, and the ways that the line can be: its components at the knots, and their prior weight.
line_of <- function(v, in_effect) {
  knots <- knots_of(v)
  K <- length(knots)
  hats <- sapply(1:K, function(k) approx(knots, 1:K == k, v, rule = 2)$y)
  share <- colMeans(hats)
  straight <- knots - sum(share * knots)
  curved <- function(f) f - cbind(1, straight) %*% qr.solve(hats %*% cbind(1, straight), hats %*% f)
  scaled <- function(f, variance) {
    f * sqrt(variance / max(sum((hats %*% f)^2) / n, rowSums(f^2) / min(4, K / 2)^2))
  }
  line <- if (in_effect) scaled(cbind(straight), 1)
  shapes <- if (in_effect) list(line) else list()
  if (K > 2) {
    below <- sapply(knots, function(at) sum(v < at))
    above <- sapply(knots, function(at) sum(v > at))
    bends <- sapply(which(pmin(below, above) >= 20), function(k) sqrt(share[k]) * pmax(0, knots - knots[k]))
    steps <- sapply(which(pmin(below[-1], above[-K]) >= 20), function(k) sqrt(share[k] + share[k + 1]) * (1:K > k))
    square <- curved(cbind(straight^2))
    shapes <- c(shapes, list(cbind(line, scaled(square, 0.5), scaled(curved(bends), 0.5)),
                             cbind(line, scaled(square, 0.3), scaled(curved(steps), 0.7))))
  }
  present <- unlist(lapply(shapes, function(f) lapply(c(0.02, 0.05, 0.12, 0.3, 0.7), `*`, f)), recursive = FALSE)
  # No two of this trial's lines learn their shares together, so each has the prior's mean weights.
  list(hats = hats, in_effect = in_effect, ways = c(list(matrix(0, K, 1)), present),
       weight = c(2, rep(1 / length(present), length(present))) / 3)
}

# Writes the posterior of each row's contrast, or of the part of it that the lines make.
fit_twin <- function(lines, with_index, file) {
  hats <- lapply(lines, `[[`, "hats")
  of_effect <- sapply(lines, `[[`, "in_effect")
  in_contrast <- do.call(cbind, Map(`*`, hats, of_effect))
  Z <- do.call(cbind, Map(function(each, effect) each * if (effect) input$c else 1, hats, of_effect))
  grid <- as.matrix(expand.grid(lapply(lines, function(line) seq_along(line$ways))))
  R <- sum(sapply(lines, function(line) max(sapply(line$ways, function(f) qr(f)$rank))))
  combinations <- lapply(seq_len(nrow(grid)), function(s) {
    f <- as.matrix(Matrix::bdiag(lapply(seq_along(lines), function(j) lines[[j]]$ways[[grid[s, j]]])))
    f <- cbind(f, matrix(0, nrow(f), R))
    parts <- eigen(crossprod(Z %*% f), symmetric = TRUE)
    list(axes = t(f %*% parts$vectors[, 1:R]), information = pmax(0, parts$values[1:R]),
         log_prior = sum(sapply(seq_along(lines), function(j) log(lines[[j]]$weight[grid[s, j]]))))
  })
  joined <- function(name) lapply(combinations, `[[`, name)
  input <- c(input, list(D = ncol(Z), C = nrow(grid), R = R, Zt = t(Z), axes = do.call(rbind, joined("axes")),
                         information = unlist(joined("information")), log_prior = unlist(joined("log_prior"))))

  fit <- timed_sampling(compiled_model(file.path(here, "additive.stan")), input, chains, draws, warmup)$fit
  of_index <- contrasts_of(fit, input)
  m <- as.matrix(fit, "m")
  phi <- as.matrix(fit, "phi")
  delta <- scale_y * sapply(seq_along(phi), function(d) {
    score <- matrix(input$axes %*% (input$Zt %*% (input$y - input$M %*% m[d, ] - input$c * of_index[, d])), R)
    total <- matrix(input$information + phi[d], R)
    log_weight <- input$log_prior + colSums(score^2 / total / phi[d] - log(total)) / 2
    s <- sample.int(input$C, 1, prob = exp(log_weight - max(log_weight)))
    along <- rnorm(R, score[, s] / total[, s], sqrt(phi[d] / total[, s]))
    with_index * of_index[, d] + in_contrast %*% crossprod(combinations[[s]]$axes, along)
  })
  write_posterior(delta, file.path(args[1], file))
  cat(sprintf("chains %d warmup %d draws %d min_ess %.0f max_rhat %.3f divergent %d\n", chains, warmup, draws,
              min(each_patient(delta, chains, posterior::ess_bulk)), max(each_patient(delta, chains, posterior::rhat)),
              get_num_divergent(fit)))
}

effect_lines <- list(line_of(input$X[, 1], TRUE), line_of(input$X[, 2], TRUE))
fit_twin(c(list(line_of(input$X[, 1], FALSE)), effect_lines), TRUE, "additive_stan.csv")
# The index can do most of what the contrast's lines do, so only their own part tests them.
set.seed(2)
draws <- 4 * draws
fit_twin(effect_lines, FALSE, "additive_lines_stan.csv")
