#!/usr/bin/env Rscript
# Simulates a trial with three unequal arms, and fits arms.stan to it. Writes the trial, and each row's posterior contrast
# and TBI for the second arm and then for the third, for StanAgreementTest.
# Usage: arms_fit.R FOLDER [DRAWS_PER_CHAIN [WARMUP]]
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "stan_common.R"))
args <- commandArgs(TRUE)
if (!length(args) %in% 1:3) stop("Usage: arms_fit.R FOLDER [DRAWS_PER_CHAIN [WARMUP]]")
draws <- if (length(args) > 1) as.integer(args[2]) else 2500
warmup <- if (length(args) > 2) as.integer(args[3]) else 300
chains <- 2

set.seed(1)
n <- 300
x <- cbind(x1 = round(rnorm(n), 3), x2 = round(rnorm(n), 3), x3 = rbinom(n, 1, 0.4))
a <- sample(0:2, n, replace = TRUE, prob = c(0.2, 0.3, 0.5))
u <- 0.8 * x[, 1] - 0.6 * x[, 2]
y <- rbinom(n, 1, plogis(0.4 * x[, 2] + (a == 1) * 1.2 * u + (a == 2) * (0.6 * u^2 - u - 1)))
write.csv(data.frame(y, a, x), file.path(args[1], "arms_trial.csv"), row.names = FALSE, quote = FALSE)
input <- c(design_input(x, a), list(y = y, K = 3, arm = a + 1, share = tabulate(a + 1) / n))

fit <- timed_sampling(compiled_model(file.path(here, "arms.stan")), input, chains, draws, warmup)$fit
gamma <- as.matrix(fit, "gamma")
of_arm <- function(arm) gamma[, arm * BASIS + seq_len(BASIS)]
delta <- do.call(rbind, lapply(1:2, function(arm) contrasts_of(fit, input, of_arm(arm) - of_arm(0))))
write_posterior(delta, file.path(args[1], "arms_stan.csv"))
cat(sprintf("chains %d warmup %d draws %d min_ess %.0f max_rhat %.3f divergent %d\n", chains, warmup, draws,
            min(each_patient(delta, chains, posterior::ess_bulk)), max(each_patient(delta, chains, posterior::rhat)),
            get_num_divergent(fit)))
