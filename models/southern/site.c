/* What the site means for growth: its ecological unit, and the site index of each species. */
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
  while (*code == ' ') code++;
  char lower[6] = "";
  for (int i = 0; i < 5 && code[i]; i++) lower[i] = code[i] >= 'A' && code[i] <= 'Z' ? code[i] - 'A' + 'a' : code[i];
  for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++) {
    if (strncmp(lower, UNITS[i].prefix, strlen(UNITS[i].prefix)) == 0) return UNITS[i].ecounit;
  }
  return -1;
}

/* Each species' site index, by way of the key species of its group. */
void convert_site_index(Plot *plot, int site_species, double site_index) {
  enum { SCARLET_OAK_GROUP = 2 };
  const SiteRange *from = &SITE_RANGE[site_species];
  const SiteGroup *g = &SITE_GROUPS[from->group_as_site];
  const double S0 = clamp(site_index, from->min, from->max), u = (S0 - from->min) / (from->max - from->min);
  const double key = g->key_min + u * (g->key_max - g->key_min);
  const double z = plot->mountain ? g->a_mtn + g->b_mtn * key : g->a + g->b * key;
  EACH_SPECIES(species, plot) {
    const SiteRange *to = &SITE_RANGE[species];
    /* Black oak has a line of its own, which then serves the rest of its group too. */
    const int by_black_oak = site_species == BO && to->group_as_target == SCARLET_OAK_GROUP;
    g = &SITE_GROUPS[by_black_oak ? from->group_as_site : to->group_as_target];
    const double of_key = plot->mountain ? g->c_mtn + g->d_mtn * z : g->c + g->d * z;
    const double v = (of_key - g->key_min) / (g->key_max - g->key_min);
    plot->site_index[species] = species == site_species ? S0 : to->min + clamp(v, 0, 1) * (to->max - to->min);
  }
}
