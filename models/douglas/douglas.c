/* DFSIM, for even-aged coastal Douglas-fir: the entry points. dfsim.h has the equations. */
#include "douglas.h"

GYST_REMARKS

static int read_stand(gyst_call *call, Stand *s) {
  *s = Stand_read(call);
  if (gyst_same(s->origin, "natural")) s->origin = "natural";
  else if (!*s->origin || gyst_same(s->origin, "planted") || gyst_same(s->origin, "plantation")) s->origin = "planted";
  else return BAD_ORIGIN;
#define CHECK(name, decimals) \
  if (s->name < 0 || s->name > 1e6) return BAD_HISTORY;
  LAST_COLUMNS(CHECK)
  HISTORY_COLUMNS(CHECK)
#define BLANK_TO_ZERO(name, decimals) s->name = gyst_or(s->name, 0);
  HISTORY_COLUMNS(BLANK_TO_ZERO)
  REMOVAL_COLUMNS(CLEAR)
  return complete_stand(call, s);
}

static int write_stand(gyst_call *call, Stand *s) {
  if (!gyst_within(s->volume, 0.001, 1e6) || !gyst_within(s->qmd, 0.1, 100) || !(s->trees >= 1)) return GROWTH_FAILED;
  const Merchantable m = is_mature(s) ? merchantable(s) : (Merchantable){GYST_BLANK, GYST_BLANK};
  s->merch_volume = m.cubic_feet;
  s->scribner = m.scribner;
  s->relative_density = density_of(s);
  s->mai = (s->volume + s->total_removed) / s->age;

  s->last_site_index = s->site_index;
  s->last_age = s->age;
  s->last_trees = s->trees;
  s->last_height = s->height;
  s->last_basal_area = s->basal_area;
  s->last_qmd = s->qmd;
  s->last_volume = s->volume;
#define ZERO_TO_BLANK(name, decimals) \
  if (s->name == 0) s->name = GYST_BLANK;
  HISTORY_COLUMNS(ZERO_TO_BLANK)
  Stand_write(call, s);
  return OK;
}

static int read_and_treat(gyst_call *call, Stand *s) {
  GYST_TRY(read_stand(call, s));
  GYST_TRY(thin(call, s));
  return fertilize(call, s);
}

GYST_ENTRY(stand_ini) {
  Stand s;
  GYST_TRY(read_and_treat(call, &s));
  return write_stand(call, &s);
}

GYST_ENTRY(stand_grow) {
  Stand s;
  GYST_TRY(read_and_treat(call, &s));
  GYST_TRY(grow_one_year(call, &s));
  return write_stand(call, &s);
}
