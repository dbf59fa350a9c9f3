# Fit each number of factors with psych, by maximum likelihood on pairwise correlations.
# Usage: Rscript real_size.R FILE FIRST_K LAST_K
# Prints the processor seconds with psych's defaults, and then without rotation.
# Loading R and the data is not timed.
arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[1])
ks <- max(1, as.integer(arguments[2])):as.integer(arguments[3])
suppressMessages(library(psych))

fit_all <- function(table, ks, ...) {
  correlations <- cor(table, use = "pairwise")
  for (k in ks) suppressMessages(suppressWarnings(fa(correlations, k, n.obs = nrow(table), fm = "ml", ...)))
}
seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self")])

# One small fit first, so that R's loading and compiling of functions is not charged to psych.
fit_all(table[1:12], 1:2)
cat(seconds(fit_all(table, ks)), seconds(fit_all(table, ks, rotate = "none")), "\n")
