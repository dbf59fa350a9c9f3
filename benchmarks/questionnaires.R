# Write further questionnaires as CSV files, in the folder that is given. Each file holds only items.
# It needs Debian's r-cran-psychtools, r-cran-psychotools, r-cran-multilevel and r-cran-qgraph.
folder <- commandArgs(trailingOnly = TRUE)[1]
keep <- function(name, items) write.csv(items, file.path(folder, paste0(name, ".csv")), row.names = FALSE, na = "")
keyed <- function(keys) unique(sub("^-", "", unlist(keys)))

suppressMessages(library(psychTools))
data(lq2002, package = "multilevel")
data(big5, package = "qgraph")
data(YouthGratitude, ConspiracistBeliefs2016, package = "psychotools")

keep("state-anxiety", sai[sai$time == 1, 4:23])
keep("trait-anxiety", tai[, 4:23])
keep("epi", epi[, keyed(epi.keys[c("E", "N")])])
keep("spi40", spi[, keyed(lapply(spi.keys[1:5], function(items) items[7:14]))])
keep("spi-facets-a", spi[, keyed(spi.keys[seq(6, 32, by = 4)])])
keep("spi-facets-b", spi[, keyed(spi.keys[seq(8, 32, by = 4)])])
keep("leadership", lq2002[, 3:21])
keep("gratitude", round(YouthGratitude[, 14:28]))
keep("neo60", big5[, 1:60])
keep("conspiracy", ConspiracistBeliefs2016$resp)
