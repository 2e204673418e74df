#!/usr/bin/env Rscript
# Draws docs/cost-against-n.svg from perf-results/scaling.csv. Run it from the project's root.
cost <- subset(read.csv("perf-results/scaling.csv"), chains == 1 & threads == 1)
colours <- c(exact = "#1f5fa8", paper = "#b8560f")
svg("docs/cost-against-n.svg", width = 7, height = 4)
par(mar = c(4, 5.5, 1, 2.5), las = 1)
plot(microseconds_a_sweep / 1000 ~ n, cost, log = "xy", type = "n", axes = FALSE, xlab = "patients", ylab = "")
title(ylab = "milliseconds a sweep, one thread", line = 4)
axis(1, unique(cost$n), format(unique(cost$n), big.mark = ",", scientific = FALSE, trim = TRUE))
axis(2, 10^(-2:2), c("0.01", "0.1", "1", "10", "100"))
each <- with(subset(cost, method == "exact" & n == 20000), microseconds_a_sweep / 1000 / n)
lines(range(cost$n), each * range(cost$n), lty = 3, col = "grey40")
for (name in names(colours)) {
  lines(microseconds_a_sweep / 1000 ~ n, subset(cost, method == name), type = "o", pch = 19, col = colours[name])
}
legend("topleft", c(names(colours), "proportional to n"), col = c(colours, "grey40"), lty = c(1, 1, 3), bty = "n")
invisible(dev.off())
