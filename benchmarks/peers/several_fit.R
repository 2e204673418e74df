#!/usr/bin/env Rscript
# Simulates a trial with two effect modifiers, a curved prognosis and unequal variances, and fits several.stan to it.
# Writes the trial, and each row's posterior contrast and TBI, for StanAgreementTest.
# Usage: several_fit.R FOLDER [DRAWS_PER_CHAIN [WARMUP]]
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "stan_common.R"))
args <- commandArgs(TRUE)
if (!length(args) %in% 1:3) stop("Usage: several_fit.R FOLDER [DRAWS_PER_CHAIN [WARMUP]]")
draws <- if (length(args) > 1) as.integer(args[2]) else 600
warmup <- if (length(args) > 2) as.integer(args[3]) else 150
chains <- 4

set.seed(1)
n <- 300
unit <- function(v) v / sqrt(sum(v^2))
modifiers <- rbind(unit(c(1, 0.4, 0)), unit(c(-0.3, 1, 0.4)))
prognosis <- unit(c(0.3, -0.3, 1))
x <- matrix(round(rnorm(3 * n), 3), n, dimnames = list(NULL, paste0("x", 1:3)))
a <- rbinom(n, 1, 0.4)
contrast <- 1.2 * sin(1.6 * x %*% modifiers[1, ]) + 1.2 * cos(1.6 * x %*% modifiers[2, ]) - 0.3
main <- 1 + 0.5 * x[, 1] + cos(1.5 * x %*% prognosis)
y <- round(drop(main + (a - 0.4) * contrast) + rnorm(n, sd = ifelse(a == 1, 0.8, 0.4)), 3)
write.csv(data.frame(y, a, x), file.path(args[1], "several_trial.csv"), row.names = FALSE, quote = FALSE)

scale_y <- sqrt(mean((y - mean(y))^2))
input <- c(design_input(x, a), list(K = 2, J = 1, arm = a + 1, y = (y - mean(y)) / scale_y))
# Stan's chains cannot leave a minor peak, so the directions start scattered about the truth.
start <- function() list(beta = modifiers + rnorm(6, sd = 0.15), alpha = t(prognosis + rnorm(3, sd = 0.15)),
                         log_zoom = runif(2, -0.2, 0.2), centre = rnorm(2, sd = 0.2), phi = runif(2, 0.1, 1))
fit <- suppressWarnings(sampling(compiled_model(file.path(here, "several.stan")), input, chains = chains, cores = 1,
                                 warmup = warmup, iter = warmup + draws, init = replicate(chains, start(), FALSE),
                                 pars = c("L", "prior_sd"), include = FALSE, seed = 1, refresh = 50))

kept <- as.matrix(fit)
delta <- scale_y * apply(kept, 1, function(draw) {
  term <- function(k) {
    u <- drop(input$X %*% draw[sprintf("beta[%d,%d]", k, 1:3)])
    u <- exp(draw[sprintf("log_zoom[%d]", k)]) * (u / sqrt(mean(u^2)) - draw[sprintf("centre[%d]", k)])
    drop(spline_basis(u) %*% draw[sprintf("gamma[%d,%d]", k, 1:BASIS)])
  }
  draw[["level"]] + term(1) + term(2)
})
write_posterior(delta, file.path(args[1], "several_stan.csv"))
print(fit, pars = c("tau1", "tau2", "tau_g", "log_zoom", "centre", "phi", "lp__"), probs = c(0.025, 0.975))
cat(sprintf("chains %d warmup %d draws %d min_ess %.0f max_rhat %.3f divergent %d\n", chains, warmup, draws,
            min(each_patient(delta, chains, posterior::ess_bulk)), max(each_patient(delta, chains, posterior::rhat)),
            get_num_divergent(fit)))
