# Writes the SAS, SPSS and Stata fixtures with R's haven and foreign. All data are synthetic.
library(haven)

d <- data.frame(arm = c("a", "a", "a", "b", "b", "b"), lead = c(0.1, 2.5, NA, 2.5, 7, 12))
write_xpt(d, "v5.xpt", version = 5, name = "LEAD")
write_xpt(d, "v8.xpt", version = 8, name = "LEAD")
write_sas(d, "lead.sas7bdat")

survey <- data.frame(
  site = c("Zürich", "Zürich", "Åre", "Åre", "Åre", "Zürich", "Åre", "Åre"),
  tiny = c(1e-20, 2e-20, 3e-20, 0, -1e-20, 1e-15, NA, 5),
  day = as.Date("2026-03-01") + c(0, 0, 0, 0, 1, 1, 1, 1),
  moment = as.POSIXct("2026-03-01 08:30:00", tz = "UTC") + 3600 * c(0, 0, 0, 0, 6, 6, 6, 6),
  remark = paste0(strrep("x", 600), c("a", "a", "a", "a", "b", "b", "b", "b")))
write_sas(survey, "survey.sas7bdat")

sex <- c(1, 1, 1, 2, 2, 2, 2, 9)
pain <- c(1, 2, 10, 2, 10, 10, 99, 1)
sexes <- c(Male = 1, Female = 2, Unknown = 9)
pains <- c(none = 1, mild = 2, bad = 10, Refused = 99)
survey$bands <- factor(c("<5", "5-9", "10+", "5-9", "10+", "10+", "<5", "<5"), levels = c("10+", "5-9", "<5")[c(1, 3, 2)])
survey$age <- labelled(c(1, 1, 2, 2, 3, 3, 3, 1), c("0-14" = 1, "15-24" = 2, "25+" = 3))
survey$answered <- labelled(pain, pains)

spss <- survey
spss$sex <- labelled_spss(sex, sexes, na_values = 9)
spss$pain <- labelled_spss(pain, pains, na_range = c(90, 99))
spss$ward <- labelled_spss(c("n", "n", "n", "s", "s", "s", "s", "?"), c(Upper = "n", Lower = "s"), na_values = "?")
spss$lod <- labelled(c(999, 999, 1, 1, 2, 2, 2, 2), c("<LOD" = 999))
spss$limit <- labelled(c(999, 999, 6, 6, 7, 7, 7, 7), c("<5" = 999))
spss$days <- labelled(c(88, 88, 1, 1, 2, 2, 2, 2), c(None = 88))
spss$kids <- factor(c(0, 0, 1, 1, 1, 2, 2, 2))
spss$words <- factor(c("low", "low", "high", "medium", "high", "high", "low", "low"))
spss$spans <- factor(rep(c("1-4 years", "6-11 months"), 4))
spss$later <- labelled(c(0, 1, 2, 1, 2, 2, 0, 0), c(none = 0, mild = 1, bad = 2))
write_sav(spss, "survey.sav", compress = "byte")
write_sav(spss, "plain.sav", compress = "none")
write_sav(spss, "survey.zsav", compress = "zsav")

stata <- survey
stata$sex <- labelled(replace(sex, 8, tagged_na("a")), c(Male = 1, Female = 2, Unknown = tagged_na("a")))
stata$pain <- labelled(replace(pain, 7, tagged_na("r")), c(none = 1, mild = 2, bad = 10, Refused = tagged_na("r")))
write_dta(stata, "stata14.dta", version = 14, strl_threshold = 100)
write_dta(stata, "stata15.dta", version = 15)
stata$remark <- NULL
write_dta(stata, "stata13.dta", version = 13)
write_dta(stata, "stata10.dta", version = 10)
foreign::write.dta(data.frame(sex = as_factor(zap_missing(spss$sex)), pain = droplevels(as_factor(zap_missing(spss$pain)))), "stata7.dta")

saveRDS(d, "lead.rds")
save(d, file = "lead.RData")

titled <- data.frame(g = c("a", "a", "b", "b"), v = c(1, 2, 3, 4))
attr(titled$g, "label") <- "Région"
attr(titled$v, "label") <- "Blood lead"
write_sav(titled, "titled.sav")
write_dta(titled, "titled.dta")
write_sas(titled, "titled.sas7bdat")
