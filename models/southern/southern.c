/* The deterministic core of the Southern variant of the Forest Vegetation Simulator: the entry points, and the order of
 * work in a step. */
#include "southern.h"

GYST_REMARKS
GYST_EXPORT_PARAMETERS(PARAMETERS)

/* Rows that no step has left, or whose number of trees has been changed since, are a new inventory. */
static int is_new_inventory(const Plot *plot) { return !(fabs(plot->T - plot->settings.survivors) <= 1); }

static int start_plot(gyst_call *call, Plot *plot) {
  GYST_TRY(read_plot(call, plot));
  Row *s = &plot->settings;
  const int inventory = is_new_inventory(plot);
  if (inventory) {
    forget_path(plot);
    s->raised_sdi_max = s->survivors = GYST_BLANK;
    s->type_before_thinning = "";
  }
  Plot *past;
  GYST_TRY(backdate(plot, &past));
  /* Where growth was measured, FVS fills in crowns by the crowding of the past. */
  if (lacks_crowns(plot)) dub_crowns(plot, crown_competition(past ? past : plot));
  calibrate(plot, past);
  if (inventory && plot->count > 0) check_overstocking(plot);
  return OK;
}

/* FVS takes the forest type before it thins, so a thinning in tree_ini leaves the type for the next step. */
static int forest_type_of_step(const Plot *plot) {
  if (plot->fixed_type >= 0) return plot->fixed_type;
  const int held = find_forest_type(plot->settings.type_before_thinning);
  return held >= 0 ? held : group_of_forest_type(forest_type_code(plot));
}

static int finish_plot(Plot *plot) {
  if (plot->count == 0) warn_once(plot, NO_TREES, 0, "");
  write_plot(plot);
  return OK;
}

GYST_ENTRY(tree_ini) {
  Plot plot;
  GYST_TRY(start_plot(call, &plot));
  const int forest_type = forest_type_of_step(&plot);
  GYST_TRY(thin(&plot));
  if (plot.settings.removed_trees > 0) {
    plot.settings.type_before_thinning = FOREST_TYPE_NAMES[forest_type];
    plot.settings.survivors = plot.T;
    age_calibration(&plot, 0);
  }
  return finish_plot(&plot);
}

static void grow_trees(Plot *plot, int forest_type, double n) {
  const double sdi_at_start = reineke_sdi(plot);
  predict_growth(plot, forest_type, n);
  predict_deaths(plot, n);
  apply_growth(plot, n);
  /* Records that have just died out still hold a rank for the crowns. */
  measure_plot(plot);
  change_crowns(plot, sdi_at_start, n);
  drop_empty_records(plot);
}

GYST_ENTRY(tree_grow) {
  Plot plot;
  GYST_TRY(start_plot(call, &plot));
  Row *s = &plot.settings;
  const int forest_type = forest_type_of_step(&plot);
  GYST_TRY(thin(&plot));
  if (plot.count > 0) grow_trees(&plot, forest_type, s->step);
  age_calibration(&plot, s->step);
  /* A blank stays blank. */
  s->age += s->step;
  s->year += s->step;
  s->survivors = plot.T;
  s->type_before_thinning = "";
  return finish_plot(&plot);
}

/* The Stand and Distribution views have the same columns of mass. */
#define ADD_MASS(sum, t)                                                  \
  do {                                                                    \
    const Biomass mass = biomass_of(t);                                   \
    (sum).biomass += (t)->P * mass.above_ground;                          \
    (sum).carbon += (t)->P * CARBON_SHARE * mass.above_ground;            \
    (sum).root_carbon += (t)->P * CARBON_SHARE * mass.roots;              \
    (sum).merch_carbon += (t)->P * CARBON_SHARE * mass.merchantable_stem; \
  } while (0)

GYST_ENTRY(tree_to_stand) {
  Plot plot;
  GYST_TRY(read_plot(call, &plot));
  const int code = forest_type_code(&plot), fixed = plot.fixed_type >= 0;
  Stand s = {
      .plot = plot.settings.plot,
      .age = plot.settings.age,
      .year = plot.settings.year,
      .trees = plot.T,
      .basal_area = plot.BA,
      .qmd = plot.QMD,
      .top_height = plot.top_height,
      .sdi = zeide_sdi(&plot),
      .ccf = crown_competition(&plot),
      .forest_type = FOREST_TYPE_NAMES[fixed ? plot.fixed_type : group_of_forest_type(code)],
      .forest_type_code = code,
  };
  EACH_TREE(t, &plot) {
    const Volume v = volume_of(&plot, t);
    s.volume += t->P * v.merchantable;
    s.sawlog_volume += t->P * v.sawlog;
    s.board_feet += t->P * v.board_feet;
    s.total_volume += t->P * v.whole_stem;
    ADD_MASS(s, t);
  }
  s.mai = s.age >= 1 ? (s.volume + gyst_or(plot.settings.total_removed, 0)) / s.age : GYST_BLANK;
#define REPEAT(name, decimals) s.name = plot.settings.name;
  REMOVAL_COLUMNS(REPEAT)
  Stand_write(call, &s);
  return OK;
}

/* The 6 in class runs from 5.5 to just under 6.5. The 1 in class has all the smaller trees too. */
static double class_of(const Tree *t) { return fmax(1, round(t->D)); }

GYST_ENTRY(tree_to_dist) {
  Plot plot;
  GYST_TRY(read_plot(call, &plot));
  const Row *s = &plot.settings;
  const Class empty = {.plot = s->plot, .age = s->age, .year = s->year, .dbh = GYST_BLANK, .height = GYST_BLANK};
  if (plot.count == 0) Class_write(call, &empty);
  for (size_t i = 0; i < plot.count;) {
    Class c = {.plot = s->plot, .age = s->age, .year = s->year, .dbh = class_of(plot.ranked[i])};
    for (; i < plot.count && class_of(plot.ranked[i]) == c.dbh; i++) {
      const Tree *t = plot.ranked[i];
      c.trees += t->P;
      c.height += t->P * t->H;
      c.basal_area += basal_area_of(t);
      c.volume += t->P * volume_of(&plot, t).merchantable;
      ADD_MASS(c, t);
    }
    c.height /= c.trees;
    Class_write(call, &c);
  }
  return OK;
}
