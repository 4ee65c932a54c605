/* A matrix model for mixed, uneven-aged forest in Norway: the entry points. growth.c has the equations. */
#include "uneven.h"

GYST_REMARKS

/* Ingrowth has no limit as the basal area falls to 0. The slack is for a stand that was cut to exactly the least. */
static int check_basal_area(gyst_call *call, const Block *block) {
  const double B = totals_of(&block->table).basal_area;
  if (gyst_within(B, 1 - 1e-5, 70 + 1e-5)) return OK;
  const int code = B < 1 && block->plot.removed_trees > 0 ? CUT_TOO_HEAVY : BAD_BASAL_AREA;
  return gyst_remark_number(call, code, 0, round(B * 100) / 100);
}

static int read_and_cut(gyst_call *call, Block *block) {
  GYST_TRY(read_block(call, block));
  if (gyst_is_blank(block->plot.site_index)) return BAD_SITE_INDEX;
  if (gyst_is_blank(block->plot.latitude)) return BAD_LATITUDE;
  GYST_TRY(cut(call, block));
  return check_basal_area(call, block);
}

GYST_ENTRY(dist_ini) {
  Block block;
  GYST_TRY(read_and_cut(call, &block));
  write_block(call, &block);
  return OK;
}

GYST_ENTRY(dist_grow) {
  Block block;
  GYST_TRY(read_and_cut(call, &block));
  block.plot.year += YEARS_IN_A_STEP;
  if (block.plot.year > LAST_YEAR) return TOO_LATE;
  grow_five_years(&block.table, block.plot.site_index, block.plot.latitude);
  write_block(call, &block);
  return OK;
}

/* A summary shows the stand before any waiting cut, and repeats the last step's removals. */
GYST_ENTRY(dist_to_stand) {
  Block block;
  GYST_TRY(read_block(call, &block));
  const Totals sum = totals_of(&block.table);
  Stand s = {
      .stand = block.plot.stand,
      .year = block.plot.year,
      .trees = sum.trees,
      .basal_area = sum.basal_area,
      .qmd = sum.trees > 0 ? sqrt(sum.basal_area / (basal_area_of_a_tree(1) * sum.trees)) : GYST_BLANK,
      .volume = sum.volume,
      .spruce_volume = sum.volume_of[SPRUCE],
      .pine_volume = sum.volume_of[PINE],
      .birch_volume = sum.volume_of[BIRCH],
      .other_volume = sum.volume_of[OTHER],
      .site_index = block.plot.site_index,
      .latitude = block.plot.latitude,
  };
#define REPEAT(name, decimals) s.name = block.plot.name;
  REMOVAL_COLUMNS(REPEAT)
  Stand_write(call, &s);
  return OK;
}
