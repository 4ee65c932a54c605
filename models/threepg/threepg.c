/* 3-PG (Landsberg and Waring 1997): the entry points, the site and thinning. growth.c has a month's equations. */
#include "threepg.h"

GYST_REMARKS

/* Past this, in m, a height that is a plain power of diameter gets a warning. */
#define TALLEST_BY_A_POWER 40

/* Checks the site and the scenario, and shows the default of each blank cell. */
static int complete_site(gyst_call *call, Stand *s) {
  GYST_TRY(check(call, s->warming = gyst_or(s->warming, 0), -10, 10, BAD_WARMING));
  GYST_TRY(check(call, s->rain_percent = gyst_or(s->rain_percent, 100), 10, 300, BAD_RAIN_PERCENT));
  GYST_TRY(check(call, s->co2 = gyst_or(s->co2, 350), 200, 1000, BAD_CO2));
  GYST_TRY(check(call, s->fertility = gyst_or(s->fertility, 0.5), 0, 1, BAD_FERTILITY));
  GYST_TRY(check(call, s->soil = round(gyst_or(s->soil, 2)), 1, 4, BAD_SOIL));
  GYST_TRY(check(call, s->soil_capacity = gyst_or(s->soil_capacity, 200), 20, 1000, BAD_SOIL_CAPACITY));
  /* Blank soil water stays blank until the first year is grown, so that it is full at whatever capacity is set. */
  GYST_TRY(check(call, gyst_or(s->soil_water, 0), 0, 1000, BAD_SOIL_WATER));
  if (s->soil_water > s->soil_capacity) s->soil_water = s->soil_capacity;
  return OK;
}

static int check_stand(gyst_call *call, Stand *s) {
  GYST_TRY(check(call, s->age = gyst_or(s->age, 0), 0, OLDEST, BAD_AGE));
  if (s->age == 0 && carries_masses(s) && !gyst_is_blank(s->gpp)) return GROWN_AT_AGE_0;
  GYST_TRY(check(call, s->trees, FEWEST_TREES, MOST_TREES, BAD_TREES));
  GYST_TRY(check(call, gyst_or(s->mortality, 0), 0, 20, BAD_MORTALITY));
  return check(call, gyst_or(s->total_removed, 0), 0, 100000, BAD_TOTAL_REMOVED);
}

static double volume_now(const Species *p, const Stand *s) {
  const Structure now = structure_of(p, s, s->age);
  return volume_of(p, s, &now);
}

/* Makes a waiting thinning, reports it, and clears it. */
static int thin(gyst_call *call, const Species *p, Stand *s) {
  const double thin_to = s->thin_to, ratio = gyst_or(s->thin_mass_ratio, 1);
  GYST_TRY(check(call, gyst_or(thin_to, MOST_TREES), FEWEST_TREES, MOST_TREES, BAD_THIN_TO));
  GYST_TRY(check(call, ratio, 0.3, 1.5, BAD_THIN_MASS_RATIO));
  if (gyst_is_blank(thin_to) && ratio != 1) gyst_remark_number(call, RATIO_WITHOUT_THINNING, 0, ratio);
  s->thin_to = s->thin_mass_ratio = s->removed_trees = s->removed_volume = s->removed_stem_mass = GYST_BLANK;
  if (!(thin_to < s->trees)) return OK;

  const double q = (s->trees - thin_to) / s->trees, left = 1 - q * ratio, volume_before = volume_now(p, s);
  if (left < 1e-9) return gyst_remark_number(call, BAD_THIN_MASS_RATIO, 0, ratio);
  s->removed_trees = s->trees - thin_to;
  s->removed_stem_mass = s->stem_mass * (1 - left);
  s->trees = thin_to;
  s->stem_mass *= left;
  s->foliage_mass *= left;
  s->root_mass *= left;
  carry_masses(s);
  s->removed_volume = gyst_as_written(fmax(0, volume_before - volume_now(p, s)), 1e4);
  s->total_removed = gyst_or(s->total_removed, 0) + s->removed_volume;
  return OK;
}

static void warn_of_start(gyst_call *call, const Species *p, const Stand *s) {
  if (self_thinning_ratio(p, s) > 1.01) gyst_remark(call, ABOVE_THE_LIMIT, 0, "");
  if (s->mortality > 0 && s->mortality < 0.1) gyst_remark_number(call, MORTALITY_LIKE_A_FRACTION, 0, s->mortality);
  /* The sets with the second height equation are the Swiss ones. */
  if (s->age == 0 && p->heightForm == 2) gyst_remark(call, NOT_FOR_SEEDLINGS, 0, p->name);
}

static void write_stand(gyst_call *call, const Species *p, Stand *s, const Measured *measured) {
  const Structure now = structure_of(p, s, s->age);
  /* The row still holds the last step's height, so a projection is warned once. */
  if (p->heightForm == 1 && now.H > TALLEST_BY_A_POWER && !(s->height > TALLEST_BY_A_POWER && s->predicted_qmd > 0))
    gyst_remark(call, HEIGHT_RUNS_AWAY, 0, p->name);
  s->species = p->name;
  s->qmd = now.D;
  s->basal_area = now.B;
  s->height = now.H;
  s->lai = now.lai;
  s->volume = volume_of(p, s, &now);
  s->mai = s->age > 0 ? (s->volume + gyst_or(s->total_removed, 0)) / s->age : GYST_BLANK;
  record_predictions(s, measured);
  Stand_write(call, s);
}

static int advance(gyst_call *call, int growing) {
  Stand s = Stand_read(call);
  Species species;
  Climate climate;
  Measured measured;
  if (!load_species(s.species, &species)) return gyst_remark(call, BAD_SPECIES, 0, s.species);
  GYST_TRY(complete_site(call, &s));
  GYST_TRY(read_climate(call, &s, &species, &climate));
  GYST_TRY(check_stand(call, &s));
  GYST_TRY(complete_masses(call, &species, &s, &measured));
  GYST_TRY(thin(call, &species, &s));
  warn_of_start(call, &species, &s);
  if (growing) {
    if (s.age + 1 > OLDEST) return TOO_OLD;
    GYST_TRY(grow_a_year(&species, &climate, &s));
    carry_masses(&s);
  }
  write_stand(call, &species, &s, &measured);
  return OK;
}

GYST_ENTRY(stand_ini) { return advance(call, 0); }
GYST_ENTRY(stand_grow) { return advance(call, 1); }
