/* A block of the Tree view to a plot, and back. */
#include "southern.h"

/* As in FVS, 0 is a missing crown ratio, and 1 to 9 are classes. crown_percent has no classes, and comes first. */
static int read_crown(gyst_call *call, const Row *row, size_t line, Tree *t) {
  const double ratio = round(gyst_or(row->crown_ratio, 0)), percent = gyst_or(row->crown_percent, 0);
  if (outside(ratio, 0, 100)) return gyst_remark_number(call, BAD_CROWN_RATIO, line, ratio);
  t->CR = gyst_within(ratio, 1, 9) ? 10 * ratio - 5 : fmin(ratio, 99);
  if (percent == 0) return OK;
  if (outside(percent, 1, 100)) return gyst_remark_number(call, BAD_CROWN_PERCENT, line, percent);
  if (ratio != 0 && ratio != round(percent)) gyst_remark_number(call, TWO_CROWN_RATIOS, line, ratio);
  t->CR = fmin(round(percent), 99);
  return OK;
}

static int read_tree(gyst_call *call, const Row *row, size_t line, Tree *t) {
  t->id = row->tree_id;
  t->species = find_species(row->species);
  t->H = gyst_or(row->height, 0);
  /* A seedling that has not reached breast height has no dbh to measure. */
  t->D = t->H > 0 && t->H < 4.5 ? gyst_or(row->dbh, 0.1) : row->dbh;
  t->P = row->trees;
  t->dbh_growth = row->dbh_growth;
  t->past_dbh = row->past_dbh;
  t->growth_scale = row->growth_scale;
  if (t->species < 0) {
    if (gyst_same(row->species, "")) return gyst_remark(call, BAD_SPECIES, line, row->species);
    gyst_remark(call, OTHER_TREE, line, row->species);
    t->species = OT;
  }
  if (!gyst_within(t->D, 0.1, 120)) return gyst_remark_number(call, BAD_DBH, line, t->D);
  if (outside(t->H, 0, 300)) return gyst_remark_number(call, BAD_HEIGHT, line, t->H);
  GYST_TRY(read_crown(call, row, line, t));
  if (!gyst_within(t->P, 0, 100000)) return gyst_remark_number(call, BAD_TREES, line, t->P);
  if (outside(t->dbh_growth, -120, 120)) return gyst_remark_number(call, BAD_MEASURED_GROWTH, line, t->dbh_growth);
  if (outside(t->past_dbh, 0, 120)) return gyst_remark_number(call, BAD_MEASURED_GROWTH, line, t->past_dbh);
  if (outside(t->growth_scale, 0.08, 12.2)) return gyst_remark_number(call, BAD_MEMORY, line, t->growth_scale);
  if (t->H == 0) t->H = height_of_dbh(t->species, t->D);
  return OK;
}

/* The first row that has one of the plot's values gives it. */
static void gather_settings(Plot *plot, const Row *row, size_t line) {
#define GATHER(name, is_given) \
  if (is_given && !plot->given_in.name) plot->settings.name = row->name, plot->given_in.name = line;
#define GATHER_TEXT(name) GATHER(name, *row->name)
#define GATHER_NUMBER(name, decimals) GATHER(name, !gyst_is_blank(row->name))
  PLOT_COLUMNS(GATHER_TEXT, GATHER_NUMBER)
}

static void list_species(Plot *plot) {
  SpeciesSet seen = {{0}};
  EACH_TREE(t, plot) {
    if (!seen.has[t->species]) plot->present[plot->present_count++] = t->species;
    seen.has[t->species] = 1;
  }
}

int read_plot(gyst_call *call, Plot *plot) {
  const size_t lines = gyst_rows_left(call);
  if (lines == 0) return NO_ROWS;
  *plot = (Plot){.call = call, .settings = Row_blank()};
  plot->trees = gyst_alloc(call, lines, sizeof(Tree));
  plot->ranked = gyst_alloc(call, lines, sizeof(Tree *));
  if (!plot->trees || !plot->ranked) return GYST_TOO_LARGE;
  for (size_t line = 1; line <= lines; line++) {
    const Row row = Row_read(call);
    /* A row with 0 trees and no dbh holds the place of a plot that has no trees. */
    if (row.trees != 0 || row.dbh > 0) GYST_TRY(read_tree(call, &row, line, &plot->trees[plot->count++]));
    gather_settings(plot, &row, line);
    if (*row.plot && strcmp(row.plot, plot->settings.plot) != 0) return gyst_remark(call, MIXED_PLOTS, line, row.plot);
  }
  drop_empty_records(plot);
  list_species(plot);
  measure_plot(plot);
  return read_settings(plot);
}

GYST_WRITER(write_short_row, Row, COMMON_TREE_COLUMNS)

/* Finding that the last cells are blank takes less time than writing them and taking them back. */
static void write_row(gyst_call *call, const Row *row) {
#define OR_TEXT(name) || *row->name
#define OR_NUMBER(name, decimals) || !gyst_is_blank(row->name)
  if (0 OCCASIONAL_TREE_COLUMNS(OR_TEXT, OR_NUMBER)) Row_write(call, row);
  else write_short_row(call, row);
}

void write_plot(const Plot *plot) {
  Row row = plot->settings;
  row.warnings_given = plot->warnings;
  if (plot->count == 0) {
    row.trees = 0;
    write_row(plot->call, &row);
  }
  EACH_TREE(t, plot) {
    row.tree_id = t->id;
    row.species = SPECIES[t->species].code;
    row.dbh = t->D;
    row.height = t->H;
    row.crown_ratio = t->CR;
    /* The next call would take a crown ratio under 10 for a class, were it not repeated as a percent. */
    row.crown_percent = t->CR < 10 ? t->CR : GYST_BLANK;
    row.trees = t->P;
    row.tree_volume = volume_of(plot, t).merchantable;
    row.dbh_growth = t->dbh_growth;
    row.past_dbh = t->past_dbh;
    row.growth_scale = t->growth_scale;
    write_row(plot->call, &row);
    if (t != plot->trees) continue;
    /* Only the first row reports the removal, so that the column adds up. */
    clear_removals(&row);
    row.warnings_given = "";
  }
}
