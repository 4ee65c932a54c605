/* The three cuts, in their order: a share of each row, a diameter limit, and a BDq cut of what is left. */
#include "uneven.h"

static int classes_up_to(double limit) {
  int count = 0;
  while (count < CLASSES && midpoint(count) <= limit) count++;
  return count;
}

static void take_marked_trees(Table *table, const Table *marked) {
  for (int i = 0; i < SPECIES; i++) {
    for (int j = 0; j < CLASSES; j++) table->n[i][j] = fmax(0, table->n[i][j] - marked->n[i][j]);
  }
}

static void take_large_classes(Table *table, int classes_kept) {
  for (int i = 0; i < SPECIES; i++) {
    for (int j = classes_kept; j < CLASSES; j++) table->n[i][j] = 0;
  }
}

/* The target for class j is c / q^j trees, with c chosen so that the targets add up to the basal area B. */
static void cut_to_targets(Table *table, double B, int classes_kept, double q) {
  double basal_area_over_c = 0;
  for (int j = 0; j < classes_kept; j++) basal_area_over_c += pow(q, -j) * basal_area_of_a_tree(midpoint(j));
  const double c = B / basal_area_over_c;
  for (int j = 0; j < classes_kept; j++) {
    const double target = c * pow(q, -j), trees = trees_in_class(table, j);
    if (trees <= target) continue;
    for (int i = 0; i < SPECIES; i++) table->n[i][j] *= target / trees;
  }
}

/* What is left is rounded as its column is, so that initializing a cut before growing it changes nothing. */
static Totals settle_cut(Table *left, const Table *before) {
  Table taken;
  for (int i = 0; i < SPECIES; i++) {
    for (int j = 0; j < CLASSES; j++) {
      left->n[i][j] = kept_trees(left->n[i][j]);
      taken.n[i][j] = fmax(0, kept_trees(before->n[i][j]) - left->n[i][j]);
    }
  }
  return totals_of(&taken);
}

static void report(Class *plot, const Totals *taken) {
  plot->removed_trees = taken->trees;
  plot->removed_basal_area = taken->basal_area;
  plot->removed_volume = taken->volume;
  plot->removed_spruce_volume = taken->volume_of[SPRUCE];
  plot->removed_pine_volume = taken->volume_of[PINE];
  plot->removed_birch_volume = taken->volume_of[BIRCH];
  plot->removed_other_volume = taken->volume_of[OTHER];
}

/* Makes the waiting cuts, reports them, and clears them. */
int cut(gyst_call *call, Block *block) {
  Class *plot = &block->plot;
  const int limited = !gyst_is_blank(plot->cut_above), bdq = !gyst_is_blank(plot->thin_to_basal_area);
  if (bdq && (!limited || gyst_is_blank(plot->q))) return HALF_A_BDQ_CUT;
  if (!bdq && !gyst_is_blank(plot->q)) gyst_remark_number(call, Q_WITHOUT_A_CUT, 0, plot->q);
#define CLEAR(name, decimals) plot->name = GYST_BLANK;
  REMOVAL_COLUMNS(CLEAR)

  if (limited || !gyst_is_blank(plot->cut_percent)) {
    const Table before = block->table;
    const int classes_kept = limited ? classes_up_to(plot->cut_above) : CLASSES;
    take_marked_trees(&block->table, &block->marked);
    take_large_classes(&block->table, classes_kept);
    if (bdq) cut_to_targets(&block->table, plot->thin_to_basal_area, classes_kept, plot->q);
    const Totals taken = settle_cut(&block->table, &before);
    if (taken.trees > 0) report(plot, &taken);
  }
  plot->cut_above = plot->thin_to_basal_area = plot->q = plot->cut_percent = GYST_BLANK;
  return OK;
}
