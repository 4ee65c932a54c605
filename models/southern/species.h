/* The shape of each species' coefficients. species.c has the figures. */
#ifndef SPECIES_H
#define SPECIES_H

enum { LP, SP, SA, LL, WO, RM, YP, SU, SPECIES_COUNT };

// clang-format off
enum { ECO_M221, ECO_M222, ECO_M231, ECO_221, ECO_222, ECO_231T, ECO_231L, ECO_232, ECO_234, ECO_255, ECO_411, ECOUNITS };

/* Lowland hardwood, northern hardwood, oak-pine, spruce-fir-hemlock-pine, upland hardwood, upland oak, yellow pine. */
enum { LOHD, NOHD, OKPN, SFHP, UPHD, UPOK, YLPN, NO_TYPE, FOREST_TYPES };

enum { SPECIES_NAMES = 5 };

typedef struct {
  double key_min, key_max;
  struct { double a, b, c, d; } line[2]; /* lowland, mountain */
} SiteGroup;

typedef struct { double c1, c2, c3, c4, c5; } SiteCurve;

typedef struct { double a, b; } Pair;

typedef struct {
  const char *names[SPECIES_NAMES]; /* FVS code, FIA number, PLANTS symbol, common names */
  Pair bark;
  double sdi_max;
  Pair stocking;
  struct { double min, max; const SiteGroup *group; } site;
  struct { double p2, p3, p4, d_bud; } height;
  struct { double b0, ln_d, d2, ln_cr, relative_height, si, ba, bal, slope, cosine, sine, planted; } dds;
  double by_ecounit[ECOUNITS];
  double by_forest_type[FOREST_TYPES];
  struct { double d_slow, d_stop; } brake;
  SiteCurve site_curve;
  struct { double y0, r, b; } shading;
  struct { double m0, m1, shade_weight; } mortality;
  struct { int form; double m0, linear, ln, log10; } mean_crown;
  struct { double a, b0, b1, c; } crown_spread;
  struct { double k0, k1, k2, k_pow, k_exp, k_cr, k_hi, d_min, d_max, max; } crown_width;
  struct { Pair sapling, pole, saw, whole_stem, sawlog, board_feet; double d_saw; } volume;
} Species;
// clang-format on

extern const Species SPECIES[SPECIES_COUNT];
extern const SiteCurve MOUNTAIN_YELLOW_POPLAR;

#endif
