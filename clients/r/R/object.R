# The fit as an R object, and the ways to keep, open and join one.

# R gives no notice of saveRDS(), so the bytes that outlive Java are made now.
new_fit <- function(handle, units = list()) {
  force(handle) # An error in making the fit must not pass for one in copying it.
  bytes <- tryCatch(in_java(rJava::.jcall(handle, "[B", "toBytes")), bindex_error = function(error) {
    warning("This fit will not survive saveRDS(). ", conditionMessage(error), call. = FALSE)
    NULL
  })
  # With the package as its parent, reading the fit back loads the package's methods.
  live <- new.env(parent = topenv())
  live$handle <- handle
  structure(list(bytes = bytes, units = units, live = live), class = "bindex_fit")
}

handle_of <- function(fit) {
  if (!inherits(fit, "bindex_fit")) refuse("A fit from bindex_fit() or bindex_load() is needed here.")
  live <- fit$live
  if (rJava::is.jnull(live$handle)) {
    if (is.null(fit$bytes)) raise("This fit did not survive its session. Load it from a folder, or fit it again.")
    live$handle <- rJava::.jcall(state$host, host_type("HostFit"), "fromBytes", rJava::.jarray(fit$bytes))
  }
  live$handle
}

ask <- function(fit, returns, method, ...) in_java(rJava::.jcall(handle_of(fit), returns, method, ...))

`$.bindex_fit` <- function(x, name) x[[name]]

`[[.bindex_fit` <- function(x, i, ...) if (identical(i, "java")) ask(x, "Ldev/bindex/Fit;", "fit") else .subset2(x, i)

bindex_load <- function(folder) {
  in_java(new_fit(rJava::.jcall(state$host, host_type("HostFit"), "open", absolute(folder))))
}

bindex_save <- function(fit, folder, force = FALSE) {
  ask(fit, "V", "save", absolute(folder), isTRUE(force))
  invisible(folder)
}

bindex_merge <- function(fits) {
  if (length(fits) == 0 || !all(vapply(fits, inherits, TRUE, "bindex_fit"))) refuse("`fits` must be a list of fits.")
  in_java({
    parts <- rJava::.jarray(lapply(fits, `[[`, "java"), "dev/bindex/Fit")
    new_fit(rJava::.jcall(state$host, host_type("HostFit"), "merge", parts), fits[[1]]$units)
  })
}
