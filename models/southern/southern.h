/* The rows of southern.dsc, the codes of southern.err, and a plot as the equations see it.
 *
 * D dbh (in)   H height (ft)   CR crown ratio (whole percent)   P trees an acre that a record stands for
 * T the plot's trees an acre   n years in the step */
#ifndef SOUTHERN_H
#define SOUTHERN_H

#include "gyst.h"
#include "species.h"

// clang-format off
/* Every row repeats the plot's settings and memory, so that removing a row loses neither. */
#define SITE_COLUMNS(TEXT, NUMBER) \
  NUMBER(age, 0) TEXT(site_species) NUMBER(site_index, 1) TEXT(ecounit) NUMBER(planted, 0) NUMBER(slope, 0) \
  NUMBER(aspect, 0) NUMBER(step, 0) NUMBER(thin_to_basal_area, 2)

#define OPTION_COLUMNS(TEXT, NUMBER) \
  TEXT(forest_type) NUMBER(latitude, 2) NUMBER(longitude, 2) NUMBER(elevation, 0) TEXT(volume_equation)

#define REMOVAL_COLUMNS(NUMBER) \
  NUMBER(removed_trees, 2) NUMBER(removed_basal_area, 2) NUMBER(removed_volume, 1) NUMBER(removed_sawlog_volume, 1) \
  NUMBER(removed_board_feet, 0)

#define MEMORY_COLUMNS(TEXT, NUMBER) \
  NUMBER(survivors, 2) NUMBER(path_intercept, 8) NUMBER(path_slope, 8) NUMBER(raised_sdi_max, 4) \
  NUMBER(total_removed, 1) TEXT(type_before_thinning)

#define TREE_COLUMNS(TEXT, NUMBER) \
  TEXT(plot) TEXT(species) NUMBER(dbh, 4) NUMBER(height, 3) NUMBER(crown_ratio, 0) NUMBER(trees, 6) \
  SITE_COLUMNS(TEXT, NUMBER) TEXT(tree_id) NUMBER(tree_volume, 2) OPTION_COLUMNS(TEXT, NUMBER) \
  REMOVAL_COLUMNS(NUMBER) MEMORY_COLUMNS(TEXT, NUMBER)

#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(plot) NUMBER(age, 0) NUMBER(trees, 3) NUMBER(basal_area, 3) NUMBER(qmd, 4) NUMBER(top_height, 3) \
  NUMBER(sdi, 1) NUMBER(volume, 1) NUMBER(sawlog_volume, 1) NUMBER(board_feet, 0) NUMBER(total_volume, 1) \
  NUMBER(mai, 3) NUMBER(ccf, 1) TEXT(forest_type) REMOVAL_COLUMNS(NUMBER)

#define CLASS_COLUMNS(TEXT, NUMBER) \
  TEXT(plot) NUMBER(age, 0) NUMBER(dbh, 0) NUMBER(trees, 3) NUMBER(height, 1) NUMBER(basal_area, 3) NUMBER(volume, 1)
// clang-format on

GYST_VIEW(Row, TREE_COLUMNS)
GYST_VIEW(Stand, STAND_COLUMNS)
GYST_VIEW(Class, CLASS_COLUMNS)

enum {
  OK,
  BAD_SPECIES,
  BAD_DBH,
  BAD_HEIGHT,
  BAD_CROWN_RATIO,
  BAD_TREES,
  BAD_AGE,
  BAD_SITE_SPECIES,
  BAD_SITE_INDEX,
  BAD_ECOUNIT,
  BAD_PLANTED,
  BAD_SLOPE,
  BAD_ASPECT,
  BAD_STEP,
  BAD_THINNING,
  BAD_FOREST_TYPE,
  BAD_LOCATION,
  BAD_VOLUME_EQUATION,
  BAD_MEMORY,
  MIXED_PLOTS,
  NO_TREES,
};

enum { FIA, BURKHART_INSIDE_BARK, BURKHART_OUTSIDE_BARK, VOLUME_EQUATIONS };

#define BASAL_AREA_FACTOR 0.005454154
#define REINEKE 1.605
/* A record with no more trees an acre than this is gone. */
#define FEWEST_TREES 0.00001

typedef struct {
  const char *id;
  int species;
  double D, H, CR, P;
  double percentile; /* of basal area, in this record and those that rank below it */
  double g, dH;      /* five years' growth in diameter inside bark; this step's in height */
  double E, Ek;      /* the end diameter as mortality sees it, and that to Reineke's power */
  double risk, trial, deaths;
} Tree;

typedef struct {
  Row settings; /* the site, options, removal and memory */
  Tree *trees;
  Tree **ranked; /* smallest D first */
  size_t count;
  int ecounit, mountain, fixed_type, volume_equation; /* fixed_type is -1 unless the user chose one */
  double site_index[SPECIES_COUNT];
  double T, BA, QMD, top_height; /* as of the last measure_plot */
} Plot;

typedef struct {
  double merchantable, whole_stem, sawlog, board_feet;
} Volume;

#define EACH_TREE(tree, plot) for (Tree *tree = (plot)->trees; tree < (plot)->trees + (plot)->count; tree++)

static inline double clamp(double x, double low, double high) { return x < low ? low : x > high ? high : x; }
static inline double basal_area_of(const Tree *t) { return BASAL_AREA_FACTOR * t->D * t->D * t->P; }
static inline double bark_ratio(const Tree *t) {
  return clamp(SPECIES[t->species].bark.a / t->D + SPECIES[t->species].bark.b, 0.80, 0.99);
}

static inline void clear_removals(Row *row) {
#define CLEAR(name, decimals) row->name = GYST_BLANK;
  REMOVAL_COLUMNS(CLEAR)
}

/* rows.c */
extern const char *const FOREST_TYPE_NAMES[FOREST_TYPES];
int find_forest_type(const char *name);
int read_plot(gyst_call *call, Plot *plot);
void write_plot(gyst_call *call, const Plot *plot);

/* site.c */
int find_ecounit(const char *code);
void convert_site_index(Plot *plot, int site_species, double site_index);
int classify_forest_type(const Plot *plot);

/* measures.c */
void drop_empty_records(Plot *plot);
void measure_plot(Plot *plot);
double reineke_sdi(const Plot *plot);
double zeide_sdi(const Plot *plot);
double sdi_max_of(const Plot *plot, int species);
double crown_competition(const Plot *plot);
Volume volume_of(const Plot *plot, const Tree *t);

/* growth.c */
double height_of_dbh(int species, double D);
void predict_growth(Plot *plot, int forest_type, double n);
void apply_growth(Plot *plot, double n);
void dub_crowns(Plot *plot);
void change_crowns(Plot *plot, double sdi, double n);

/* mortality.c */
void check_overstocking(Plot *plot);
void predict_deaths(Plot *plot, double n);

#endif
