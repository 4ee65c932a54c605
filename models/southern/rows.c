/* A block of the Tree view to a plot, with its checks and defaults, and back. */
#include "southern.h"

const char *const FOREST_TYPE_NAMES[FOREST_TYPES] = {"LOHD", "NOHD", "OKPN", "SFHP", "UPHD", "UPOK", "YLPN", "none"};

static int find_name(const char *name, const char *const *names, int count) {
  for (int i = 0; i < count; i++) {
    if (names[i] && gyst_same(name, names[i])) return i;
  }
  return -1;
}

int find_forest_type(const char *name) { return find_name(name, FOREST_TYPE_NAMES, FOREST_TYPES); }

static int find_species(const char *name) {
  /* By kind of name first, so that the usual FVS code is found soonest. */
  for (int kind = 0; kind < SPECIES_NAMES; kind++) {
    for (int species = 0; species < SPECIES_COUNT; species++) {
      if (find_name(name, &SPECIES[species].names[kind], 1) == 0) return species;
    }
  }
  return -1;
}

/* As in FVS, a height or crown ratio of 0 is a missing one, and crown ratios 1 to 9 are class codes. */
static int read_tree(const Row *row, Tree *t) {
  t->id = row->tree_id;
  t->species = find_species(row->species);
  t->D = row->dbh;
  t->H = gyst_or(row->height, 0);
  t->CR = round(gyst_or(row->crown_ratio, 0));
  t->P = row->trees;
  if (t->species < 0) return BAD_SPECIES;
  if (!gyst_within(t->D, 0.1, 120)) return BAD_DBH;
  if (!gyst_within(t->H, 0, 300)) return BAD_HEIGHT;
  if (!gyst_within(t->CR, 0, 100)) return BAD_CROWN_RATIO;
  if (!gyst_within(t->P, 0, 100000)) return BAD_TREES;
  if (t->H == 0) t->H = height_of_dbh(t->species, t->D);
  t->CR = gyst_within(t->CR, 1, 9) ? 10 * t->CR - 5 : fmin(t->CR, 99);
  return OK;
}

/* The first row that has a setting gives it. */
static void gather_settings(Row *settings, const Row *row) {
#define GATHER_TEXT(name) \
  if (!*settings->name) settings->name = row->name;
#define GATHER_NUMBER(name, decimals) settings->name = gyst_or(settings->name, row->name);
  GATHER_TEXT(plot)
  SITE_COLUMNS(GATHER_TEXT, GATHER_NUMBER)
  OPTION_COLUMNS(GATHER_TEXT, GATHER_NUMBER)
  REMOVAL_COLUMNS(GATHER_NUMBER)
  MEMORY_COLUMNS(GATHER_TEXT, GATHER_NUMBER)
}

/* Fills in a default, so that the output shows what was assumed. */
static int settle(double *value, double otherwise, double low, double high) {
  return gyst_within(*value = gyst_or(*value, otherwise), low, high);
}

static int read_site(Plot *plot) {
  Row *s = &plot->settings;
  const int site_species = *s->site_species ? find_species(s->site_species) : WO;
  if (!*s->ecounit) s->ecounit = "231Dd";
  if (!settle(&s->age, 0, 0, 2000)) return BAD_AGE;
  if (site_species < 0) return BAD_SITE_SPECIES;
  if (!settle(&s->site_index, 70, 10, 200)) return BAD_SITE_INDEX;
  if ((plot->ecounit = find_ecounit(s->ecounit)) < 0) return BAD_ECOUNIT;
  if (!settle(&s->planted, 0, 0, 1)) return BAD_PLANTED;
  if (!settle(&s->slope, 5, 0, 200)) return BAD_SLOPE;
  if (!settle(&s->aspect, 0, 0, 360)) return BAD_ASPECT;
  if (!settle(&s->step, 5, 1, 10)) return BAD_STEP;
  s->site_species = SPECIES[site_species].names[0];
  plot->mountain = plot->ecounit <= ECO_M231;
  convert_site_index(plot, site_species, s->site_index);
  return OK;
}

static int outside(double value, double low, double high) { return value < low || value > high; }

static int read_options(Plot *plot) {
  static const char *const EQUATIONS[VOLUME_EQUATIONS] = {"FIA", "Burkhart IB", "Burkhart OB"};
  const Row *s = &plot->settings;
  if (s->thin_to_basal_area < 1) return BAD_THINNING;
  plot->fixed_type = find_forest_type(s->forest_type);
  if (plot->fixed_type < 0 && *s->forest_type && !gyst_same(s->forest_type, "auto")) return BAD_FOREST_TYPE;
  if (outside(s->latitude, 24, 42) || outside(fabs(s->longitude), 74, 107) || outside(s->elevation, -300, 9000))
    return BAD_LOCATION;
  plot->volume_equation = *s->volume_equation ? find_name(s->volume_equation, EQUATIONS, VOLUME_EQUATIONS) : FIA;
  if (plot->volume_equation < 0) return BAD_VOLUME_EQUATION;
  const int spoiled = outside(s->path_intercept, -1e4, 1e4) || outside(s->path_slope, -1e4, 1e4) ||
                      outside(s->raised_sdi_max, 1, 1e12) || s->total_removed < 0;
  return spoiled ? BAD_MEMORY : OK;
}

int read_plot(gyst_call *call, Plot *plot) {
  plot->settings = Row_blank();
  plot->count = gyst_rows_left(call);
  plot->trees = gyst_alloc(call, plot->count, sizeof(Tree));
  plot->ranked = gyst_alloc(call, plot->count, sizeof(Tree *));
  if (!plot->trees || !plot->ranked) return GYST_TOO_LARGE;
  EACH_TREE(t, plot) {
    const Row row = Row_read(call);
    GYST_TRY(read_tree(&row, t));
    gather_settings(&plot->settings, &row);
    if (*row.plot && strcmp(row.plot, plot->settings.plot) != 0) return MIXED_PLOTS;
  }
  GYST_TRY(read_site(plot));
  GYST_TRY(read_options(plot));
  drop_empty_records(plot);
  if (plot->count == 0) return NO_TREES;
  measure_plot(plot);
  return OK;
}

void write_plot(gyst_call *call, const Plot *plot) {
  Row row = plot->settings;
  EACH_TREE(t, plot) {
    row.tree_id = t->id;
    row.species = SPECIES[t->species].names[0];
    row.dbh = t->D;
    row.height = t->H;
    row.crown_ratio = t->CR;
    row.trees = t->P;
    row.tree_volume = volume_of(plot, t).merchantable;
    Row_write(call, &row);
    /* Only the first row reports the removal, so that the column adds up. */
    clear_removals(&row);
  }
}
