/* The rows of southern.dsc, and the codes of southern.err. */
#ifndef COLUMNS_H
#define COLUMNS_H

#include "gyst.h"

// clang-format off
#define SITE_COLUMNS(TEXT, NUMBER) \
  NUMBER(age, 0) TEXT(site_species) NUMBER(site_index, 1) TEXT(ecounit) NUMBER(planted, 0) NUMBER(slope, 0) \
  NUMBER(aspect, 0) NUMBER(step, 0) NUMBER(thin_to_basal_area, 2)

#define OPTION_COLUMNS(TEXT, NUMBER) \
  TEXT(forest_type) NUMBER(latitude, 2) NUMBER(longitude, 2) NUMBER(elevation, 0) TEXT(volume_equation)

#define VOLUME_REMOVAL_COLUMNS(NUMBER) \
  NUMBER(removed_trees, 2) NUMBER(removed_basal_area, 2) NUMBER(removed_volume, 1) NUMBER(removed_sawlog_volume, 1) \
  NUMBER(removed_board_feet, 0)
#define MASS_REMOVAL_COLUMNS(NUMBER) \
  NUMBER(removed_biomass, 3) NUMBER(removed_carbon, 3) NUMBER(removed_merch_carbon, 3)
#define REMOVAL_COLUMNS(NUMBER) VOLUME_REMOVAL_COLUMNS(NUMBER) MASS_REMOVAL_COLUMNS(NUMBER)

#define MEMORY_COLUMNS(TEXT, NUMBER) \
  NUMBER(survivors, 2) NUMBER(path_intercept, 8) NUMBER(path_slope, 8) NUMBER(raised_sdi_max, 4) \
  NUMBER(total_removed, 1) TEXT(type_before_thinning)

#define CALIBRATION_COLUMNS(NUMBER) NUMBER(growth_years, 1) NUMBER(years_since_calibration, 0)

#define THINNING_COLUMNS(TEXT, NUMBER) \
  NUMBER(thin_to, 2) NUMBER(thin_to_sdi, 2) NUMBER(thin_target, 4) TEXT(thin_measure) TEXT(thin_order) \
  NUMBER(thin_min_dbh, 2) NUMBER(thin_max_dbh, 2) TEXT(thin_species) NUMBER(thin_efficiency, 3)

#define MULTIPLIER_COLUMNS(TEXT, NUMBER) \
  TEXT(mult_species) NUMBER(mult_dds, 4) NUMBER(mult_height, 4) NUMBER(mult_small_height, 4) NUMBER(mult_small_dbh, 4) \
  NUMBER(mult_mortality, 4) NUMBER(mult_min_dbh, 2) NUMBER(mult_max_dbh, 2)

/* The plot's values. Every row repeats them, so that removing a row loses none. */
#define PLOT_COLUMNS(TEXT, NUMBER) \
  TEXT(plot) SITE_COLUMNS(TEXT, NUMBER) OPTION_COLUMNS(TEXT, NUMBER) REMOVAL_COLUMNS(NUMBER) \
  MEMORY_COLUMNS(TEXT, NUMBER) CALIBRATION_COLUMNS(NUMBER) THINNING_COLUMNS(TEXT, NUMBER) \
  MULTIPLIER_COLUMNS(TEXT, NUMBER) TEXT(warnings_given) NUMBER(year, 0)

#define COMMON_TREE_COLUMNS(TEXT, NUMBER) \
  TEXT(plot) TEXT(species) NUMBER(dbh, 4) NUMBER(height, 3) NUMBER(crown_ratio, 0) NUMBER(trees, 6) \
  SITE_COLUMNS(TEXT, NUMBER) TEXT(tree_id) NUMBER(tree_volume, 2) OPTION_COLUMNS(TEXT, NUMBER) \
  VOLUME_REMOVAL_COLUMNS(NUMBER) MEMORY_COLUMNS(TEXT, NUMBER)

/* In most rows these are all blank. */
#define OCCASIONAL_TREE_COLUMNS(TEXT, NUMBER) \
  NUMBER(crown_percent, 2) NUMBER(dbh_growth, 4) NUMBER(past_dbh, 4) CALIBRATION_COLUMNS(NUMBER) \
  NUMBER(growth_scale, 6) THINNING_COLUMNS(TEXT, NUMBER) MULTIPLIER_COLUMNS(TEXT, NUMBER) \
  MASS_REMOVAL_COLUMNS(NUMBER) TEXT(warnings_given) NUMBER(year, 0)

#define TREE_COLUMNS(TEXT, NUMBER) COMMON_TREE_COLUMNS(TEXT, NUMBER) OCCASIONAL_TREE_COLUMNS(TEXT, NUMBER)

#define MASS_COLUMNS(NUMBER) NUMBER(biomass, 3) NUMBER(carbon, 3) NUMBER(root_carbon, 3) NUMBER(merch_carbon, 3)

#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(plot) NUMBER(age, 0) NUMBER(trees, 3) NUMBER(basal_area, 3) NUMBER(qmd, 4) NUMBER(top_height, 3) \
  NUMBER(sdi, 1) NUMBER(volume, 1) NUMBER(sawlog_volume, 1) NUMBER(board_feet, 0) NUMBER(total_volume, 1) \
  NUMBER(mai, 3) NUMBER(ccf, 1) TEXT(forest_type) VOLUME_REMOVAL_COLUMNS(NUMBER) \
  MASS_COLUMNS(NUMBER) NUMBER(forest_type_code, 0) MASS_REMOVAL_COLUMNS(NUMBER) NUMBER(year, 0)

#define CLASS_COLUMNS(TEXT, NUMBER) \
  TEXT(plot) NUMBER(age, 0) NUMBER(dbh, 0) NUMBER(trees, 3) NUMBER(height, 1) NUMBER(basal_area, 3) NUMBER(volume, 1) \
  MASS_COLUMNS(NUMBER) NUMBER(year, 0)
// clang-format on

GYST_VIEW(Row, TREE_COLUMNS)
GYST_VIEW(Stand, STAND_COLUMNS)
GYST_VIEW(Class, CLASS_COLUMNS)

/* The row that gave each of the plot's values, or 0. */
#define TEXT_ORIGIN(name) size_t name;
#define NUMBER_ORIGIN(name, decimals) size_t name;
typedef struct {
  PLOT_COLUMNS(TEXT_ORIGIN, NUMBER_ORIGIN)
} Origins;

/* For a list of columns, these clear the cells of the `row` that is in scope. */
#define CLEAR_TEXT(name) row->name = "";
#define CLEAR_NUMBER(name, decimals) row->name = GYST_BLANK;

static inline void clear_removals(Row *row) { REMOVAL_COLUMNS(CLEAR_NUMBER) }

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
  NO_ROWS,
  BAD_CROWN_PERCENT,
  BAD_MEASURED_GROWTH,
  BAD_GROWTH_YEARS,
  BAD_THIN_MEASURE,
  BAD_THIN_FRACTION,
  BAD_THIN_ORDER,
  BAD_THIN_EFFICIENCY,
  BAD_DBH_RANGE,
  BAD_SPECIES_LIST,
  BAD_MULTIPLIER,
};

/* Warnings. */
enum {
  OTHER_TREE = 101,
  NOT_A_SITE_SPECIES,
  SITE_INDEX_HELD,
  OUTSIDE_THE_SOUTH,
  AGE_ZERO,
  TWO_CROWN_RATIOS,
  FOREST_TYPE_CODE_UNUSED,
  OVERSTOCKED,
  NO_TREES,
  NO_TARGET,
  TOO_FEW_MEASURED,
  WILD_CALIBRATION,
  ASSUMED_SITE_SPECIES,
};

#endif
