/* The 90 species, and the shape of their coefficients. The files tables_*.c have the figures. */
#ifndef TABLES_H
#define TABLES_H

// clang-format off
enum {
  LP, SP, SA, LL, WO, RM, YP, SU, FR, JU, PI, PU, SR, TM, PP, PD, WP, VP, BY, PC, HM, FM, BE,
  SV, SM, BU, BB, SB, AH, HI, CA, HB, RD, DW, PS, AB, AS, WA, BA, GA, HL, LB, HA, HY, BN, WN,
  MG, CT, MS, MV, ML, AP, MB, WT, BG, TS, HH, SD, RA, SY, CW, BT, BC, SO, SK, CB, TO, LK, OV,
  BJ, SN, CK, WK, CO, RO, QS, PO, BO, LO, BK, WI, SS, BD, EL, WE, AE, RL, OS, OH, OT,
  SPECIES_COUNT
};

enum {
  ECO_M221, ECO_M222, ECO_M231, ECO_221, ECO_222, ECO_231T, ECO_231L, ECO_232, ECO_234, ECO_255, ECO_411, ECOUNITS
};
enum { MOUNTAIN_UNITS = ECO_221 };

/* Lowland hardwood, northern hardwood, oak-pine, spruce-fir-hemlock-pine, upland hardwood, upland oak, yellow pine. */
enum { LOHD, NOHD, OKPN, SFHP, UPHD, UPOK, YLPN, NO_TYPE, FOREST_TYPES };

typedef struct { char code[3]; int softwood; const char *name; } Species;
extern const Species SPECIES[SPECIES_COUNT];

/* The species that a code or name grows as. A row with no FIA number has 0. */
typedef struct { int species; const char *fvs; int fia; const char *plants, *scientific_name; } Crosswalk;
extern const Crosswalk CROSSWALK[];
extern const int CROSSWALK_COUNT;

/* Site index groups, and the limits of each species' index. A species of group 0 cannot be the site species. */
typedef struct { int group_as_site, group_as_target; double min, max; } SiteRange;
extern const SiteRange SITE_RANGE[SPECIES_COUNT];

/* The greatest stand density index, and a tree's stocking, a D^b. */
typedef struct { double sdi_max, a, b; } Density;
extern const Density DENSITY[SPECIES_COUNT];

/* A group's key species has the index c + d z, where z = a + b index is a scale that all groups share. */
typedef struct { double key_min, key_max, a, b, c, d, a_mtn, b_mtn, c_mtn, d_mtn; } SiteGroup;
extern const SiteGroup SITE_GROUPS[];

/* The ratio of diameter inside bark to outside is a / D + b. */
typedef struct { double a, b; } Bark;
extern const Bark BARK[SPECIES_COUNT];

/* The terms of ln DDS for the tree and its competitors. */
typedef struct { double b0, ln_d, d2, ln_cr, rel_height, ba, bal; } TreeTerms;
extern const TreeTerms DDS_TREE[SPECIES_COUNT];

/* Its terms for the site. */
typedef struct { double si, slope, cosine, sine, planted; } SiteTerms;
extern const SiteTerms DDS_SITE[SPECIES_COUNT];

/* Its terms for the mountain ecological units. */
extern const double DDS_MOUNTAINS[SPECIES_COUNT][MOUNTAIN_UNITS];

/* Its terms for the other ecological units. */
extern const double DDS_LOWLANDS[SPECIES_COUNT][ECOUNITS - MOUNTAIN_UNITS];

/* Its terms for the forest type groups. */
extern const double DDS_FOREST_TYPE[SPECIES_COUNT][FOREST_TYPES];

/* Diameter growth slows from one dbh, and all but stops at another. */
typedef struct { double d_slow, d_stop; } Brake;
extern const Brake BRAKE[SPECIES_COUNT];

/* Height from dbh (Curtis-Arney), and the width of a bud. */
typedef struct { double p2, p3, p4, d_bud; } HeightCurve;
extern const HeightCurve HEIGHT_CURVE[SPECIES_COUNT];

/* Height from age and site index. */
typedef struct { double c1, c2, c3, c4, c5; } SiteCurve;
extern const SiteCurve SITE_CURVE[SPECIES_COUNT];
extern const SiteCurve MOUNTAIN_YELLOW_POPLAR;

/* How height growth responds to relative height. */
typedef struct { double y0, r, b; } Shading;
extern const Shading SHADING[SPECIES_COUNT];

/* The mean crown ratio at a relative density, in one of five forms. */
typedef struct { int form; double m0, linear, ln, log10, inverse; } MeanCrown;
extern const MeanCrown MEAN_CROWN[SPECIES_COUNT];

/* The Weibull distribution of crown ratios around that mean. */
typedef struct { double a, b0, b1, c; } CrownSpread;
extern const CrownSpread CROWN_SPREAD[SPECIES_COUNT];

/* The crown width of an open-grown tree. */
typedef struct { double k0, k1, k2, k_pow, k_exp, k_cr, k_hi, d_min, d_max, max; } CrownWidth;
extern const CrownWidth CROWN_WIDTH[SPECIES_COUNT];

/* Background mortality, and how badly the species bears shade. */
typedef struct { double m0, m1, shade_weight; } Mortality;
extern const Mortality MORTALITY[SPECIES_COUNT];

/* Cubic feet, a + b D^2 H, of saplings, poles and sawtimber, which starts at d_saw. */
typedef struct { double sap_a, sap_b, pole_a, pole_b, saw_a, saw_b, d_saw; } StemVolume;
extern const StemVolume STEM_VOLUME[SPECIES_COUNT];

/* Whole stem, sawlog cubic feet and board feet as multiples of that volume. */
typedef struct { double whole_a, whole_b, sawlog_a, sawlog_b, board_a, board_b; } VolumeRatios;
extern const VolumeRatios VOLUME_RATIOS[SPECIES_COUNT];

/* Each species' biomass group, and the dbh from which its stem is merchantable. */
typedef struct { int group; double d_merch; } BiomassClass;
extern const BiomassClass BIOMASS_CLASS[SPECIES_COUNT];

/* Jenkins, Chojnacky, Heath and Birdsey 2003. */
typedef struct { double above_a, above_b, stem_a, stem_b, root_a, root_b; } BiomassGroup;
extern const BiomassGroup BIOMASS_GROUPS[];

/* A list of rules is tried in order, and the first that holds gives a forest type or the next list. A rule's value is
 * the stocking of its `species` and, if they are present, of its `plus` species. Both lists end with SPECIES_COUNT. */
enum { SHARE, OVER, MOST, WEAK, ELSE };
typedef struct Rule {
  int test;
  double limit;
  int type;
  const struct Rule *next;
  const unsigned char *species, *plus;
} Rule;
extern const Rule FIRST_RULES[];
int group_of_forest_type(int code);
// clang-format on

#endif
