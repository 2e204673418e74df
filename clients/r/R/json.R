# Arguments go to Java as JSON, and results come back as JSON. Both are done here so that only rJava is needed.

to_json <- function(value) {
  if (is.null(value)) return("null")
  if (is.matrix(value)) value <- asplit(value, 1)
  if (is.list(value)) return(json_container(value))
  if (!is.atomic(value)) refuse("An argument is a ", class(value)[1], ", not a value.")
  if (length(value) == 1 && is.null(names(value))) json_scalar(value) else json_container(as.list(value))
}

json_container <- function(values) {
  keys <- names(values)
  items <- vapply(values, to_json, "", USE.NAMES = FALSE)
  if (length(keys) == 0 || !all(nzchar(keys))) return(paste0("[", paste(items, collapse = ","), "]"))
  paste0("{", paste0(json_string(keys), ":", items, collapse = ","), "}")
}

json_scalar <- function(value) {
  if (is.logical(value) && !is.na(value)) return(tolower(value))
  if (is.numeric(value) && is.finite(value)) return(sprintf("%.17g", as.double(value)))
  json_string(as.character(value))
}

json_string <- function(text) paste0("\"", gsub("([\"\\\\])", "\\\\\\1", enc2utf8(text)), "\"")

# An object becomes a list, an array of objects a data frame, any other array a vector, and null NA.
from_json <- function(json) {
  flat <- rJava::.jnew(paste0(HOST_PACKAGE, "FlatJson"), json)
  kinds <- rJava::.jcall(flat, "[S", "kinds")
  keys <- rJava::.jcall(flat, "[S", "keys")
  strings <- rJava::.jcall(flat, "[S", "strings")
  numbers <- rJava::.jcall(flat, "[D", "numbers")
  children <- split(seq_along(kinds), factor(rJava::.jcall(flat, "[I", "parents"), seq_along(kinds)))
  node <- function(at) {
    inside <- children[[at]]
    switch(kinds[at],
      object = stats::setNames(lapply(inside, node), keys[inside]),
      array = simplified(lapply(inside, node)),
      string = strings[at],
      number = numbers[at],
      boolean = numbers[at] == 1,
      NA
    )
  }
  node(1)
}

simplified <- function(items) {
  is_scalar <- function(item) is.atomic(item) && length(item) == 1
  if (length(items) == 0) return(character())
  if (all(vapply(items, is_scalar, TRUE))) return(unlist(items))
  fields <- names(items[[1]])
  is_record <- function(item) !is.data.frame(item) && length(fields) > 0 && identical(names(item), fields)
  if (!all(vapply(items, is_record, TRUE))) return(items)
  columns <- lapply(fields, function(field) simplified(lapply(items, `[[`, field)))
  structure(columns, names = fields, row.names = seq_along(items), class = "data.frame")
}
