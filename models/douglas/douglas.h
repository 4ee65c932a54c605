/* The row of douglas.dsc, the codes of douglas.err, and what the model's files share. */
#ifndef DOUGLAS_H
#define DOUGLAS_H

#include "dfsim.h"
#include "gyst.h"

// clang-format off
#define REMOVAL_COLUMNS(NUMBER) \
  NUMBER(removed_trees, 2) NUMBER(removed_basal_area, 2) NUMBER(removed_volume, 2) \
  NUMBER(removed_merch_volume, 2) NUMBER(removed_scribner, 1)

/* The stand as the model last wrote it. A cell that differs from its copy here has been edited. */
#define LAST_COLUMNS(NUMBER) \
  NUMBER(last_site_index, 2) NUMBER(last_age, 0) NUMBER(last_trees, 5) NUMBER(last_height, 5) \
  NUMBER(last_basal_area, 5) NUMBER(last_qmd, 6) NUMBER(last_volume, 5)

/* In the history columns a blank means 0 or "no", which keeps the row of an untreated stand short. */
#define GROWTH_HISTORY_COLUMNS(NUMBER) \
  NUMBER(entry_height, 5) NUMBER(entry_ratio, 6) NUMBER(density_limit, 5) NUMBER(dying_qmd, 6) \
  NUMBER(basal_area_latch, 0) NUMBER(volume_latch, 0) NUMBER(next_qmd_growth, 6) NUMBER(old_age_density, 5)

#define THINNING_HISTORY_COLUMNS(NUMBER) \
  NUMBER(thinned_height, 5) NUMBER(total_removed, 2) NUMBER(thinnings, 0) NUMBER(share_cut, 6) \
  NUMBER(was_dense, 0) NUMBER(least_mortality, 5)

#define NITROGEN_HISTORY_COLUMNS(NUMBER) \
  NUMBER(fertilizings, 0) NUMBER(dose, 1) NUMBER(dose_age, 0) NUMBER(earlier_dose, 1) NUMBER(earlier_dose_age, 0)

#define HISTORY_COLUMNS(NUMBER) \
  GROWTH_HISTORY_COLUMNS(NUMBER) THINNING_HISTORY_COLUMNS(NUMBER) NITROGEN_HISTORY_COLUMNS(NUMBER)

#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(stand) TEXT(origin) NUMBER(site_index, 2) NUMBER(age, 0) NUMBER(trees, 5) NUMBER(height, 5) \
  NUMBER(basal_area, 5) NUMBER(qmd, 6) NUMBER(volume, 3) NUMBER(merch_volume, 2) NUMBER(scribner, 1) \
  NUMBER(thin_to, 2) NUMBER(thin_to_basal_area, 2) NUMBER(thin_ratio, 3) NUMBER(nitrogen, 1) \
  NUMBER(relative_density, 2) NUMBER(mai, 3) REMOVAL_COLUMNS(NUMBER) \
  TEXT(predicted) LAST_COLUMNS(NUMBER) HISTORY_COLUMNS(NUMBER)
// clang-format on

GYST_VIEW(Stand, STAND_COLUMNS)

#define CLEAR(name, decimals) s->name = GYST_BLANK;

enum {
  OK,
  BAD_ORIGIN,
  BAD_SITE_INDEX,
  BAD_AGE,
  NO_AGE,
  TOO_OLD,
  BAD_TREES,
  BAD_HEIGHT,
  NO_DIAMETER,
  BAD_DIAMETER,
  SIZES_DISAGREE,
  BAD_DENSITY,
  BAD_THIN_TO,
  BAD_THIN_TO_BASAL_AREA,
  BAD_THIN_RATIO,
  THINNED_TOO_HARD,
  BAD_NITROGEN,
  TOO_YOUNG_FOR_NITROGEN,
  TOO_SMALL_TO_GROW,
  BAD_HISTORY,
  GROWTH_FAILED,
};

/* Warnings. */
enum {
  STARTED_LATER = 101,
  EXTRAPOLATED_AGE,
  FEW_TREES,
  UNUSUAL_DIAMETER,
  OFF_SITE_CURVE,
  SITE_OR_AGE_EDITED,
  TREES_EDITED,
  TREES_WILL_RISE,
  NOTHING_CUT,
  RATIO_UNUSED,
  HEAVY_THINNING,
  SPACING_RAISED_BASAL_AREA,
  MANY_FERTILIZINGS,
  SPACING_LOWERED_QMD,
};

enum { OLDEST = 150, OLDEST_IN_DATA = 100, FEWEST_YOUNG_TREES = 75, USUAL_YOUNG_TREES = 300 };
enum { FEWEST_TREES = 10, MOST_TREES = 10000, LEAST_DENSITY = 5, MOST_DENSITY = 130 };

static inline void warn(gyst_call *call, int code, double value) { gyst_remark_number(call, code, 0, value); }

/* Once a row is read, its origin is "planted" or "natural". */
static inline int is_planted(const Stand *s) { return s->origin[0] == 'p'; }
static inline int is_mature(const Stand *s) { return s->density_limit > 0; }
static inline int is_thinned(const Stand *s) { return s->thinned_height > 0; }
static inline int is_just_thinned(const Stand *s) { return fabs(s->height - s->thinned_height) <= 0.001; }
static inline double breast_height_age(const Stand *s) { return s->age - years_to_breast_height(s->site_index); }
static inline double density_of(const Stand *s) { return relative_density(s->basal_area, s->qmd); }
static inline double planting_of(const Stand *s) { return planting_effect(is_planted(s), s->height); }
static inline double thinning_of(const Stand *s) { return thinning_effect(s->height, s->thinned_height); }

static inline double predicted_volume(const Stand *s) {
  const double P = fmax(planting_of(s), thinning_of(s));
  return s->basal_area * volume_ratio(s->qmd, s->height, breast_height_age(s), s->basal_area, P);
}

/* start.c */
int complete_stand(gyst_call *call, Stand *s);

/* treatments.c */
int thin(gyst_call *call, Stand *s);
int fertilize(gyst_call *call, Stand *s);

/* growth.c */
void mature_if_large(Stand *s);
void size_young_stand(Stand *s, double T);
int grow_one_year(gyst_call *call, Stand *s);

/* merchantable.c */
typedef struct {
  double cubic_feet, scribner;
} Merchantable;
Merchantable merchantable(const Stand *s);

#endif
