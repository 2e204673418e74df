# The calls that run chains: a fit, its resumption and a cross-validation.

# New arguments go at the end, since callers may give the old ones by position.
bindex_fit <- function(data, outcome, treatment, index, main = NULL, family = NULL, method = NULL,
                       treated = NULL, control = NULL, event = NULL, exposure = NULL, propensity = NULL,
                       categorical = NULL, numeric = NULL, missing = NULL, reference = NULL,
                       higher_is_better = FALSE, threshold = NULL, basis = NULL, chains = NULL, warmup = NULL,
                       draws = NULL, thin = NULL, seed = NULL, threads = NULL, until_ess = NULL,
                       proposal_concentration = NULL, prior_direction = NULL, prior_concentration = NULL,
                       prior_from = NULL, prior_weight = 1, flexible = NULL, indices = NULL, prognostic_indices = NULL,
                       sparse = NULL, variance_by_arm = NULL, normal_scores = NULL,
                       not_missing = NULL, where = NULL, label = NULL, status = NULL, levels = NULL, horizon = NULL,
                       group = NULL, keep_incomplete = NULL, prior = NULL, max_draws = NULL, first_chain = NULL,
                       out = NULL, force = FALSE, checkpoint_seconds = NULL, quiet = FALSE,
                       competing = NULL, censored = NULL, entry = NULL, strata = NULL, effect_by = NULL,
                       additive = NULL, arms = NULL) {
  require_frame(data)
  optional <- setdiff(names(formals(bindex_fit)), c("data", "outcome", "treatment", "index", "quiet"))
  arguments <- c(list(treatment = treatment, index = index), mget(optional, environment()))
  trial <- with_outcome(data, arguments, outcome, substitute(outcome), parent.frame())
  in_java(finished(run_on_trial("fit", trial, quiet), duration_units(data)))
}

bindex_resume <- function(folder, draws = NULL, until_ess = NULL, max_draws = NULL, threads = NULL,
                          checkpoint_seconds = NULL, ignore_changed_data = FALSE, quiet = FALSE) {
  arguments <- mget(setdiff(names(formals(bindex_resume)), c("folder", "quiet")), environment())
  in_java(finished(run_job("resume", absolute(folder), to_json(arguments), quiet = quiet)))
}

bindex_validate <- function(data, outcome, treatment, index, ..., folds = NULL, quiet = FALSE) {
  require_frame(data)
  arguments <- list(treatment = treatment, index = index, folds = folds, ...)
  if (!all(nzchar(names(arguments)))) refuse("Each argument after `index` needs its name.")
  trial <- with_outcome(data, arguments, outcome, substitute(outcome), parent.frame())
  in_java({
    result <- rJava::.jevalArray(rJava::.jcast(run_on_trial("validate", trial, quiet), "[Ljava/lang/String;"))
    structure(from_json(result[1]), text = result[2], class = "bindex_validation")
  })
}

print.bindex_validation <- function(x, ...) {
  cat(attr(x, "text"))
  invisible(x)
}

# As in a formula, a call to Surv() may name the data's columns. Any other outcome is evaluated as usual.
with_outcome <- function(data, arguments, outcome, expression, caller) {
  time_name <- NULL
  if (is.call(expression) && deparse(expression[[1]])[1] %in% c("Surv", "survival::Surv")) {
    outcome <- eval(expression, data, caller)
    given <- match.call(function(time, time2, ...) NULL, expression)
    times <- if ("stop" %in% colnames(outcome)) given$time2 else given$time
    if (is.name(times) && as.character(times) %in% names(data)) time_name <- as.character(times)
  }
  arguments$outcome <- outcome
  trial <- with_survival_columns(data, arguments, time_name)
  if (inherits(arguments$horizon, "difftime")) {
    name <- trial$arguments$outcome
    unit <- if (is_string(name)) duration_units(data)[[name]]
    if (is.null(unit)) refuse("The outcome is not a difftime, so give `horizon` as a number in the outcome's units.")
    trial$arguments$horizon <- as.double(arguments$horizon, units = unit)
  }
  trial
}

run_on_trial <- function(method, trial, quiet) {
  arguments <- trial$arguments
  earlier <- arguments[["prior_from"]]
  if (is.character(earlier)) earlier <- bindex_load(earlier)
  arguments$prior_from <- NULL
  for (name in c("out", "prior")) {
    if (is.character(arguments[[name]])) arguments[[name]] <- absolute(arguments[[name]])
  }
  handle <- if (is.null(earlier)) host_null("HostFit") else handle_of(earlier)
  run_job(method, host_table(trial$data), to_json(arguments), handle, quiet = quiet)
}

finished <- function(result, units = list()) {
  fit <- new_fit(rJava::.jcast(result, paste0(HOST_PACKAGE, "HostFit")), units)
  for (text in ask(fit, "[S", "warnings")) warning(text, call. = FALSE)
  fit
}
