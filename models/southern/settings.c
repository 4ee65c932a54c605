/* The checks and defaults of a plot's own values. thinning.c has those of a thinning. */
#include "southern.h"

#define CHECK(name, low, high, code) \
  if (outside(plot->settings.name, low, high)) return REMARK_NUMBER(plot, code, name)

/* Fills in a default, so that the output shows what was assumed. */
#define SETTLE(name, otherwise, low, high, code)                 \
  plot->settings.name = gyst_or(plot->settings.name, otherwise); \
  CHECK(name, low, high, code)

/* A plot with no site is white oak's 70, as in FVS. An index that is typed over that 70 later may not be meant for
 * white oak, so the assumption is noted until then. */
static void assume_site(Plot *plot) {
  Row *s = &plot->settings;
  const int no_site = !*s->site_species && gyst_is_blank(s->site_index);
  if (no_site) s->site_species = "WO";
  else if (!was_noted(plot, ASSUMED_SITE_SPECIES, "WO") || strcmp(s->site_species, "WO") != 0) return;
  if (gyst_or(s->site_index, 70) == 70) note(plot, ASSUMED_SITE_SPECIES, "WO");
  else REMARK_NUMBER(plot, ASSUMED_SITE_SPECIES, site_index);
}

/* As in FVS, an index with no species is every species' index. */
static int read_site_index(Plot *plot) {
  Row *s = &plot->settings;
  assume_site(plot);
  const int for_all = !*s->site_species || gyst_same(s->site_species, "all");
  const int species = for_all ? -1 : find_species(s->site_species);
  if (!for_all && species < 0) return REMARK_TEXT(plot, BAD_SITE_SPECIES, site_species);
  SETTLE(site_index, 70, 10, 200, BAD_SITE_INDEX);
  if (for_all) {
    EACH_SPECIES(present, plot) plot->site_index[present] = s->site_index;
    return OK;
  }
  s->site_species = SPECIES[species].code;
  const SiteRange *range = &SITE_RANGE[species];
  if (range->group_as_site == 0) {
    warn_once(plot, NOT_A_SITE_SPECIES, plot->given_in.site_species, s->site_species);
    convert_site_index(plot, WO, 70);
    plot->site_index[species] = s->site_index;
    return OK;
  }
  if (outside(s->site_index, range->min, range->max))
    warn_once_of_number(plot, SITE_INDEX_HELD, plot->given_in.site_index, s->site_index);
  convert_site_index(plot, species, s->site_index);
  return OK;
}

static int read_site(Plot *plot) {
  Row *s = &plot->settings;
  CHECK(age, 0, 2000, BAD_AGE);
  /* A plot with no age is followed by its year instead. */
  if (gyst_is_blank(s->age)) s->year = gyst_or(s->year, 0);
  if (s->age == 0 && plot->QMD >= 1) warn_once(plot, AGE_ZERO, plot->given_in.age, "0");
  if (!*s->ecounit) s->ecounit = "231Dd";
  if ((plot->ecounit = find_ecounit(s->ecounit)) < 0) return REMARK_TEXT(plot, BAD_ECOUNIT, ecounit);
  plot->mountain = plot->ecounit < MOUNTAIN_UNITS;
  SETTLE(planted, 0, 0, 1, BAD_PLANTED);
  SETTLE(slope, 5, 0, 200, BAD_SLOPE);
  SETTLE(aspect, 0, 0, 360, BAD_ASPECT);
  SETTLE(step, 5, 1, 10, BAD_STEP);
  CHECK(latitude, 24, 50, BAD_LOCATION);
  CHECK(elevation, -300, 9000, BAD_LOCATION);
  if (outside(fabs(s->longitude), 66, 107)) return REMARK_NUMBER(plot, BAD_LOCATION, longitude);
  if (fabs(s->longitude) < 74) warn_once_of_number(plot, OUTSIDE_THE_SOUTH, plot->given_in.longitude, s->longitude);
  return read_site_index(plot);
}

static int read_options(Plot *plot) {
  static const char *const EQUATIONS[VOLUME_EQUATIONS] = {"FIA", "Burkhart IB", "Burkhart OB"};
  Row *s = &plot->settings;
  /* An inventory's type number describes the plot today. It is no request to hold the type for the whole run. */
  if (strspn(s->forest_type, "0123456789") == 3 && !s->forest_type[3 + strspn(s->forest_type + 3, ".0")]) {
    REMARK_TEXT(plot, FOREST_TYPE_CODE_UNUSED, forest_type);
    s->forest_type = "";
  }
  plot->fixed_type = find_forest_type(s->forest_type);
  if (plot->fixed_type < 0 && *s->forest_type && !gyst_same(s->forest_type, "auto"))
    return REMARK_TEXT(plot, BAD_FOREST_TYPE, forest_type);
  plot->volume_equation = *s->volume_equation ? find_name(s->volume_equation, EQUATIONS, VOLUME_EQUATIONS) : FIA;
  if (plot->volume_equation < 0) return REMARK_TEXT(plot, BAD_VOLUME_EQUATION, volume_equation);
  CHECK(growth_years, 1, 30, BAD_GROWTH_YEARS);
  return OK;
}

static int read_multipliers(Plot *plot) {
  const Row *s = &plot->settings;
  Multipliers *m = &plot->multipliers;
  if (!read_species_set(s->mult_species, &m->species)) return REMARK_TEXT(plot, BAD_SPECIES_LIST, mult_species);
#define READ_MULTIPLIER(name)                \
  CHECK(mult_##name, 0, 10, BAD_MULTIPLIER); \
  m->name = gyst_or(s->mult_##name, 1)
  READ_MULTIPLIER(dds);
  READ_MULTIPLIER(height);
  READ_MULTIPLIER(small_height);
  READ_MULTIPLIER(small_dbh);
  READ_MULTIPLIER(mortality);
  CHECK(mult_min_dbh, 0, 120, BAD_DBH_RANGE);
  m->min_dbh = gyst_or(s->mult_min_dbh, 0);
  m->max_dbh = gyst_or(s->mult_max_dbh, 999);
  return m->max_dbh > m->min_dbh ? OK : REMARK_NUMBER(plot, BAD_DBH_RANGE, mult_max_dbh);
}

static int check_memory(const Plot *plot) {
  CHECK(path_intercept, -1e4, 1e4, BAD_MEMORY);
  CHECK(path_slope, -1e4, 1e4, BAD_MEMORY);
  CHECK(raised_sdi_max, 1, 1e12, BAD_MEMORY);
  CHECK(total_removed, 0, INFINITY, BAD_MEMORY);
  CHECK(years_since_calibration, 0, 1e4, BAD_MEMORY);
  return OK;
}

int read_settings(Plot *plot) {
  GYST_TRY(read_site(plot));
  GYST_TRY(read_options(plot));
  GYST_TRY(read_multipliers(plot));
  return check_memory(plot);
}
