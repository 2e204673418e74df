# Turns a data frame into the engine's table.

host_table <- function(data) {
  require_frame(data)
  table <- rJava::.jnew(paste0(HOST_PACKAGE, "HostTable"))
  if (isTRUE(state$released)) rJava::.jcall(table, "V", "readAsReleased")
  for (j in seq_along(data)) {
    column <- data[[j]]
    if (NCOL(column) > 1 || is.list(column) && !inherits(column, "POSIXlt")) next
    name <- enc2utf8(names(data)[j])
    add_column(table, name, column)
    label <- attr(column, "label", exact = TRUE)
    if (is_string(label)) rJava::.jcall(table, "V", "variableLabel", name, enc2utf8(label))
  }
  table
}

add_column <- function(table, name, column) {
  add <- function(method, ...) rJava::.jcall(table, "V", method, name, ...)
  labels <- NULL
  if (inherits(column, c("haven_labelled", "labelled")) && !is.factor(column)) {
    labels <- attr(column, "labels", exact = TRUE)
    column <- without_declared_missing(column)
    if (is.numeric(column)) return(add("labelled", doubles(column), doubles(labels), texts(names(labels))))
    position <- match(column, labels, incomparables = NA)
    if (!all(is.na(position))) column[!is.na(position)] <- names(labels)[position[!is.na(position)]]
  }
  if (is.factor(column)) {
    known <- levels(column)[!is.na(levels(column))]
    add("factor", positions(as.character(column), known, is.na(column)), texts(known), is.ordered(column))
  } else if (inherits(column, "difftime")) {
    add("durations", doubles(column), units(column))
  } else if (is.numeric(column)) {
    add("numbers", doubles(replace(as.double(column), is.na(column), NA)))
  } else {
    cells <- as.character(column)
    known <- unique(cells[!is.na(cells)])
    add("labelledText", positions(cells, known, is.na(column)), texts(known), texts(labels), texts(names(labels)))
  }
}

# The plain values of a labelled column. SPSS's missing codes are read here, since is.na() knows them only with haven.
without_declared_missing <- function(column) {
  range <- attr(column, "na_range", exact = TRUE)
  absent <- is.na(column)
  codes <- attr(column, "na_values", exact = TRUE)
  values <- if (inherits(column, c("Date", "POSIXt", "difftime"))) column else as.vector(unclass(column))
  absent <- absent | values %in% codes
  if (length(range) == 2) absent <- absent | (values >= range[1] & values <= range[2])
  replace(values, absent, NA)
}

# The data with a Surv outcome as two plain columns, and the arguments that name them.
with_survival_columns <- function(data, arguments, names) {
  outcome <- arguments$outcome
  if (is_string(outcome) && inherits(data[[outcome]], "Surv")) {
    names <- outcome
    outcome <- data[[outcome]]
  }
  if (!inherits(outcome, "Surv")) return(list(data = data, arguments = arguments))
  check_survival(outcome, data, arguments)
  states <- attr(outcome, "states")
  time <- if (is.null(names)) unused_name("time", data) else names
  status <- unused_name("status", data)
  columns <- unclass(outcome)
  data[[time]] <- columns[, ncol(columns) - 1]
  data[[status]] <- columns[, "status"]
  arguments[c("outcome", "status")] <- list(time, status)
  if (is.null(states)) {
    arguments$event <- 1
  } else {
    data[[status]] <- c("(censored)", states)[data[[status]] + 1]
    arguments <- with_states(arguments, unique(stats::na.omit(data[[status]])), states)
  }
  if (ncol(columns) == 3) {
    if (!is.null(arguments$entry)) refuse("This Surv outcome already has each row's entry, so leave out `entry`.")
    arguments$entry <- unused_name("entry", data)
    data[[arguments$entry]] <- columns[, "start"]
  }
  list(data = data, arguments = arguments)
}

check_survival <- function(outcome, data, arguments) {
  if (!attr(outcome, "type") %in% c("right", "counting", "mright", "mcounting")) {
    refuse("A Surv outcome must be right-censored, as Surv(time, event) and Surv(start, stop, event) are.")
  }
  if (nrow(outcome) != nrow(data)) refuse("The outcome has ", nrow(outcome), " rows, and the data ", nrow(data), ".")
  if (!is.null(arguments$status) || (is.null(attr(outcome, "states")) && !is.null(arguments$event))) {
    refuse("A Surv outcome already says which times are events, so leave out `status` and `event`.")
  }
}

# In a Surv outcome of several states, those that are not the event compete with it.
with_states <- function(arguments, present, states) {
  if (is.null(arguments$event) && length(states) == 1) arguments$event <- states
  if (is.null(arguments$event)) refuse("Name which of ", toString(states), " is the event with `event`.")
  arguments$censored <- c(arguments$censored, intersect("(censored)", present))
  arguments$competing <- union(arguments$competing, setdiff(present, c(arguments$event, arguments$censored)))
  arguments
}

unused_name <- function(wanted, data) utils::tail(make.unique(c(tolower(names(data)), wanted)), 1)

duration_units <- function(data) lapply(Filter(function(column) inherits(column, "difftime"), as.list(data)), units)

# R picks a difftime's units by its size, so new patients' may differ from the trial's.
in_units <- function(data, wanted) {
  require_frame(data)
  for (name in intersect(names(wanted), names(duration_units(data)))) units(data[[name]]) <- wanted[[name]]
  data
}

require_frame <- function(data) if (!is.data.frame(data)) refuse("The data must be a data frame.")

is_string <- function(value) is.character(value) && length(value) == 1 && !is.na(value)

doubles <- function(values) rJava::.jarray(as.double(values))

texts <- function(values) rJava::.jarray(enc2utf8(as.character(values)))

positions <- function(cells, known, absent) rJava::.jarray(replace(match(cells, known, nomatch = 0L), absent, 0L) - 1L)
