/* The rows of loblolly.dsc, the codes of loblolly.err, and what the three views share. */
#ifndef LOBLOLLY_H
#define LOBLOLLY_H

#include "gyst.h"
#include "pmrc.h"

/* Local multipliers, which are no part of the report. At 1 they change nothing. */
#define PARAMETERS(PARAMETER) \
  PARAMETER(heightGrowth, 1) PARAMETER(basalAreaGrowth, 1) PARAMETER(mortality, 1) PARAMETER(yieldScale, 1)
GYST_PARAMETERS(PARAMETERS)

// clang-format off
#define TREATMENT_COLUMNS(NUMBER) NUMBER(thin_to, 2) NUMBER(thin_rows, 0) NUMBER(nitrogen, 1) NUMBER(phosphorus, 1)

/* Every view ends with these. */
#define LAST_COLUMNS(NUMBER) NUMBER(thin_to_basal_area, 2)

#define REMOVAL_COLUMNS(NUMBER) \
  NUMBER(removed_trees, 2) NUMBER(removed_weight, 2) \
  NUMBER(removed_pulpwood, 2) NUMBER(removed_chip_n_saw, 2) NUMBER(removed_sawtimber, 2)

/* What earlier treatments leave behind. */
#define HISTORY_COLUMNS(NUMBER) \
  NUMBER(thinnings, 0) NUMBER(total_removed, 2) NUMBER(height_response, 4) NUMBER(basal_area_response, 4) \
  NUMBER(height_response_rate, 6) NUMBER(basal_area_response_rate, 6)

/* A predicted_ column repeats a value that the model predicted. While the two agree the value is predicted afresh,
 * so it follows a change of site index or trees. Once they differ, someone has typed a measurement. */
#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(stand) NUMBER(site_index, 2) NUMBER(age, 0) NUMBER(trees, 2) NUMBER(height, 3) NUMBER(basal_area, 3) \
  NUMBER(qmd, 3) NUMBER(relative_spacing, 4) NUMBER(volume, 1) NUMBER(green_weight, 2) \
  NUMBER(pulpwood, 2) NUMBER(chip_n_saw, 2) NUMBER(sawtimber, 2) NUMBER(mai, 4) TEXT(region) \
  TREATMENT_COLUMNS(NUMBER) REMOVAL_COLUMNS(NUMBER) NUMBER(volume_inside_bark, 1) NUMBER(dry_weight, 2) \
  NUMBER(predicted_height, 3) NUMBER(predicted_basal_area, 3) HISTORY_COLUMNS(NUMBER) LAST_COLUMNS(NUMBER)

#define RECORD_COLUMNS(TEXT, NUMBER, dbh_decimals) \
  TEXT(stand) NUMBER(age, 0) NUMBER(dbh, dbh_decimals) NUMBER(trees, 4) NUMBER(height, 3) NUMBER(basal_area, 4) \
  NUMBER(green_weight, 3) NUMBER(site_index, 2) NUMBER(dominant_height, 3) TEXT(region) NUMBER(step, 0) \
  TREATMENT_COLUMNS(NUMBER) REMOVAL_COLUMNS(NUMBER) \
  NUMBER(predicted_height, 3) NUMBER(predicted_dominant_height, 3) HISTORY_COLUMNS(NUMBER)

#define CLASS_COLUMNS(TEXT, NUMBER) RECORD_COLUMNS(TEXT, NUMBER, 1) NUMBER(class_variance, 5) LAST_COLUMNS(NUMBER)
#define TREE_COLUMNS(TEXT, NUMBER) RECORD_COLUMNS(TEXT, NUMBER, 3) LAST_COLUMNS(NUMBER)
// clang-format on

GYST_VIEW(Stand, STAND_COLUMNS)
/* A diameter class or a tree record. */
GYST_VIEW(Record, CLASS_COLUMNS)
GYST_READER(read_tree, Record, TREE_COLUMNS)
GYST_WRITER(write_tree, Record, TREE_COLUMNS)

enum {
  OK,
  BAD_SITE_INDEX,
  BAD_AGE,
  TOO_OLD,
  BAD_TREES,
  BAD_HEIGHT,
  BAD_BASAL_AREA,
  BAD_REGION,
  BAD_THIN_TO,
  BAD_THIN_ROWS,
  BAD_NITROGEN,
  BAD_PHOSPHORUS,
  BAD_HISTORY,
  NO_DISTRIBUTION,
  BAD_DBH,
  BAD_RECORD_TREES,
  BAD_TREE_HEIGHT,
  BAD_STEP,
  MIXED_STANDS,
  BAD_THIN_TO_BASAL_AREA,
  TOO_YOUNG_TO_TREAT,
  TOO_YOUNG_FOR_DIAMETERS,
  /* These are warnings. */
  MEASURED_TOO_YOUNG,
  HIGH_IMPLIED_SITE_INDEX,
};

/* A stand younger than FIRST_DIAMETER_AGE has only survival and a predicted height. */
enum { FIRST_DIAMETER_AGE = 5, FIRST_YIELD_AGE = 10, LARGEST_DBH = 60 };

/* Trees per acre that a thinning takes. */
typedef struct {
  double in_rows, from_below;
} Cut;

/* stand.c */
const Region *find_region(const char *name);
int check_density(const Stand *s);
int complete_stand(gyst_call *call, Stand *s, const Region *r);
void clear_removals(Stand *s);
int plan_cut(const Stand *s, Cut *cut);
double excess_basal_area(const Stand *s, Cut cut);
int deepen_cut(const Stand *s, Cut *cut, double from_below);
void apply_cut(Stand *s, const Region *r, Cut cut, double basal_area_cut);
int fertilize(Stand *s);
int project_stand(Stand *s, const Region *r, double years);
void write_stand(gyst_call *call, Stand *s, const Region *r);

/* A stand table or tree list, with its totals as a stand. */
typedef struct {
  Stand stand;
  const Region *region;
  Record *records;
  size_t count;
  /* For refusals: the row that each record was read from, and the row that gave each of the stand's values. */
  size_t *rows;
  Record given_in;
  double step;
  /* What rounding diameters to their classes has added to Dq squared. Blank for a tree list. */
  double class_variance;
} List;

/* list.c */
int read_list(gyst_call *call, List *list, Record (*read)(gyst_call *));
void total_list(List *list);
int treat_list(gyst_call *call, List *list);
int project_list(gyst_call *call, List *list);
void write_list(gyst_call *call, List *list, void (*write)(gyst_call *, const Record *));

/* classes.c */
int classes_of_stand(gyst_call *call, List *list);
int trees_of_stand(gyst_call *call, List *list);
int group_into_classes(gyst_call *call, List *list, double spread);
void undo_class_rounding(List *list);
int split_into_trees(gyst_call *call, List *list);

static inline int is_bad_history(double value) { return value < 0 || value > 10000; }

/* While a list is worked on, a record's height is held as a multiple of the predicted one, or blank if it has none. */
static inline double height_factor(const Record *record) { return gyst_or(record->height, 1); }

static inline double basal_area_of(const Record *record) {
  return BASAL_AREA_FACTOR * record->dbh * record->dbh * record->trees;
}

#endif
