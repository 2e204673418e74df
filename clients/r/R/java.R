# Starts Java, and carries its errors, notes and progress into R.

# examples/r/bindex.R sets `home` and `released` here when it loads this code without installing it.
state <- new.env()

HOST_PACKAGE <- "dev/bindex/internal/host/"
# Of the launcher's options, those for the vector kernels and the compiler. The rest are the session's to choose.
ENGINE_OPTION <- "^(--add-modules|-XX:(Compile|Tier|Profile|FreqInline|Inline))"
POLL_MILLIS <- 50L

bindex_start <- function(jvm_options = character()) {
  if (!is.null(state$process)) {
    if (state$process != Sys.getpid()) refuse_fork()
    if (length(jvm_options) > 0) refuse_options()
    return(invisible())
  }
  found <- if (is.null(state$home)) own_installation() else installation_under(Sys.getenv("BINDEX_HOME", state$home))
  if (rJava::.jniInitialized && length(jvm_options) > 0) refuse_options()
  # rJava's own default, a 512 MB heap, is too small for a large trial. -Xrs leaves Ctrl-C to R.
  given <- setdiff(getOption("java.parameters"), "-Xmx512m")
  own <- c(grep(ENGINE_OPTION, readLines(found$options), value = TRUE), "-XX:MaxRAMPercentage=50", "-Xrs")
  rJava::.jinit(parameters = c(own, given, jvm_options))
  # If another package started Java, it may have been in a parent. A fork keeps one thread, and a working Java has many.
  if (length(list.files("/proc/self/task")) == 1) refuse_fork()
  version <- rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
  if (as.double(version) < 17) {
    stop("bindex needs Java 17 or later, and R has ", version, ". See 'R CMD javareconf'.", call. = FALSE)
  }
  rJava::.jaddClassPath(found$jars)
  state$host <- rJava::.jnew(paste0(HOST_PACKAGE, "Host"), "bindex_")
  state$process <- Sys.getpid()
  invisible()
}

refuse_options <- function() {
  raise(paste(
    "Java is already running, so its options cannot change. Begin a new session, and call bindex_start() before",
    "any other package that uses Java."
  ))
}

bindex_kernels <- function() {
  in_java(rJava::.jcall(state$host, "S", "kernels"))
}

refuse_fork <- function() {
  raise(paste(
    "Java was running when this process was forked, and cannot run in the copy. Use parallel::makeCluster(),",
    "whose workers are new processes. One fit already runs its chains in parallel."
  ))
}

# The package's jars are packed with xz, which halves them and keeps it within R's limit of 5 MB.
own_installation <- function() {
  java <- system.file("java", package = "bindex")
  if (!nzchar(java)) raise("This copy of bindex has no jars. Install the package that clients/build writes.")
  packed <- list.files(java, "\\.jar\\.xz$", full.names = TRUE)
  lib <- tempfile("bindex-jars", tempdir(check = TRUE))
  dir.create(lib)
  jars <- file.path(lib, sub("\\.xz$", "", basename(packed)))
  for (k in seq_along(jars)) writeBin(memDecompress(readBin(packed[k], "raw", file.size(packed[k])), "xz"), jars[k])
  list(jars = jars, options = file.path(java, "jvm.options"))
}

installation_under <- function(home) {
  lib <- file.path(home, "lib")
  rebuild <- file.path(home, "bin", "rebuild")
  if (file.exists(rebuild)) {
    lib <- file.path(home, "target", "launcher", "lib")
    if (.Platform$OS.type == "unix" && system2(rebuild) != 0) raise("bindex did not build.")
  }
  jars <- list.files(lib, "\\.jar$", full.names = TRUE)
  if (!any(startsWith(basename(jars), "bindex-"))) {
    raise(paste0("No bindex jar in ", lib, ". Set BINDEX_HOME to the unpacked archive or the checkout."))
  }
  list(jars = jars, options = file.path(home, "native-config", "jvm.options"))
}

# Runs code that calls Java, and turns Java's exceptions into R's errors.
in_java <- function(code) {
  bindex_start()
  checked <- function() {
    on.exit(rJava::.jcheck()) # .jcall() leaves the exception of a void method pending.
    code
  }
  tryCatch(checked(), Throwable = function(error) {
    explained <- rJava::.jcall(state$host, "[S", "explain", rJava::.jcast(error$jobj, "java/lang/Throwable"))
    raise(explained[2], if (explained[1] == "input") "bindex_bad_input")
  })
}

raise <- function(text, class = NULL) stop(errorCondition(text, class = c(class, "bindex_error")))

refuse <- function(...) raise(paste0(...), "bindex_bad_input")

# The JNI signature of one of the engine's classes for hosts.
host_type <- function(name) paste0("L", HOST_PACKAGE, name, ";")

host_null <- function(name) rJava::.jnull(paste0(HOST_PACKAGE, name))

# Starts a job, and waits for its result. Ctrl-C, or any other way out, stops it.
run_job <- function(method, ..., quiet) {
  style <- if (isTRUE(quiet)) "quiet" else if (getOption("bindex.bar", interactive())) "console" else "log"
  job <- rJava::.jcall(state$host, host_type("Job"), method, ..., style)
  on.exit(show_progress(rJava::.jcall(job, "S", "cancel")))
  repeat {
    ended <- rJava::.jcall(job, "Z", "waitFor", POLL_MILLIS)
    for (note in rJava::.jcall(job, "[S", "takeNotes")) message(note)
    show_progress(rJava::.jcall(job, "S", "takeProgress"))
    if (ended) break
    Sys.sleep(0.001) # R looks for Ctrl-C here.
  }
  rJava::.jcall(job, "Ljava/lang/Object;", "result")
}

show_progress <- function(text) if (nzchar(text)) message(text, appendLF = FALSE)

# Java does not follow setwd().
absolute <- function(path) {
  if (!is.character(path) || length(path) != 1 || is.na(path)) refuse("A path must be one string.")
  path <- path.expand(path)
  enc2utf8(if (grepl("^([/\\\\]|[A-Za-z]:)", path)) path else file.path(getwd(), path))
}
