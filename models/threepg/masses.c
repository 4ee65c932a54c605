/* The masses that a step starts from. 3-PG grows masses, but people measure and edit trees, diameter and leaf area, so
 * a value that was typed in any of those cells has to reach the masses. */
#include "threepg.h"

#define DEFAULT_LAI 4
#define DEFAULT_SEEDLING_MASS 10

/* Half the last decimal of QMD and LAI, and a little more. */
#define ROUNDING 0.00006

/* Two cells that say the same thing may differ by this share before they get a warning, or are refused. */
#define NOTABLE_DIFFERENCE 0.005
#define LARGEST_DIFFERENCE 0.03

/* A value typed over a prediction is newer than one that was there from the start, so it takes precedence. */
typedef enum { PREDICTED, ENTERED, TYPED_OVER } Source;

static Source source_of(double value, double predicted) {
  if (gyst_is_blank(value) || value == predicted) return PREDICTED;
  return gyst_is_blank(predicted) ? ENTERED : TYPED_OVER;
}

static Source newer(Source a, Source b) { return a > b ? a : b; }

static double mass_of_seedlings(const Stand *s) {
  return s->trees * gyst_or(s->seedling_mass, DEFAULT_SEEDLING_MASS) / 1e6;
}

/* When the trees of a grown stand are edited, those that are added or taken away are of the mean size. */
static double change_in_trees(const Stand *s) { return s->trees / s->predicted_trees; }

static int compare_diameters(gyst_call *call, double D, double other_D, double typed) {
  const double difference = (fabs(other_D - D) - ROUNDING) / D;
  if (difference > LARGEST_DIFFERENCE) return gyst_remark_number(call, SIZES_DISAGREE, 0, typed);
  if (difference > NOTABLE_DIFFERENCE) gyst_remark_number(call, SIZES_DIFFER, 0, typed);
  return OK;
}

static int stem_from_measurements(gyst_call *call, const Species *p, Stand *s, Measured *measured) {
  const double N = s->trees, D_of_basal_area = sqrt(s->basal_area / basal_area_of(1, N));
  if (measured->stem_mass) GYST_TRY(check(call, s->stem_mass, 1e-6, 5000, BAD_SIZE));
  else if (s->age == 0) return SIZE_WITHOUT_AGE;
  if (measured->qmd) GYST_TRY(check(call, s->qmd, 0.01, 300, BAD_SIZE));
  if (measured->basal_area) GYST_TRY(check(call, s->basal_area, 1e-4, 300, BAD_SIZE));

  const double D = measured->stem_mass ? diameter_of(p, s->stem_mass, N) : measured->qmd ? s->qmd : D_of_basal_area;
  if (measured->qmd) GYST_TRY(compare_diameters(call, D, s->qmd, s->qmd));
  if (measured->basal_area && fabs(s->basal_area - basal_area_of(D, N)) > ROUNDING)
    GYST_TRY(compare_diameters(call, D, D_of_basal_area, s->basal_area));
  if (!measured->stem_mass) s->stem_mass = stem_mass_of(p, D, N);

  /* Only the cell that was used stays a measurement. */
  measured->basal_area &= !measured->stem_mass && !measured->qmd;
  measured->qmd &= !measured->stem_mass;
  return OK;
}

static int complete_stem(gyst_call *call, const Species *p, Stand *s, Measured *measured) {
  const Source mass = source_of(s->stem_mass, s->predicted_stem_mass), qmd = source_of(s->qmd, s->predicted_qmd);
  const Source basal_area = source_of(s->basal_area, s->predicted_basal_area);
  const Source newest = newer(mass, newer(qmd, basal_area));
  if (newest != PREDICTED) {
    measured->stem_mass = mass == newest;
    measured->qmd = qmd == newest;
    measured->basal_area = basal_area == newest;
    return stem_from_measurements(call, p, s, measured);
  }
  if (!carries_masses(s)) {
    s->stem_mass = mass_of_seedlings(s) / 4;
    return s->age == 0 ? OK : NO_SIZE;
  }
  s->stem_mass = s->predicted_stem_mass * change_in_trees(s);
  /* The same mass is another diameter in another species, and it is the diameter that should stay. */
  if (fabs(diameter_of(p, s->stem_mass, s->trees) - s->predicted_qmd) > ROUNDING)
    s->stem_mass = stem_mass_of(p, s->predicted_qmd, s->trees);
  return gyst_within(s->stem_mass, 1e-7, 1e5) ? OK : NO_SIZE;
}

static int complete_foliage(gyst_call *call, const Species *p, Stand *s, Measured *measured) {
  const Source mass = source_of(s->foliage_mass, s->predicted_foliage_mass), lai = source_of(s->lai, s->predicted_lai);
  const double lai_of_a_tonne = leaf_area_of_a_tonne(p, s->age);
  if (mass != PREDICTED && mass >= lai) {
    measured->foliage_mass = 1;
    GYST_TRY(check(call, s->foliage_mass, 1e-6, 100, BAD_FOLIAGE));
    const double difference = fabs(s->lai - lai_of_a_tonne * s->foliage_mass) - ROUNDING;
    return lai == mass && difference > LARGEST_DIFFERENCE * s->lai ? FOLIAGES_DISAGREE : OK;
  }
  if (lai != PREDICTED) {
    measured->lai = 1;
    s->foliage_mass = s->lai / lai_of_a_tonne;
    return s->age == 0 ? SIZE_WITHOUT_AGE : check(call, s->lai, 0.1, 20, BAD_FOLIAGE);
  }
  if (!carries_masses(s)) {
    s->foliage_mass = s->age == 0 ? mass_of_seedlings(s) / 2 : DEFAULT_LAI / lai_of_a_tonne;
    return OK;
  }
  /* The leaf area stays when the species or the age is edited. */
  const int same_leaves = fabs(lai_of_a_tonne * s->predicted_foliage_mass - s->predicted_lai) <= ROUNDING;
  s->foliage_mass = (same_leaves ? s->predicted_foliage_mass : s->predicted_lai / lai_of_a_tonne) * change_in_trees(s);
  return gyst_within(s->foliage_mass, 0, 1000) ? OK : BAD_FOLIAGE;
}

static int complete_roots(gyst_call *call, Stand *s, Measured *measured) {
  if (source_of(s->root_mass, s->predicted_root_mass) != PREDICTED) measured->root_mass = 1;
  else if (carries_masses(s)) s->root_mass = s->predicted_root_mass * change_in_trees(s);
  else s->root_mass = s->age == 0 ? mass_of_seedlings(s) / 4 : 0.25 * s->stem_mass;
  return check(call, s->root_mass, 0, 5000, BAD_ROOT_MASS);
}

int complete_masses(gyst_call *call, const Species *p, Stand *s, Measured *measured) {
  *measured = (Measured){0};
  GYST_TRY(check(call, gyst_or(s->seedling_mass, DEFAULT_SEEDLING_MASS), 0.1, 1000, BAD_SEEDLING_MASS));
  GYST_TRY(complete_stem(call, p, s, measured));
  if (self_thinning_ratio(p, s) > 1.5) return TOO_DENSE;
  GYST_TRY(complete_foliage(call, p, s, measured));
  GYST_TRY(complete_roots(call, s, measured));
  if (carries_masses(s)) carry_masses(s);
  return OK;
}

/* Makes the masses the stand's state. They are rounded as their columns are, so that a step gives the same result
 * whether or not the row was written and read in between. */
void carry_masses(Stand *s) {
  s->trees = s->predicted_trees = gyst_as_written(s->trees, 1e3);
  s->stem_mass = fmax(1e-6, gyst_as_written(s->stem_mass, 1e6));
  s->foliage_mass = gyst_as_written(s->foliage_mass, 1e6);
  s->root_mass = gyst_as_written(s->root_mass, 1e6);
}

void record_predictions(Stand *s, const Measured *measured) {
#define RECORD(name) s->predicted_##name = measured->name && !carries_masses(s) ? GYST_BLANK : s->name
  RECORD(qmd);
  RECORD(basal_area);
  RECORD(lai);
  RECORD(stem_mass);
  RECORD(foliage_mass);
  RECORD(root_mass);
}
