# Writes the first patients of the example trial as trial.csv, and with haven in each format that it can write.
# Run it in this folder: Rscript make.R && python3 make.py
library(haven)
invisible(Sys.setlocale("LC_CTYPE", "C.UTF-8"))

trial <- head(read.csv("../../../../examples/simulated_trial.csv", encoding = "UTF-8"), 40)
rows <- seq_len(nrow(trial))
trial$score <- log(trial$crp / 12) / 3 # Uses every bit of a double, with both signs.
trial$entry <- as.Date("2021-03-01") + rows - 1
trial$seen <- as.POSIXct("2021-03-01 14:30:00", tz = "UTC") + 3600 * (rows - 1)
trial$remark <- ifelse(rows %% 13 == 1, paste0(strrep("é", 90), rows), ifelse(rows %% 13 == 2, "", "none"))
trial$crp[c(3, 7, 11)] <- NA # The first is plainly missing, and the others are marked in each format's own way.
trial$sex[9] <- NA

csv <- transform(trial, score = sprintf("%.17g", score), seen = format(seen, "%Y-%m-%dT%H:%M"))
write.csv(csv, "trial.csv", row.names = FALSE, quote = FALSE, na = "", fileEncoding = "UTF-8")

describe <- function(data) {
  attr(data$age, "label") <- "Age at entry (years)"
  attr(data$crp, "label") <- "C-reactive protein, measured at screening (mg/L)"
  attr(data$relapse, "label") <- "Relapse by week 12"
  data
}
code <- function(x, labels, ...) labelled_spss(as.double(labels[x]), labels, ...)

sas <- trial
sas$crp[c(7, 11)] <- tagged_na(c("A", "Z"))
sas$sex[9] <- ""
write_xpt(describe(sas), "trial-5.xpt", version = 5, name = "TRIAL")
write_xpt(describe(sas), "trial-8.xpt", version = 8, name = "TRIAL")
write_sas(describe(sas), "trial.sas7bdat")

# The codes run against the labels' alphabetical order, so a reader that ignores the labels gets another trial.
stata <- trial
stata$crp[c(7, 11)] <- tagged_na(c("a", "z"))
stata$sex <- labelled(c(M = 1L, F = 2L)[trial$sex], c(M = 1L, F = 2L))
stata$arm <- labelled(c(placebo = 2L, drug = 1L)[trial$arm], c(drug = 1L, placebo = 2L))
stata$relapse <- labelled(c(yes = 1L, no = 2L)[trial$relapse], c(yes = 1L, no = 2L))
releases <- c("113" = 8, "114" = 10, "115" = 12, "117" = 13, "118" = 14, "119" = 15)
for (format in names(releases)) {
  write_dta(describe(stata), sprintf("trial-%s.dta", format), version = releases[[format]])
}

spss <- trial
spss$crp <- labelled_spss(replace(trial$crp, c(7, 11), c(-9, 999)), c(refused = -9), na_values = -9, na_range = c(900, Inf))
spss$sex <- labelled_spss(c(M = "m", F = "f", U = "u")[replace(trial$sex, 9, "U")], c(M = "m", F = "f"), na_values = "u")
spss$arm <- code(trial$arm, c(drug = 1, placebo = 2))
spss$relapse <- code(trial$relapse, c(yes = 1, no = 2))
for (compress in c("none", "byte")) {
  write_sav(describe(spss), sprintf("trial-%s.sav", compress), compress = compress)
}
write_sav(describe(spss), "trial.zsav", compress = "zsav")

# Long names, and texts too long for one field.
long <- data.frame(
  a_name_longer_than_eight = c(1, 2, 3),
  text = c(paste0("x", strrep("é", 1200), "y"), "", "short"),
  centre = labelled_spss(c("university hospital", "unknown", "district hospital"),
                         c(University = "university hospital"), na_values = "unknown"),
  after = c(4, 5, 6)
)
write_sav(long, "long.sav")
write_dta(transform(long, centre = NULL), "long.dta", version = 14)
write_xpt(transform(long, centre = NULL), "long.xpt", version = 8, name = "LONG")

# R's foreign writes Stata 6 and 7. Their code for a text of 128 bytes is the one that later formats give to a double.
old <- data.frame(
  whole = c(1L, NA, 2147483630L), flag = c(TRUE, NA, FALSE), real = c(0.1, NA, -3e10),
  arm = factor(c("placebo", NA, "drug"), c("placebo", "drug")), text = c(strrep("é", 64), "none", "short")
)
for (version in 6:8) suppressWarnings(foreign::write.dta(old, sprintf("old-%d.dta", c(108, 110, 111)[version - 5]), version))
# Stata 7/SE's format is laid out as Stata 8's.
bytes <- readBin("old-111.dta", "raw", 1e4)
writeBin(replace(bytes, 1, as.raw(111)), "old-111.dta")
