# bindex from R, in-process through rJava. Load it with source(); docs/r-and-python.md is the manual.

# The folder two above this file, found while source() is reading it.
.bindex_home <- local({
  sourced <- unlist(lapply(sys.frames(), function(frame) frame$ofile))
  if (length(sourced) > 0) normalizePath(file.path(dirname(sourced[length(sourced)]), "..", ".."), mustWork = FALSE) else "."
})
.bindex_state <- new.env()

#' Starts Java with the vector kernels on. Call it yourself only to pass options, such as "-Xmx8g".
bindex_start <- function(jvm_options = character()) {
  if (isTRUE(.bindex_state$started)) {
    if (length(jvm_options) > 0) stop("Java is already running, so its options cannot change.", call. = FALSE)
    return(invisible())
  }
  home <- Sys.getenv("BINDEX_HOME", .bindex_home)
  lib <- file.path(home, "lib")
  rebuild <- file.path(home, "bin", "rebuild")
  if (file.exists(rebuild)) {
    lib <- file.path(home, "target", "launcher", "lib")
    if (.Platform$OS.type == "unix" && system2(rebuild) != 0) stop("bindex did not build.", call. = FALSE)
  }
  jars <- list.files(lib, "\\.jar$", full.names = TRUE)
  if (!any(startsWith(basename(jars), "bindex-"))) {
    stop("No bindex jar in ", lib, ". Set BINDEX_HOME to the unpacked archive or the checkout.", call. = FALSE)
  }
  loadNamespace("rJava")
  # rJava's own default, a 512 MB heap, is too small for a large trial.
  given <- setdiff(getOption("java.parameters"), "-Xmx512m")
  rJava::.jinit(parameters = c("--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=50", given, jvm_options))
  rJava::.jaddClassPath(jars)
  .bindex_state$started <- TRUE
  invisible()
}

#' The kernels in use: "vector" or "scalar".
bindex_kernels <- function() {
  .bindex_call(rJava::J("dev.bindex.Bindex")$backend()$kernels())
}

#' Fits a trial. Each argument is the flag of `bindex fit` with the same name, and NULL leaves its default.
bindex_fit <- function(data, outcome, treatment, index, main = NULL, family = NULL, method = NULL,
                       treated = NULL, control = NULL, event = NULL, exposure = NULL, propensity = NULL,
                       categorical = NULL, numeric = NULL, missing = NULL, reference = NULL,
                       higher_is_better = FALSE, threshold = NULL, basis = NULL, chains = NULL, warmup = NULL,
                       draws = NULL, thin = NULL, seed = NULL, threads = NULL, until_ess = NULL,
                       proposal_concentration = NULL, prior_direction = NULL, prior_concentration = NULL,
                       prior_from = NULL, prior_weight = 1, flexible = NULL, indices = NULL, prognostic_indices = NULL,
                       sparse = NULL, variance_by_arm = NULL, normal_scores = NULL,
                       not_missing = NULL, where = NULL, label = NULL) {
  if (!is.null(prior_from) && !is.null(prior_direction)) {
    stop("Give prior_from or prior_direction, not both.", call. = FALSE)
  }
  .bindex_call({
    table <- .bindex_table(data)
    columns <- rJava::J("dev.bindex.table.Columns")$of(outcome, treatment)
    categorical <- c(categorical, names(Filter(.bindex_is_coded, data)))
    lists <- list(index = index, main = main, categorical = categorical, numeric = numeric, missing = missing)
    columns <- .bindex_set(columns, c(lists, list(notMissing = not_missing)), .bindex_texts)
    labels <- list(treated = treated, control = control, event = event, exposure = exposure)
    columns <- .bindex_set(columns, labels, as.character)
    columns <- .bindex_set(columns, list(propensity = propensity), identity)
    columns <- .bindex_set(columns, list(like = prior_from), function(fit) fit$java$encoding())
    columns <- .bindex_set(columns, list(family = family), function(name) .bindex_constant("Family", name))
    for (name in names(reference)) columns <- columns$reference(name, as.character(reference[[name]]))
    for (name in names(where)) columns <- columns$where(name, as.character(where[[name]]))
    for (name in names(label)) columns <- columns$label(name, as.character(label[[name]]))
    encoded <- columns$encode(table)
    for (note in .bindex_messages(encoded$notes())) message(note)

    model <- rJava::J("dev.bindex.Bindex")$model(encoded$family())$higherIsBetter(as.logical(higher_is_better))
    model <- .bindex_set(model, list(method = method), function(name) .bindex_constant("Method", name))
    counts <- list(basis = basis, chains = chains, warmup = warmup, thin = thin, threads = threads,
                   indices = indices, prognosticIndices = prognostic_indices)
    model <- .bindex_set(model, counts, function(value) as.integer(.bindex_whole(value)))
    model <- .bindex_set(model, list(draws = draws, seed = seed), function(value) rJava::.jlong(.bindex_whole(value)))
    amounts <- list(threshold = threshold, untilEss = until_ess, proposalConcentration = proposal_concentration)
    model <- .bindex_set(model, amounts, as.double)
    model <- .bindex_set(model, list(flexible = flexible, sparse = sparse, varianceByArm = variance_by_arm), as.logical)
    model <- .bindex_set(model, list(normalScores = normal_scores), .bindex_list)
    if (!is.null(prior_from)) {
      model <- model$prior(prior_from$java$priorFor(encoded$trial(), as.double(prior_weight), model))
    } else if (!is.null(prior_direction)) {
      model <- model$prior(.bindex_direction_prior(encoded$encoding(), prior_direction, prior_concentration))
    }
    fit <- .bindex_wrap(model$fit(encoded))
    for (text in .bindex_messages(fit$java$summary()$warnings())) warning(text, call. = FALSE)
    fit
  })
}

#' Opens a fit's folder, whichever language wrote it.
bindex_load <- function(folder) {
  .bindex_call(.bindex_wrap(rJava::J("dev.bindex.Fit")$open(.bindex_path(folder))))
}

#' Writes a folder that the command line reads too. saveRDS() cannot keep a fit, which lives in Java.
bindex_save <- function(fit, folder, force = FALSE) {
  .bindex_call(fit$java$save(.bindex_path(folder), force))
  invisible(folder)
}

#' The draws as a draws_array of the posterior package. An unfinished fit is cut to its shortest chain.
bindex_draws <- function(fit) {
  .bindex_call({
    chains <- lapply(fit$java$chains(), function(chain) rJava::.jcall(fit$java, "[[D", "draws", chain, simplify = TRUE))
    kept <- seq_len(min(vapply(chains, nrow, 0L)))
    draws <- aperm(simplify2array(lapply(chains, function(chain) chain[kept, , drop = FALSE])), c(1, 3, 2))
    dimnames(draws) <- list(NULL, NULL, .bindex_strings(fit$java$parameterNames()))
    posterior::as_draws_array(draws)
  })
}

#' The columns of `bindex predict` for each row of newdata.
predict.bindex_fit <- function(object, newdata, ...) {
  .bindex_call({
    predictions <- object$java$predictor()$predict(.bindex_table(newdata))
    for (note in .bindex_messages(predictions$notes())) message(note)
    table <- predictions$toTable()
    columns <- sapply(.bindex_strings(table$names()), simplify = FALSE, function(name) {
      if (name %in% c("recommended", "note")) return(table$text(name))
      values <- table$numbers(name)
      replace(values, is.nan(values), NA)
    })
    data.frame(columns, row.names = attr(newdata, "row.names"), stringsAsFactors = FALSE)
  })
}

#' A data frame of the parameters, with their intervals and diagnostics.
summary.bindex_fit <- function(object, ...) {
  .bindex_call({
    rows <- lapply(.bindex_items(object$java$summary()$parameters()), function(parameter) {
      parameter <- rJava::.jcast(parameter, "dev/bindex/Parameter")
      estimate <- parameter$estimate()
      data.frame(
        name = parameter$name(), mean = estimate$mean(), sd = estimate$sd(), lower = estimate$lower(),
        upper = estimate$upper(), rhat = parameter$rhat(), ess_bulk = parameter$essBulk(), ess_tail = parameter$essTail()
      )
    })
    do.call(rbind, rows)
  })
}

#' A data frame of the checks of the model. Its attribute `effect_varies` says whether the data show a varying effect.
bindex_checks <- function(fit) {
  .bindex_call({
    summary <- fit$java$summary()
    checks <- lapply(.bindex_items(summary$checks()), rJava::.jcast, "dev/bindex/Check")
    result <- data.frame(
      name = vapply(checks, function(check) check$name(), ""),
      passed = vapply(checks, function(check) check$passed(), TRUE),
      message = vapply(checks, function(check) .bindex_word(check$message()), "")
    )
    structure(result, effect_varies = summary$effectVaries())
  })
}

#' A data frame of the covariates that may change the effect, for a sparse fit or one with several indices.
bindex_modifiers <- function(fit) {
  .bindex_call({
    modifiers <- lapply(.bindex_items(fit$java$summary()$effectModifiers()), rJava::.jcast, "dev/bindex/EffectModifier")
    data.frame(
      name = vapply(modifiers, function(each) each$name(), ""),
      probability = vapply(modifiers, function(each) each$probability(), 0),
      influence = vapply(modifiers, function(each) each$influence()$mean(), 0),
      lower = vapply(modifiers, function(each) each$influence()$lower(), 0),
      upper = vapply(modifiers, function(each) each$influence()$upper(), 0)
    )
  })
}

print.bindex_fit <- function(x, ...) {
  .bindex_call({
    summary <- x$java$summary()
    effect <- summary$averageEffect()
    event <- x$java$encoding()$event()
    cat(sprintf("bindex fit of %d patients: %s against %s", summary$patients(), summary$treated(), summary$control()))
    cat(if (event$isPresent()) sprintf("; the event is %s", event$get()), "\n", sep = "")
    cat(sprintf("Average effect %.3g (95%% interval %.3g to %.3g)\n", effect$mean(), effect$lower(), effect$upper()))
    writeLines(.bindex_messages(summary$warnings()))
  })
  invisible(x)
}

# Runs code that calls Java, and turns Java's exceptions into R's errors.
.bindex_call <- function(code) {
  bindex_start()
  tryCatch(code, Throwable = function(error) {
    bad_input <- inherits(error, "IllegalArgumentException")
    text <- rJava::.jcall(error$jobj, "S", if (bad_input) "getMessage" else "toString")
    stop(errorCondition(.bindex_word(text), class = c(if (bad_input) "bindex_bad_input", "bindex_error")))
  })
}

# Calls the setter of each name whose value is not NULL.
.bindex_set <- function(object, values, convert) {
  for (name in names(Filter(Negate(is.null), values))) object <- rJava::.jrcall(object, name, convert(values[[name]]))
  object
}

.bindex_table <- function(data) {
  if (!is.data.frame(data)) stop("The data must be a data frame.", call. = FALSE)
  table <- rJava::J("dev.bindex.table.Table")$builder()
  for (j in seq_along(data)) {
    column <- data[[j]]
    name <- enc2utf8(names(data)[j])
    if (NCOL(column) > 1 || is.list(column) && !inherits(column, "POSIXlt")) next
    if (is.numeric(column)) table$numbers(name, rJava::.jarray(as.double(column))) else table$text(name, .bindex_texts(column))
  }
  table$build()
}

# A factor of numbers. Other factors go as text, so that a stray "<5" among measurements is still caught.
.bindex_is_coded <- function(column) is.factor(column) && !anyNA(suppressWarnings(as.double(levels(column))))

.bindex_direction_prior <- function(encoding, direction, concentration) {
  prior <- rJava::J("dev.bindex.model.Prior")
  coefficients <- rJava::.jnew("java.util.LinkedHashMap")
  for (name in names(direction)) {
    coefficients$put(encoding$covariate(name)$name(), rJava::.jnew("java.lang.Double", as.double(direction[[name]])))
  }
  prior$defaults()$withDirection(coefficients, as.double(c(concentration, prior$DEFAULT_CONCENTRATION)[1]))
}

.bindex_constant <- function(kind, name) {
  choices <- list(Family = c("binomial", "gaussian", "poisson"), Method = c("exact", "paper"))[[kind]]
  rJava::J(paste0("dev.bindex.model.", kind))$valueOf(toupper(match.arg(name, choices)))
}

.bindex_whole <- function(value) {
  if (!is.numeric(value) || length(value) != 1 || !isTRUE(value == round(value))) {
    stop(deparse(value), " is not a whole number.", call. = FALSE)
  }
  value
}

# Java does not follow setwd().
.bindex_path <- function(folder) {
  path <- path.expand(folder)
  if (!grepl("^([/\\\\]|[A-Za-z]:)", path)) path <- file.path(getwd(), path)
  rJava::.jnew("java.io.File", path)$toPath()
}

.bindex_texts <- function(values) rJava::.jarray(enc2utf8(as.character(values)))

.bindex_list <- function(values) {
  list <- rJava::.jnew("java.util.ArrayList")
  for (value in enc2utf8(as.character(values))) list$add(value)
  list
}

# By .jcall, because reflection cannot reach into the JDK's own list classes.
.bindex_items <- function(list) rJava::.jcall(rJava::.jcast(list, "java/util/List"), "[Ljava/lang/Object;", "toArray")

.bindex_strings <- function(list) vapply(.bindex_items(list), rJava::.jstrVal, "")

# Turns the Java methods that a message names into this file's arguments.
.bindex_word <- function(text) {
  wording <- rJava::.jnew("dev.bindex.internal.message.ArgumentWording")
  rJava::.jcall(wording, "S", "apply", paste(text, collapse = ""))
}

.bindex_messages <- function(list) vapply(.bindex_strings(list), .bindex_word, "", USE.NAMES = FALSE)

.bindex_wrap <- function(java) structure(list(java = java), class = "bindex_fit")
