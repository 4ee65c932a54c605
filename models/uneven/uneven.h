/* The rows of uneven.dsc, the codes of uneven.err, and the stand table that the model works on. */
#ifndef UNEVEN_H
#define UNEVEN_H

#include "gyst.h"

// clang-format off
#define REMOVAL_COLUMNS(NUMBER) \
  NUMBER(removed_trees, 3) NUMBER(removed_basal_area, 4) NUMBER(removed_volume, 3) \
  NUMBER(removed_spruce_volume, 3) NUMBER(removed_pine_volume, 3) NUMBER(removed_birch_volume, 3) \
  NUMBER(removed_other_volume, 3)

#define CLASS_COLUMNS(TEXT, NUMBER) \
  TEXT(stand) NUMBER(year, 0) TEXT(species) NUMBER(dbh, 2) NUMBER(trees, 6) NUMBER(height, 2) NUMBER(basal_area, 4) \
  NUMBER(volume, 3) NUMBER(site_index, 2) NUMBER(latitude, 2) \
  NUMBER(cut_above, 2) NUMBER(thin_to_basal_area, 2) NUMBER(q, 3) NUMBER(cut_percent, 2) REMOVAL_COLUMNS(NUMBER)

#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(stand) NUMBER(year, 0) NUMBER(trees, 3) NUMBER(basal_area, 4) NUMBER(qmd, 3) NUMBER(volume, 3) \
  NUMBER(spruce_volume, 3) NUMBER(pine_volume, 3) NUMBER(birch_volume, 3) NUMBER(other_volume, 3) \
  REMOVAL_COLUMNS(NUMBER) NUMBER(site_index, 2) NUMBER(latitude, 2)
// clang-format on

GYST_VIEW(Class, CLASS_COLUMNS)
GYST_VIEW(Stand, STAND_COLUMNS)

enum {
  OK,
  BAD_SITE_INDEX,
  BAD_LATITUDE,
  BAD_YEAR,
  TOO_LATE,
  BAD_SPECIES,
  BAD_DBH,
  BAD_TREES,
  BAD_BASAL_AREA,
  BAD_CUT_ABOVE,
  BAD_THIN_TO_BASAL_AREA,
  BAD_Q,
  HALF_A_BDQ_CUT,
  BAD_CUT_PERCENT,
  CUT_TOO_HEAVY,
  MIXED_STANDS,
  MIXED_YEARS,
  NO_ROWS,

  /* These are warnings. */
  ROWS_DISAGREE = 101,
  ABOVE_THE_LAST_CLASS,
  FAR_FROM_MIDPOINTS,
  Q_WITHOUT_A_CUT,
  PERCENT_LIKE_A_FRACTION,
};

enum { SPRUCE, PINE, BIRCH, OTHER, SPECIES };
enum { CLASSES = 15, YEARS_IN_A_STEP = 5, LAST_YEAR = 1000 };

/* Trees per hectare, by species and diameter class. This is the model's whole state. */
typedef struct {
  double n[SPECIES][CLASSES];
} Table;

/* A block of the Distribution view. */
typedef struct {
  /* The values that belong to the whole stand. Its class columns are blank. */
  Class plot;
  Table table;
  /* The trees that Cut Percent has marked, row by row. */
  Table marked;
} Block;

/* The classes are 5 cm wide and start at 5 cm. */
static inline double midpoint(int j) { return 7.5 + 5 * j; }

static inline double basal_area_of_a_tree(double dbh) { return 3.14159265358979323846 * dbh * dbh / 40000; }

/* Trees rounded as their column is. */
static inline double kept_trees(double trees) { return floor(trees * 1e6 + 0.5) / 1e6; }

/* species.c */
extern const char *const SPECIES_NAMES[SPECIES];
int find_species(const char *name);
double tree_height(int species, int j);
double tree_volume(int species, int j);

/* table.c */
typedef struct {
  double trees, basal_area, volume, volume_of[SPECIES];
} Totals;

double trees_in_class(const Table *table, int j);
Totals totals_of(const Table *table);

/* block.c */
int read_block(gyst_call *call, Block *block);
void write_block(gyst_call *call, const Block *block);

/* cuts.c */
int cut(gyst_call *call, Block *block);

/* growth.c */
void grow_five_years(Table *table, double S, double latitude);

#endif
