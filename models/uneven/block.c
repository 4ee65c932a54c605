/* Between the rows of a block and the stand table. */
#include "uneven.h"

#define UPPER_LIMIT_OF_THE_CLASSES 80

/* Moving diameters to their midpoints may change the basal area by this share without a warning. */
#define LARGEST_SHIFT 0.05

/* Each of the stand's values comes from the first row that has it. */
static int gather(gyst_call *call, size_t row, double *kept, double value, double low, double high, int code) {
  if (gyst_is_blank(value) || value == *kept) return OK;
  if (!gyst_is_blank(*kept)) gyst_remark_number(call, ROWS_DISAGREE, row, value);
  else if (gyst_within(value, low, high)) *kept = value;
  else return gyst_remark_number(call, code, row, value);
  return OK;
}

static int gather_plot(gyst_call *call, size_t row, Class *plot, const Class *c) {
  if (!*plot->stand) plot->stand = c->stand;
  if (*c->stand && strcmp(c->stand, plot->stand) != 0) return gyst_remark(call, MIXED_STANDS, row, c->stand);
  if (c->year < plot->year || c->year > plot->year) return gyst_remark_number(call, MIXED_YEARS, row, c->year);
  GYST_TRY(gather(call, row, &plot->year, c->year, 0, LAST_YEAR, BAD_YEAR));
  GYST_TRY(gather(call, row, &plot->site_index, c->site_index, 6, 26, BAD_SITE_INDEX));
  GYST_TRY(gather(call, row, &plot->latitude, c->latitude, 58, 70, BAD_LATITUDE));
  GYST_TRY(gather(call, row, &plot->cut_above, c->cut_above, 7.5, 100, BAD_CUT_ABOVE));
  GYST_TRY(gather(call, row, &plot->thin_to_basal_area, c->thin_to_basal_area, 1, 70, BAD_THIN_TO_BASAL_AREA));
  GYST_TRY(gather(call, row, &plot->q, c->q, 1.1, 3, BAD_Q));
#define FIRST_FILLED(name, decimals) plot->name = gyst_or(plot->name, c->name);
  REMOVAL_COLUMNS(FIRST_FILLED)
  return OK;
}

/* Cut Percent is marked before rows are merged, because it belongs to its own row's trees. */
static int tally(gyst_call *call, size_t row, Block *block, const Class *c) {
  const int species = find_species(c->species);
  if (species < 0) return gyst_remark(call, BAD_SPECIES, row, c->species);
  if (!gyst_within(c->dbh, 5, 300)) return gyst_remark_number(call, BAD_DBH, row, c->dbh);
  if (!gyst_within(c->trees, 0, 20000)) return gyst_remark_number(call, BAD_TREES, row, c->trees);
  if (c->dbh > UPPER_LIMIT_OF_THE_CLASSES) gyst_remark_number(call, ABOVE_THE_LAST_CLASS, row, c->dbh);

  const int j = c->dbh >= UPPER_LIMIT_OF_THE_CLASSES ? CLASSES - 1 : (int)(c->dbh / 5) - 1;
  block->table.n[species][j] += c->trees;
  if (gyst_is_blank(c->cut_percent)) return OK;
  if (!gyst_within(c->cut_percent, 0, 100)) return gyst_remark_number(call, BAD_CUT_PERCENT, row, c->cut_percent);
  if (c->cut_percent > 0 && c->cut_percent <= 1) gyst_remark_number(call, PERCENT_LIKE_A_FRACTION, row, c->cut_percent);
  block->marked.n[species][j] += c->trees * c->cut_percent / 100;
  block->plot.cut_percent = c->cut_percent;
  return OK;
}

int read_block(gyst_call *call, Block *block) {
  const size_t rows = gyst_rows_left(call);
  double entered_basal_area = 0;
  if (rows == 0) return NO_ROWS;
  *block = (Block){.plot = Class_blank()};
  for (size_t row = 1; row <= rows; row++) {
    const Class c = Class_read(call);
    GYST_TRY(gather_plot(call, row, &block->plot, &c));
    GYST_TRY(tally(call, row, block, &c));
    entered_basal_area += c.trees * basal_area_of_a_tree(c.dbh);
  }
  block->plot.year = gyst_or(block->plot.year, 0);
  if (fabs(totals_of(&block->table).basal_area - entered_basal_area) > LARGEST_SHIFT * entered_basal_area)
    gyst_remark(call, FAR_FROM_MIDPOINTS, 0, "");
  return OK;
}

void write_block(gyst_call *call, const Block *block) {
  Class row = block->plot;
  for (int i = 0; i < SPECIES; i++) {
    for (int j = 0; j < CLASSES; j++) {
      /* Even a millionth of a tree is kept, because small numbers feed the large classes. */
      row.trees = kept_trees(block->table.n[i][j]);
      if (row.trees == 0) continue;
      row.species = SPECIES_NAMES[i];
      row.dbh = midpoint(j);
      row.height = tree_height(i, j);
      row.basal_area = row.trees * basal_area_of_a_tree(row.dbh);
      row.volume = row.trees * tree_volume(i, j);
      Class_write(call, &row);
      /* Only the first row reports the removals, so that their columns add up. */
#define CLEAR(name, decimals) row.name = GYST_BLANK;
      REMOVAL_COLUMNS(CLEAR)
    }
  }
}
