# Fits a simulated trial, and scores two new patients. Run it from the project's folder.
source("examples/r/bindex.R")

trial <- read.csv("examples/simulated_trial.csv", encoding = "UTF-8")
fit <- bindex_fit(trial, outcome = "relapse", treatment = "arm", index = c("age", "crp", "sex"), seed = 1)
print(fit)

patients <- data.frame(age = c(45, 75), crp = c(6, 18.5), sex = c("F", "M"))
print(predict(fit, patients)[c("odds_ratio", "tbi", "recommended")])
print(posterior::summarise_draws(posterior::subset_draws(bindex_draws(fit), "beta")))
