/* The row of threepg.dsc, the codes of threepg.err, and what the model's files share. */
#ifndef THREEPG_H
#define THREEPG_H

#include "gyst.h"
#include "species.h"

// clang-format off
#define MONTHS(NUMBER, x, decimals) \
  NUMBER(x##1, decimals) NUMBER(x##2, decimals) NUMBER(x##3, decimals) NUMBER(x##4, decimals) \
  NUMBER(x##5, decimals) NUMBER(x##6, decimals) NUMBER(x##7, decimals) NUMBER(x##8, decimals) \
  NUMBER(x##9, decimals) NUMBER(x##10, decimals) NUMBER(x##11, decimals) NUMBER(x##12, decimals)

/* A predicted_ column repeats what the model wrote in another column. If the two differ, someone has typed a value. */
#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(stand) TEXT(species) TEXT(climate) NUMBER(age, 0) NUMBER(trees, 3) NUMBER(qmd, 4) NUMBER(basal_area, 4) \
  NUMBER(height, 4) NUMBER(volume, 4) NUMBER(mai, 4) NUMBER(lai, 4) \
  NUMBER(warming, 2) NUMBER(rain_percent, 1) NUMBER(co2, 1) NUMBER(fertility, 3) NUMBER(soil, 0) \
  NUMBER(soil_capacity, 1) NUMBER(thin_to, 3) NUMBER(thin_mass_ratio, 3) \
  NUMBER(removed_trees, 3) NUMBER(removed_volume, 4) NUMBER(removed_stem_mass, 4) \
  NUMBER(stem_mass, 6) NUMBER(foliage_mass, 6) NUMBER(root_mass, 6) NUMBER(soil_water, 3) \
  NUMBER(gpp, 5) NUMBER(npp, 5) NUMBER(evapotranspiration, 3) \
  NUMBER(mortality, 3) NUMBER(seedling_mass, 2) NUMBER(latitude, 2) NUMBER(total_removed, 4) \
  NUMBER(predicted_trees, 3) NUMBER(predicted_qmd, 4) NUMBER(predicted_basal_area, 4) NUMBER(predicted_lai, 4) \
  NUMBER(predicted_stem_mass, 6) NUMBER(predicted_foliage_mass, 6) NUMBER(predicted_root_mass, 6) \
  MONTHS(NUMBER, tmin, 2) MONTHS(NUMBER, tmax, 2) MONTHS(NUMBER, rain, 2) MONTHS(NUMBER, sun, 2) \
  MONTHS(NUMBER, frost, 2)
// clang-format on

GYST_VIEW(Stand, STAND_COLUMNS)

enum {
  OK,
  BAD_SPECIES,
  BAD_CLIMATE,
  HALF_A_CLIMATE,
  BAD_LATITUDE,
  LATITUDE_NOT_FOR_SPECIES,
  WRONG_HEMISPHERE,
  BAD_TEMPERATURE,
  BAD_RAIN,
  BAD_SUN,
  BAD_FROST,
  BAD_WARMING,
  BAD_RAIN_PERCENT,
  BAD_CO2,
  BAD_FERTILITY,
  BAD_SOIL,
  BAD_SOIL_CAPACITY,
  BAD_SOIL_WATER,
  BAD_AGE,
  TOO_OLD,
  BAD_TREES,
  NO_SIZE,
  SIZE_WITHOUT_AGE,
  BAD_SIZE,
  SIZES_DISAGREE,
  BAD_FOLIAGE,
  FOLIAGES_DISAGREE,
  BAD_ROOT_MASS,
  BAD_SEEDLING_MASS,
  BAD_MORTALITY,
  TOO_DENSE,
  BAD_THIN_TO,
  BAD_THIN_MASS_RATIO,
  BAD_TOTAL_REMOVED,
  STAND_DIED,
  GROWN_AT_AGE_0,

  /* These are warnings. */
  CLIMATE_NOT_USED = 101,
  SIZES_DIFFER,
  ABOVE_THE_LIMIT,
  RATIO_WITHOUT_THINNING,
  NOT_FOR_SEEDLINGS,
  HEIGHT_RUNS_AWAY,
  MORTALITY_LIKE_A_FRACTION,
};

enum { FEWEST_TREES = 10, MOST_TREES = 20000, OLDEST = 300 };

#define PI 3.14159265358979323846
#define LN2 0.69314718055994530942

/* Returns a code, with the value at fault, unless the value is in its range. */
static inline int check(gyst_call *call, double value, double low, double high, int code) {
  return gyst_within(value, low, high) ? OK : gyst_remark_number(call, code, 0, value);
}

/* climate.c */
typedef struct {
  double tmin, tmax, rain, sun, frost;
} Weather;

typedef struct {
  double latitude;
  Weather months[12]; /* from January */
} Climate;

int read_climate(gyst_call *call, const Stand *s, const Species *p, Climate *climate);

/* structure.c */
typedef struct {
  double lai, D, B, C, H;
} Structure;

double leaf_area_of_a_tonne(const Species *p, double age);
double diameter_of(const Species *p, double WS, double N);
double stem_mass_of(const Species *p, double D, double N);
double self_thinning_ratio(const Species *p, const Stand *s);
Structure structure_of(const Species *p, const Stand *s, double age);
double volume_of(const Species *p, const Stand *s, const Structure *now);

static inline double basal_area_of(double D, double N) { return PI * D * D * N / 40000; }

/* growth.c */
int grow_a_year(const Species *p, const Climate *climate, Stand *s);

/* masses.c */
/* The cells that a stand's masses come from, until it is first grown or thinned. */
typedef struct {
  int qmd, basal_area, stem_mass, lai, foliage_mass, root_mass;
} Measured;

int complete_masses(gyst_call *call, const Species *p, Stand *s, Measured *measured);
void carry_masses(Stand *s);
void record_predictions(Stand *s, const Measured *measured);

/* True once the masses are the stand's state. Before that, each call works them out from what was entered. */
static inline int carries_masses(const Stand *s) { return !gyst_is_blank(s->predicted_trees); }

#endif
