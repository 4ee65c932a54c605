/* A plot's forest type, from the stocking of its species. */
#include "southern.h"

const char *const FOREST_TYPE_NAMES[FOREST_TYPES] = {"LOHD", "NOHD", "OKPN", "SFHP", "UPHD", "UPOK", "YLPN", "none"};

int find_forest_type(const char *name) { return *name ? find_name(name, FOREST_TYPE_NAMES, FOREST_TYPES) : -1; }

static double stocking_of(const Tree *t, double D) {
  return t->P * DENSITY[t->species].a * pow(D, DENSITY[t->species].b);
}

static void sum_stocking(const Plot *plot, double stocking[SPECIES_COUNT]) {
  double G5 = 0, largest_sapling = 0;
  EACH_TREE(t, plot) {
    if (t->D < 5) {
      largest_sapling = fmax(largest_sapling, t->D);
    } else {
      const double own = stocking_of(t, t->D);
      stocking[t->species] += own;
      G5 += own;
    }
  }
  EACH_TREE(t, plot) {
    if (t->D < 5) stocking[t->species] += stocking_of(t, G5 < 20 ? 5 : t->D) * t->D / (G5 >= 10 ? 5 : largest_sapling);
  }
}

static double sum_over(const unsigned char *species, const double *stocking) {
  double sum = 0;
  for (; species && *species != SPECIES_COUNT; species++) sum += stocking[*species];
  return sum;
}

static double value_of(const Rule *rule, const double *stocking) {
  const double own = sum_over(rule->species, stocking);
  return own > 0.01 ? own + sum_over(rule->plus, stocking) : own;
}

static double largest_value(const Rule *rules, const double *stocking) {
  double largest = 0;
  for (; rules->test != ELSE; rules++) {
    if (rules->test == MOST) largest = fmax(largest, value_of(rules, stocking));
  }
  return largest;
}

/* Z is the plot's stocking, and `before` is the value of the rule that led to this list. */
static int follow(const Rule *rules, const double *stocking, double Z, double before) {
  const double M = largest_value(rules, stocking);
  for (const Rule *rule = rules;; rule++) {
    const double value = value_of(rule, stocking);
    const int holds = rule->test == SHARE  ? value >= rule->limit * Z
                      : rule->test == OVER ? value > rule->limit
                      : rule->test == MOST ? M > 0.001 && value > M - 0.001
                      : rule->test == WEAK ? M < rule->limit * before
                                           : 1;
    if (holds) return rule->next ? follow(rule->next, stocking, Z, value) : rule->type;
  }
}

/* The national inventory's code, where 999 is nonstocked. */
int forest_type_code(const Plot *plot) {
  double stocking[SPECIES_COUNT] = {0}, Z = 0;
  sum_stocking(plot, stocking);
  for (int species = 0; species < SPECIES_COUNT; species++) Z += stocking[species];
  return Z < 10 ? 999 : follow(FIRST_RULES, stocking, Z, Z);
}
