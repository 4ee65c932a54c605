/* Thinning: a class of records is cut, in some order, until what is left of it meets a target. */
#include "southern.h"

enum { TREES, BASAL_AREA, SDI, FRACTION, MEASURES };
enum { BELOW, ABOVE, EVEN, ORDERS };

typedef struct {
  SpeciesSet species;
  double min_dbh, max_dbh;
  double efficiency; /* the largest share that one record may lose */
  int order;
  int measure; /* of thin_target */
} Thinning;

static int has_target(const Row *s) {
  return !gyst_is_blank(s->thin_to) || !gyst_is_blank(s->thin_to_basal_area) || !gyst_is_blank(s->thin_to_sdi) ||
         !gyst_is_blank(s->thin_target);
}

static int has_class(const Row *s) { return *s->thin_species || s->thin_min_dbh > 0 || s->thin_max_dbh > 0; }

static int read_method(const Plot *plot, Thinning *thinning) {
  static const char *const ORDER_NAMES[] = {"below", "above", "even", "from below", "from above", "evenly"};
  const Row *s = &plot->settings;
  const int order = *s->thin_order ? find_name(s->thin_order, ORDER_NAMES, 2 * ORDERS) : BELOW;
  if (order < 0) return REMARK_TEXT(plot, BAD_THIN_ORDER, thin_order);
  thinning->order = order % ORDERS;
  thinning->efficiency = gyst_or(s->thin_efficiency, 1);
  if (outside(thinning->efficiency, 0.01, 1)) return REMARK_NUMBER(plot, BAD_THIN_EFFICIENCY, thin_efficiency);
  thinning->min_dbh = gyst_or(s->thin_min_dbh, 0);
  thinning->max_dbh = gyst_or(s->thin_max_dbh, 999);
  if (outside(thinning->min_dbh, 0, 120)) return REMARK_NUMBER(plot, BAD_DBH_RANGE, thin_min_dbh);
  if (thinning->max_dbh <= thinning->min_dbh) return REMARK_NUMBER(plot, BAD_DBH_RANGE, thin_max_dbh);
  return read_species_set(s->thin_species, &thinning->species) ? OK : REMARK_TEXT(plot, BAD_SPECIES_LIST, thin_species);
}

static int read_targets(const Plot *plot, Thinning *thinning) {
  static const char *const MEASURE_NAMES[] = {"tpa", "ba", "sdi", "fraction", "trees", "basal area"};
  const Row *s = &plot->settings;
  /* A spreadsheet's 0 often means no thinning, so it must not clear a whole plot. */
  const double least = has_class(s) ? 0 : 1;
  if (s->thin_to < least) return REMARK_NUMBER(plot, BAD_THINNING, thin_to);
  if (s->thin_to_basal_area < least) return REMARK_NUMBER(plot, BAD_THINNING, thin_to_basal_area);
  if (s->thin_to_sdi < least) return REMARK_NUMBER(plot, BAD_THINNING, thin_to_sdi);
  if (gyst_is_blank(s->thin_target))
    return *s->thin_measure && has_target(s) ? REMARK_TEXT(plot, BAD_THIN_MEASURE, thin_measure) : OK;
  const int measure = find_name(s->thin_measure, MEASURE_NAMES, 6);
  if (measure < 0) return REMARK_TEXT(plot, BAD_THIN_MEASURE, thin_measure);
  thinning->measure = measure % MEASURES;
  if (measure != FRACTION) return s->thin_target < least ? REMARK_NUMBER(plot, BAD_THINNING, thin_target) : OK;
  if (outside(s->thin_target, 0, 1)) return REMARK_NUMBER(plot, BAD_THIN_FRACTION, thin_target);
  return *s->thin_order && thinning->order != EVEN ? REMARK_TEXT(plot, BAD_THIN_FRACTION, thin_order) : OK;
}

static int is_in_class(const Tree *t, const Thinning *thinning) {
  return thinning->species.has[t->species] && t->D >= thinning->min_dbh && t->D < thinning->max_dbh;
}

static double measure_of_one(const Tree *t, int measure) {
  return measure == BASAL_AREA ? BASAL_AREA_FACTOR * t->D * t->D : measure == SDI ? pow(t->D / 10, REINEKE) : 1;
}

static void cut_record(Plot *plot, Tree *t, double trees) {
  Row *s = &plot->settings;
  if (trees <= 0) return;
  if (t->P - trees <= 0.0005) trees = t->P;
  const Volume v = volume_of(plot, t);
  const Biomass mass = biomass_of(t);
  t->P -= trees;
#define REMOVE(name, each) s->name = gyst_or(s->name, 0) + trees * (each)
  REMOVE(removed_trees, 1);
  REMOVE(removed_basal_area, measure_of_one(t, BASAL_AREA));
  REMOVE(removed_volume, v.merchantable);
  REMOVE(removed_sawlog_volume, v.sawlog);
  REMOVE(removed_board_feet, v.board_feet);
  REMOVE(removed_biomass, mass.above_ground);
  REMOVE(removed_carbon, CARBON_SHARE * mass.above_ground);
  REMOVE(removed_merch_carbon, CARBON_SHARE * mass.merchantable_stem);
}

static void cut_evenly(Plot *plot, const Thinning *thinning, double share) {
  EACH_TREE(t, plot) {
    if (is_in_class(t, thinning)) cut_record(plot, t, share * t->P);
  }
}

static void cut_to_target(Plot *plot, const Thinning *thinning, int measure, double target) {
  if (gyst_is_blank(target)) return;
  if (measure == FRACTION) {
    cut_evenly(plot, thinning, target);
    return;
  }
  double held = 0;
  EACH_TREE(t, plot) held += is_in_class(t, thinning) ? t->P * measure_of_one(t, measure) : 0;
  double excess = held - target;
  /* Targets have two decimals, so a smaller excess is only rounding. */
  if (excess <= (target > 0 ? 0.005 : 0)) return;
  if (thinning->order == EVEN) {
    cut_evenly(plot, thinning, excess / held);
    return;
  }
  /* There is one pass, so a low efficiency can leave more than the target. FVS prevents that for SDI alone. */
  const double efficiency = measure == SDI ? fmax(thinning->efficiency, excess / held) : thinning->efficiency;
  for (size_t i = 0; i < plot->count && excess > 0; i++) {
    Tree *t = plot->ranked[thinning->order == BELOW ? i : plot->count - 1 - i];
    if (!is_in_class(t, thinning)) continue;
    const double each = measure_of_one(t, measure), most = efficiency * t->P;
    cut_record(plot, t, fmin(most, excess / each));
    excess -= most * each;
  }
}

static void clear_thinning(Row *row) {
  row->thin_to_basal_area = GYST_BLANK;
  THINNING_COLUMNS(CLEAR_TEXT, CLEAR_NUMBER)
}

/* Makes the cut that the plot's cells ask for, reports it in the removal cells, and clears the request. */
int thin(Plot *plot) {
  Row *s = &plot->settings;
  Thinning thinning = {.measure = TREES};
  clear_removals(s);
  GYST_TRY(read_method(plot, &thinning));
  GYST_TRY(read_targets(plot, &thinning));
  if (!has_target(s) && (has_class(s) || *s->thin_order || *s->thin_measure || s->thin_efficiency > 0))
    gyst_remark(plot->call, NO_TARGET, 0, "");
  cut_to_target(plot, &thinning, TREES, s->thin_to);
  cut_to_target(plot, &thinning, BASAL_AREA, s->thin_to_basal_area);
  cut_to_target(plot, &thinning, SDI, s->thin_to_sdi);
  cut_to_target(plot, &thinning, thinning.measure, s->thin_target);
  clear_thinning(s);
  if (gyst_is_blank(s->removed_trees)) return OK;
  s->total_removed = gyst_or(s->total_removed, 0) + s->removed_volume;
  if (s->removed_trees > 1) forget_path(plot);
  drop_empty_records(plot);
  measure_plot(plot);
  return OK;
}
