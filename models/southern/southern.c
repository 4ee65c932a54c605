/* The deterministic core of the Southern variant of the Forest Vegetation Simulator, for eight species:
 * the entry points, and the order of work in a step. */
#include "southern.h"

static void forget_path(Row *memory) { memory->path_intercept = memory->path_slope = GYST_BLANK; }

/* Rows that no step has left, or whose number of trees has been changed since, are a new inventory. */
static int is_new_inventory(const Plot *plot) { return !(fabs(plot->T - plot->settings.survivors) <= 1); }

static int start_plot(gyst_call *call, Plot *plot) {
  GYST_TRY(read_plot(call, plot));
  Row *s = &plot->settings;
  const int inventory = is_new_inventory(plot);
  if (inventory) {
    forget_path(s);
    s->raised_sdi_max = s->survivors = GYST_BLANK;
    s->type_before_thinning = "";
  }
  dub_crowns(plot);
  if (inventory) check_overstocking(plot);
  clear_removals(s);
  return OK;
}

/* FVS takes the forest type before it thins, so a thinning in tree_ini leaves the type for the next step. */
static int forest_type_of_step(const Plot *plot) {
  const int held = find_forest_type(plot->settings.type_before_thinning);
  return held >= 0 && plot->fixed_type < 0 ? held : classify_forest_type(plot);
}

/* Smallest first, until the target is met. Returns whether anything was cut. */
static int thin_from_below(Plot *plot) {
  Row *s = &plot->settings;
  double excess = plot->BA - gyst_or(s->thin_to_basal_area, plot->BA);
  s->thin_to_basal_area = GYST_BLANK;
  if (excess < 0.005) return 0;
  s->removed_basal_area = excess;
  s->removed_trees = s->removed_volume = s->removed_sawlog_volume = s->removed_board_feet = 0;
  for (size_t i = 0; i < plot->count && excess > 0; i++) {
    Tree *t = plot->ranked[i];
    const Volume v = volume_of(plot, t);
    const double cut = t->P * fmin(1, excess / basal_area_of(t));
    excess -= basal_area_of(t);
    t->P -= cut;
    s->removed_trees += cut;
    s->removed_volume += cut * v.merchantable;
    s->removed_sawlog_volume += cut * v.sawlog;
    s->removed_board_feet += cut * v.board_feet;
  }
  s->total_removed = gyst_or(s->total_removed, 0) + s->removed_volume;
  if (s->removed_trees > 1) forget_path(s);
  drop_empty_records(plot);
  measure_plot(plot);
  return 1;
}

GYST_ENTRY(tree_ini) {
  Plot plot;
  GYST_TRY(start_plot(call, &plot));
  const int forest_type = forest_type_of_step(&plot);
  if (thin_from_below(&plot)) {
    plot.settings.type_before_thinning = FOREST_TYPE_NAMES[forest_type];
    plot.settings.survivors = plot.T;
  }
  if (plot.count == 0) return NO_TREES;
  write_plot(call, &plot);
  return OK;
}

GYST_ENTRY(tree_grow) {
  Plot plot;
  GYST_TRY(start_plot(call, &plot));
  const int forest_type = forest_type_of_step(&plot);
  thin_from_below(&plot);
  const double n = plot.settings.step, sdi_at_start = reineke_sdi(&plot);
  predict_growth(&plot, forest_type, n);
  predict_deaths(&plot, n);
  apply_growth(&plot, n);
  /* Records that have just died out still hold a rank for the crowns. */
  measure_plot(&plot);
  change_crowns(&plot, sdi_at_start, n);
  drop_empty_records(&plot);
  if (plot.count == 0) return NO_TREES;
  plot.settings.age += n;
  plot.settings.survivors = plot.T;
  plot.settings.type_before_thinning = "";
  write_plot(call, &plot);
  return OK;
}

GYST_ENTRY(tree_to_stand) {
  Plot plot;
  GYST_TRY(read_plot(call, &plot));
  Stand s = {
      .plot = plot.settings.plot,
      .age = plot.settings.age,
      .trees = plot.T,
      .basal_area = plot.BA,
      .qmd = plot.QMD,
      .top_height = plot.top_height,
      .sdi = zeide_sdi(&plot),
      .ccf = crown_competition(&plot),
      .forest_type = FOREST_TYPE_NAMES[classify_forest_type(&plot)],
  };
  EACH_TREE(t, &plot) {
    const Volume v = volume_of(&plot, t);
    s.volume += t->P * v.merchantable;
    s.sawlog_volume += t->P * v.sawlog;
    s.board_feet += t->P * v.board_feet;
    s.total_volume += t->P * v.whole_stem;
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
  for (size_t i = 0; i < plot.count;) {
    Class c = {.plot = plot.settings.plot, .age = plot.settings.age, .dbh = class_of(plot.ranked[i])};
    for (; i < plot.count && class_of(plot.ranked[i]) == c.dbh; i++) {
      const Tree *t = plot.ranked[i];
      c.trees += t->P;
      c.height += t->P * t->H;
      c.basal_area += basal_area_of(t);
      c.volume += t->P * volume_of(&plot, t).merchantable;
    }
    c.height /= c.trees;
    Class_write(call, &c);
  }
  return OK;
}
