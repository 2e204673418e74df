#!/usr/bin/env Rscript
# Simulates a trial with an outcome in each of four families, fits outcomes.stan to each, and prints Stan's rates.
# Writes the trial, each row's posterior contrast and TBI, and each family's own parameters, for StanAgreementTest.
# Usage: outcomes_fit.R FOLDER PATIENTS COVARIATES STRENGTH DRAWS_PER_CHAIN WARMUP
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "stan_common.R"))
args <- commandArgs(TRUE)
if (length(args) != 6) stop("Usage: outcomes_fit.R FOLDER PATIENTS COVARIATES STRENGTH DRAWS_PER_CHAIN WARMUP")
n <- as.integer(args[2])
p <- as.integer(args[3])
chains <- 2

# The authors' design, with its contrast multiplied by the strength.
set.seed(1)
unit <- function(v) v / sqrt(sum(v^2))
x <- round(sqrt(0.2) * rnorm(n) + sqrt(0.8) * matrix(rnorm(n * p), n), 3)
colnames(x) <- paste0("x", seq_len(p))
a <- rbinom(n, 1, 0.5)
direction <- unit(ifelse(seq_len(p) <= 4, 2^-seq_len(p), 0))
contrast <- 2 * as.numeric(args[4]) * (exp(-(x %*% direction - 0.5)^2) - 0.6)
eta <- drop(pi / 8 * x %*% unit(pmax(0, seq_len(p) + 4 - p)) + (a - 0.5) * contrast)
event <- (rexp(n) / exp(eta))^(1 / 1.5)
censored <- runif(n, 0, 4)
trial <- data.frame(
  survival = round(50 * pmin(event, censored)), status = as.integer(event < censored),
  ordinal = 1 + findInterval(eta + rlogis(n), c(-2.5, -1, 0, 0.4, 2)),
  negative_binomial = rnbinom(n, size = 2, mu = 5 * exp(eta)), student = round(eta + rt(n, 3), 3), a, x
)
write.csv(trial, file.path(args[1], "outcomes_trial.csv"), row.names = FALSE, quote = FALSE)

# Each family's data, and the factors that carry its contrast and own parameters to the outcome's units.
family_input <- function(y = numeric(n), whole = integer(n), weights, passed = numeric(n), scale = 1, units = 1,
                         tied = integer(0), span = numeric(0)) {
  list(y = y, whole = whole, K = length(weights), weights = array(weights), passed = passed, scale = scale, units = units,
       ties = length(tied), tied = array(tied), span = array(span))
}
# The times are rounded, and there are no visits. So each tie came since the event before it, within one interval.
survival_input <- function(time, status) {
  if (any(time == 0 & status == 1)) time <- pmax(time, min(time[time > 0]) / 2)
  events <- sort(time[status == 1])
  wanted <- min(30, ceiling(2 * sqrt(length(events))))
  edges <- c(0, unique(events[ceiling(length(events) * seq_len(wanted) / wanted)]))
  interval <- findInterval(time, edges, left.open = TRUE, all.inside = TRUE)
  following <- vapply(time, function(t) min(Inf, events[events >= t]), 0)
  awaited <- following %in% events[duplicated(events)] & (status == 1 | time < following)
  free <- ifelse(awaited, vapply(time, function(t) max(0, events[events < t]), 0), time)
  tied <- which(awaited & status == 1)
  width <- diff(edges)[interval]
  family_input(status * !awaited, interval, tabulate(interval[status == 1]) / length(events),
               pmin(1, (free - edges[interval]) / width), units = 1 / diff(edges),
               tied = tied, span = ((time - free) / width)[tied])
}
ordinal_input <- function(rank) {
  share <- tabulate(rank) / n
  below <- head(cumsum(share), -1)
  information <- (head(share, -1) + share[-1]) * below * (1 - below)
  family_input(whole = rank, weights = information / sum(information))
}
student_input <- function(y) {
  scale <- diff(sort(y)[c(1 + (n - 1) %/% 4, n - (n - 1) %/% 4)]) / 1.349
  family_input((y - median(y)) / scale, weights = c(0, 0), scale = scale, units = c(scale^2, 1))
}
inputs <- list(
  survival = survival_input(trial$survival, trial$status), ordinal = ordinal_input(trial$ordinal),
  negative_binomial = family_input(whole = trial$negative_binomial, weights = 0), student = student_input(trial$student)
)

model <- compiled_model(file.path(here, "outcomes.stan"))
for (family in seq_along(inputs)) {
  name <- names(inputs)[family]
  input <- c(design_input(x, a), inputs[[family]], family = family)
  # Stan's chains cannot leave a minor peak, so the direction starts near the truth.
  run <- timed_sampling(model, input, chains, as.integer(args[5]), as.integer(args[6]),
                        init = function() list(beta = unit(direction + rnorm(p, sd = 0.1))), init_r = 0.5)
  delta <- input$scale * contrasts_of(run$fit, input)
  write_posterior(delta, file.path(args[1], paste0(name, "_stan.csv")))
  own <- t(as.matrix(run$fit, "own")) * input$units
  write.csv(signif(data.frame(mean = rowMeans(own), sd = apply(own, 1, sd)), 5),
            file.path(args[1], paste0(name, "_stan_own.csv")), row.names = FALSE, quote = FALSE)
  cat("==", name, "\n")
  print_rate(run, delta)
}
