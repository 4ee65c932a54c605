/* The four species groups, with the height and volume of one tree in each class. These are not the paper's: they
 * come from the height curves of sitree 0.1-15 and its volume functions (Vestjordet 1967 for spruce, Brantseg 1967 for
 * pine, and Braastad 1966 for broadleaves). */
#include "uneven.h"

const char *const SPECIES_NAMES[SPECIES] = {"spruce", "pine", "birch", "other"};

static const struct {
  const char *name;
  int species;
} OTHER_NAMES[] = {
    {"Norway spruce", SPRUCE},  {"Picea abies", SPRUCE},   {"Scots pine", PINE},
    {"Pinus sylvestris", PINE}, {"Betula pendula", BIRCH}, {"Betula pubescens", BIRCH},
};

// clang-format off
/* Height in m. */
static const double HEIGHTS[][CLASSES] = {
  [SPRUCE] = {6.65, 10.47, 13.53, 16.09, 18.27, 20.17, 21.86, 23.38, 24.75, 26.01, 27.16, 28.23, 29.23, 30.16, 31.03},
  [PINE] = {5.38, 8.98, 11.54, 13.44, 14.91, 16.09, 17.06, 17.88, 18.57, 19.18, 19.71, 20.17, 20.59, 20.97, 21.31},
  [BIRCH] = {6.07, 9.05, 11.37, 13.25, 14.84, 16.22, 17.42, 18.5, 19.47, 20.35, 21.16, 21.91, 22.6, 23.25, 23.85},
};

/* Stem volume over bark, in cubic metres. */
static const double VOLUMES[][CLASSES] = {
  [SPRUCE] = {0.01708, 0.0706, 0.16249, 0.30187, 0.48965, 0.7259, 1.0104, 1.3428, 1.7228, 2.15, 2.6242, 3.145, 3.7122,
    4.3255, 4.9849},
  [PINE] = {0.01486, 0.0606, 0.14617, 0.26994, 0.43175, 0.63076, 0.86564, 1.1349, 1.4368, 1.7696, 2.1313, 2.52,
    2.9338, 3.3704, 3.8278},
  [BIRCH] = {0.01611, 0.05897, 0.13183, 0.23692, 0.37333, 0.54549, 0.75143, 0.99362, 1.2721, 1.5863, 1.9352, 2.3174,
    2.7406, 3.1953, 3.7037},
};
// clang-format on

/* Returns -1 for a name that is not known. */
int find_species(const char *name) {
  for (int i = 0; i < SPECIES; i++) {
    if (gyst_same(name, SPECIES_NAMES[i])) return i;
  }
  for (size_t i = 0; i < sizeof OTHER_NAMES / sizeof *OTHER_NAMES; i++) {
    if (gyst_same(name, OTHER_NAMES[i].name)) return OTHER_NAMES[i].species;
  }
  return -1;
}

/* Other broadleaves have the height and volume of birch. */
double tree_height(int species, int j) { return HEIGHTS[species == OTHER ? BIRCH : species][j]; }
double tree_volume(int species, int j) { return VOLUMES[species == OTHER ? BIRCH : species][j]; }
