# What a fit found.

print.bindex_fit <- function(x, full = FALSE, ...) {
  chkDots(...)
  writeLines(ask(x, "S", if (full) "summaryText" else "brief"))
  invisible(x)
}

bindex_results <- function(fit) in_java(from_json(ask(fit, "S", "summaryJson")))

summary.bindex_fit <- function(object, ...) {
  chkDots(...)
  parameters <- bindex_results(object)$parameters
  parameters[-1] <- lapply(parameters[-1], as.double)
  parameters
}

coef.bindex_fit <- function(object, type = c("index", "raw", "main"), ...) {
  chkDots(...)
  type <- match.arg(type)
  results <- bindex_results(object)
  rows <- if (type == "raw") results$beta_raw else results$parameters
  prefix <- c(index = "beta[", raw = "", main = "m[")[[type]]
  rows <- rows[startsWith(rows$name, prefix), ]
  stats::setNames(rows$mean, sub("^[^[]*\\[(.*)\\]$", "\\1", rows$name))
}

nobs.bindex_fit <- function(object, ...) as.integer(bindex_results(object)$n)

bindex_checks <- function(fit) {
  results <- bindex_results(fit)
  checks <- results$checks
  if (length(checks) == 0) checks <- data.frame(name = character(), passed = logical(), message = character())
  structure(checks, effect_varies = results$effect_varies)
}

bindex_modifiers <- function(fit) {
  modifiers <- as.list(bindex_results(fit)$effect_modifiers)
  influence <- modifiers$influence
  data.frame(
    name = as.character(modifiers$name), probability = as.double(modifiers$probability),
    influence = as.double(influence$mean), lower = as.double(influence$lower), upper = as.double(influence$upper)
  )
}

predict.bindex_fit <- function(object, newdata, ..., horizon = NULL, level = 0.95) {
  refuse_further(...)
  if (missing(newdata)) refuse("Give the patients to predict for as `newdata`. It may be the trial's own data frame.")
  if (!isTRUE(all.equal(level, 0.95))) {
    refuse("`level` can only be 0.95. For another interval, take quantiles of bindex_draws(fit, newdata).")
  }
  if (!is.null(horizon)) require_own_horizon(object, horizon)
  in_java({
    predictions <- ask(object, host_type("PredictionColumns"), "predict", patients_table(object, newdata))
    for (note in rJava::.jcall(predictions, "[S", "notes")) message(note)
    columns <- sapply(rJava::.jcall(predictions, "[S", "names"), simplify = FALSE, function(name) {
      if (rJava::.jcall(predictions, "Z", "isText", name)) return(rJava::.jcall(predictions, "[S", "texts", name))
      with_na(rJava::.jcall(predictions, "[D", "numbers", name))
    })
    structure(columns, row.names = .row_names_info(newdata, 0L), class = "data.frame")
  })
}

refuse_further <- function(...) {
  if (...length() == 0) return()
  named <- Filter(nzchar, names(substitute(list(...))))
  refuse(
    "predict() takes no ", if (length(named) > 0) paste0("argument `", named[1], "`") else "third argument",
    " for a bindex fit. Its columns already have every scale and interval; see ?predict.bindex_fit."
  )
}

require_own_horizon <- function(fit, horizon) {
  results <- bindex_results(fit)
  if (is.null(results[["horizon"]])) refuse("`horizon` applies only to a survival outcome.")
  unit <- fit$units[[results$outcome]]
  if (inherits(horizon, "difftime") && !is.null(unit)) horizon <- as.double(horizon, units = unit)
  if (!isTRUE(all.equal(horizon, results$horizon))) {
    refuse("This fit gives risks by time ", results$horizon, ". For another `horizon`, give it to bindex_fit().")
  }
}

bindex_draws <- function(fit, newdata = NULL) {
  if (!requireNamespace("posterior", quietly = TRUE)) raise("The draws need the posterior package. Install it first.")
  in_java({
    names <- ask(fit, "[S", "parameterNames")
    values <- matrix(ask(fit, "[D", "draws"), length(names))
    if (!is.null(newdata)) {
      contrasts <- with_na(ask(fit, "[D", "contrasts", patients_table(fit, newdata)))
      values <- rbind(values, matrix(contrasts, ncol = ncol(values)))
      arms <- ask(fit, "[S", "comparedArms")
      blocks <- if (length(arms) == 1) "delta" else sprintf("delta[%s]", arms)
      names <- c(names, sprintf("%s[%d]", rep(blocks, each = nrow(newdata)), seq_len(nrow(newdata))))
    }
    kept <- ask(fit, "I", "drawsPerChain")
    posterior::as_draws_array(array(t(values), c(kept, ncol(values) / kept, length(names)), list(NULL, NULL, names)))
  })
}

as_draws.bindex_fit <- function(x, ...) bindex_draws(x, ...)

bindex_report <- function(fit, out) {
  ask(fit, "V", "writeReport", absolute(out))
  invisible(out)
}

plot.bindex_fit <- function(x, newdata = NULL, xlab = NULL, ylab = NULL, main = NULL, ylim = NULL, ...) {
  shown <- in_java({
    table <- if (is.null(newdata)) host_null("HostTable") else patients_table(x, newdata)
    from_json(ask(x, "S", "plotJson", table))
  })
  patients <- shown$patients
  or <- function(given, default) if (is.null(given)) default else given
  plot(patients$x, patients$mean,
    type = "n", xlab = or(xlab, shown$x_label), ylab = or(ylab, shown$y_label), main = or(main, shown$caveat),
    ylim = or(ylim, range(0, patients$lower, patients$upper)), ...
  )
  graphics::segments(patients$x, patients$lower, y1 = patients$upper, col = "grey80")
  graphics::abline(h = 0, lty = 2, col = "grey30")
  # Okabe and Ito's, which colour-blind readers can tell apart.
  colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")[seq_along(shown$series)]
  graphics::points(patients$x, patients$mean, pch = 20, col = colours[match(patients$series, shown$series)])
  rises <- patients$mean[1] < patients$mean[nrow(patients)]
  graphics::legend(if (rises) "topleft" else "topright",
    legend = c(shown$series, "95% interval"), col = c(colours, "grey80"), pch = c(rep(20, length(colours)), 124),
    bty = "n"
  )
  invisible(patients)
}

patients_table <- function(fit, newdata) host_table(in_units(newdata, fit$units))

with_na <- function(values) replace(values, is.nan(values), NA)
