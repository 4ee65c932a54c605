/* What the site and the mix of species mean for growth: ecological unit, site index and forest type. */
#include "southern.h"

/* The class of an ecological unit, or -1. The first prefix that fits wins. */
int find_ecounit(const char *code) {
  // clang-format off
  static const struct { const char *prefix; int ecounit; } UNITS[] = {
      {"m221", ECO_M221}, {"m222", ECO_M222}, {"m223", ECO_M222}, {"m231", ECO_M231},
      {"231a", ECO_231T}, {"231c", ECO_231T}, {"231d", ECO_231T}, {"231i", ECO_231T},
      {"221dd", ECO_231T}, {"221de", ECO_231T},
      {"231b", ECO_231L}, {"231e", ECO_231L}, {"231f", ECO_231L}, {"231g", ECO_231L},
      {"231ha", ECO_231L}, {"231hb", ECO_231L}, {"231hc", ECO_231L}, {"255ch", ECO_231L},
      {"222", ECO_222}, {"223", ECO_222}, {"221ej", ECO_222}, {"221eg", ECO_222}, {"221en", ECO_222},
      {"231hd", ECO_222}, {"231he", ECO_222}, {"231hf", ECO_222},
      {"221", ECO_221},
      {"234", ECO_234}, {"232ff", ECO_234},
      {"232", ECO_232}, {"231hh", ECO_232}, {"231hi", ECO_232},
      {"251", ECO_255}, {"255", ECO_255},
      {"411", ECO_411},
  };
  // clang-format on
  char lower[6] = "";
  for (int i = 0; i < 5 && code[i]; i++) lower[i] = code[i] >= 'A' && code[i] <= 'Z' ? code[i] - 'A' + 'a' : code[i];
  for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++) {
    if (strncmp(lower, UNITS[i].prefix, strlen(UNITS[i].prefix)) == 0) return UNITS[i].ecounit;
  }
  return -1;
}

/* Each species' site index, by way of the key species of its group. */
void convert_site_index(Plot *plot, int site_species, double site_index) {
  const Species *from = &SPECIES[site_species];
  const SiteGroup *g = from->site.group;
  const int m = plot->mountain;
  const double S0 = clamp(site_index, from->site.min, from->site.max);
  const double u = (S0 - from->site.min) / (from->site.max - from->site.min);
  const double z = g->line[m].a + g->line[m].b * (g->key_min + u * (g->key_max - g->key_min));
  for (int i = 0; i < SPECIES_COUNT; i++) {
    const Species *to = &SPECIES[i];
    g = to->site.group;
    const double v = (g->line[m].c + g->line[m].d * z - g->key_min) / (g->key_max - g->key_min);
    plot->site_index[i] = i == site_species ? S0 : to->site.min + clamp(v, 0, 1) * (to->site.max - to->site.min);
  }
}

static double stocking_of(const Tree *t, double D) {
  return t->P * SPECIES[t->species].stocking.a * pow(D, SPECIES[t->species].stocking.b);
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

/* The national inventory's rules, as they come out for these eight species. */
int classify_forest_type(const Plot *plot) {
  if (plot->fixed_type >= 0) return plot->fixed_type;
  double s[SPECIES_COUNT] = {0};
  sum_stocking(plot, s);
  const double pine = s[LP] + s[SP] + s[SA] + s[LL], Z = pine + s[WO] + s[RM] + s[YP] + s[SU];
  if (Z < 10) return NO_TYPE;
  if (pine >= Z / 2) return YLPN;
  if (pine >= Z / 4) return OKPN;
  if (s[WO] + s[YP] < 0.001) return s[RM] <= 0.001 ? NO_TYPE : s[RM] >= Z / 2 ? UPHD : NOHD;
  if (s[WO] >= Z / 2) return UPOK;
  if (s[YP] >= Z / 2 || s[RM] >= Z / 2) return UPHD;
  if (fmax(s[WO], s[SU]) + s[YP] < (Z - pine) / 4) return NO_TYPE;
  if (s[SU] > s[WO]) return LOHD;
  return s[YP] < 0.001 ? UPOK : UPHD;
}
