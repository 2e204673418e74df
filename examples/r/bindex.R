# Loads the package in clients/r without installing it. Use source(); docs/r-and-python.md is the manual.
local({
  target <- parent.env(environment())
  # The folder two above this file, found while source() is reading it.
  sourced <- unlist(lapply(sys.frames(), function(frame) frame$ofile))
  above <- file.path(dirname(c(".", sourced)[length(sourced) + 1]), "..", "..")
  beside <- if (length(sourced) > 0) normalizePath(above, mustWork = FALSE) else "."
  clients <- function() file.path(Sys.getenv("BINDEX_HOME", beside), "clients")

  load_code <- function() {
    files <- list.files(file.path(clients(), "r", "R"), full.names = TRUE)
    if (length(files) == 0) {
      stop("There is no ", clients(), ". Set BINDEX_HOME to the unpacked archive or the checkout.", call. = FALSE)
    }
    code <- new.env(parent = asNamespace("stats"))
    for (file in files) sys.source(file, code)
    code$state$home <- beside
    code$state$released <- TRUE

    declared <- parseNamespaceFile("r", clients())
    methods <- paste(declared$S3methods[, 1], declared$S3methods[, 2], sep = ".")
    list2env(mget(c(declared$exports, methods), code), target)
    for (k in which(is.na(declared$S3methods[, 4]))) {
      registerS3method(declared$S3methods[k, 1], declared$S3methods[k, 2], code[[methods[k]]], code)
    }
    for_posterior <- function(...) {
      registerS3method("as_draws", "bindex_fit", code$as_draws.bindex_fit, asNamespace("posterior"))
    }
    if (isNamespaceLoaded("posterior")) for_posterior() else setHook(packageEvent("posterior", "onLoad"), for_posterior)
    code
  }

  if (dir.exists(file.path(clients(), "r", "R"))) {
    load_code()
  } else {
    # A copy of this file may be sourced before BINDEX_HOME is set.
    lapply(c("bindex_start", "bindex_kernels", "bindex_fit", "bindex_load"), function(name) {
      target[[name]] <- function(...) load_code()[[name]](...)
    })
  }
  invisible()
})
