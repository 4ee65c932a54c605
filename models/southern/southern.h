/* A plot as the equations see it.
 *
 * D dbh (in)   H height (ft)   CR crown ratio (whole percent)   P trees per acre that a record stands for
 * T the plot's trees per acre   n years in the step */
#ifndef SOUTHERN_H
#define SOUTHERN_H

#include "columns.h"
#include "tables.h"

enum { FIA, BURKHART_INSIDE_BARK, BURKHART_OUTSIDE_BARK, VOLUME_EQUATIONS };

#define BASAL_AREA_FACTOR 0.005454154
#define REINEKE 1.605
/* A record with no more trees per acre than this is gone. */
#define FEWEST_TREES 0.00001

typedef struct {
  const char *id;
  int species;
  double D, H, CR, P;
  double dbh_growth, past_dbh; /* as measured, or blank */
  double growth_scale;         /* what calibration multiplies DDS by at first, or blank */
  double percentile;           /* of basal area, in this record and those that rank below it */
  double g, dH;                /* five years' growth in diameter inside bark; this step's in height */
  double E, Ek;                /* the end diameter as mortality sees it, and that to Reineke's power */
  double risk, trial, deaths;
} Tree;

typedef struct {
  unsigned char has[SPECIES_COUNT];
} SpeciesSet;

/* Each is 1 unless the user sets it. They apply to `species`, and that of mortality only within its dbh range. */
typedef struct {
  SpeciesSet species;
  double dds, height, small_height, small_dbh, mortality, min_dbh, max_dbh;
} Multipliers;

/* The same five for every plot, species and size, on top of a plot's own. */
#define PARAMETERS(PARAMETER) \
  PARAMETER(multDds, 1)       \
  PARAMETER(multHeight, 1) PARAMETER(multSmallHeight, 1) PARAMETER(multSmallDbh, 1) PARAMETER(multMortality, 1)
GYST_PARAMETERS(PARAMETERS)

typedef struct {
  gyst_call *call;
  Row settings; /* the plot's own values */
  Origins given_in;
  Tree *trees;
  Tree **ranked; /* smallest D first */
  size_t count;
  int present[SPECIES_COUNT], present_count;          /* the species that were read */
  int ecounit, mountain, fixed_type, volume_equation; /* fixed_type is -1 unless the user chose one */
  double site_index[SPECIES_COUNT];                   /* of the species that are present */
  Multipliers multipliers;
  double T, BA, QMD, top_height; /* as of the last measure_plot */
  char warnings[256];            /* what this call will write in warnings_given */
} Plot;

typedef struct {
  double merchantable, whole_stem, sawlog, board_feet;
} Volume;

/* Oven-dry US tons. */
typedef struct {
  double above_ground, merchantable_stem, roots;
} Biomass;
#define CARBON_SHARE 0.5

#define EACH_TREE(tree, plot) for (Tree *tree = (plot)->trees; tree < (plot)->trees + (plot)->count; tree++)
#define EACH_SPECIES(species, plot) \
  for (int i_ = 0, species; i_ < (plot)->present_count && (species = (plot)->present[i_], 1); i_++)

/* These name one of the plot's values, and the row that gave it, and return the code. */
#define REMARK_TEXT(plot, code, name) gyst_remark((plot)->call, code, (plot)->given_in.name, (plot)->settings.name)
#define REMARK_NUMBER(plot, code, name) \
  gyst_remark_number((plot)->call, code, (plot)->given_in.name, (plot)->settings.name)

static inline double clamp(double x, double low, double high) { return x < low ? low : x > high ? high : x; }
/* A blank is not outside any range. */
static inline int outside(double x, double low, double high) { return x < low || x > high; }
static inline double basal_area_of(const Tree *t) { return BASAL_AREA_FACTOR * t->D * t->D * t->P; }
static inline double bark_ratio(const Tree *t) {
  return clamp(BARK[t->species].a / t->D + BARK[t->species].b, 0.80, 0.99);
}

/* species.c */
int find_name(const char *name, const char *const *names, int count);
int find_species(const char *name);
int read_species_set(const char *list, SpeciesSet *set);

/* rows.c */
int read_plot(gyst_call *call, Plot *plot);
void write_plot(const Plot *plot);

/* warnings.c */
int was_noted(const Plot *plot, int code, const char *value);
void note(Plot *plot, int code, const char *value);
void warn_once(Plot *plot, int code, size_t row, const char *value);
void warn_once_of_number(Plot *plot, int code, size_t row, double value);

/* settings.c */
int read_settings(Plot *plot);

/* site.c */
int find_ecounit(const char *code);
void convert_site_index(Plot *plot, int site_species, double site_index);

/* forest_type.c */
extern const char *const FOREST_TYPE_NAMES[FOREST_TYPES];
int find_forest_type(const char *name);
int forest_type_code(const Plot *plot);

/* measures.c */
void drop_empty_records(Plot *plot);
void measure_plot(Plot *plot);
void accumulate_percentiles(Plot *plot);
double reineke_sdi(const Plot *plot);
double zeide_sdi(const Plot *plot);
double sdi_max_of(const Plot *plot, int species);
double crown_competition(const Plot *plot);

/* yield.c */
Volume volume_of(const Plot *plot, const Tree *t);
Biomass biomass_of(const Tree *t);

/* growth.c */
double height_of_dbh(int species, double D);
double site_ln_dds(const Plot *plot, int species, int forest_type, double BA);
double ln_dds_of(const Plot *plot, const Tree *t, double site_term, double D, double percentile);
void predict_growth(Plot *plot, int forest_type, double n);
void apply_growth(Plot *plot, double n);

/* crowns.c */
int lacks_crowns(const Plot *plot);
void dub_crowns(Plot *plot, double ccf);
void change_crowns(Plot *plot, double sdi, double n);

/* calibration.c */
int backdate(const Plot *plot, Plot **past);
void calibrate(Plot *plot, const Plot *past);
void age_calibration(Plot *plot, double n);

/* thinning.c */
int thin(Plot *plot);

/* mortality.c */
void check_overstocking(Plot *plot);
void forget_path(Plot *plot);
void predict_deaths(Plot *plot, double n);

#endif
