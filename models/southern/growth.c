/* Growth in diameter and height. DDS is five years' gain in the square of diameter inside bark. */
#include "southern.h"

#define DEGREE (3.14159265358979323846 / 180)
/* A calibration's effect fades toward half, with a half-life of 25 years. */
#define FADING 0.02773

static double curtis_arney(const HeightCurve *c, double D) { return 4.5 + c->p2 * exp(-c->p3 * pow(D, c->p4)); }

/* Below 3 in the curve is a straight line down to the bud's width at breast height. */
double height_of_dbh(int species, double D) {
  const HeightCurve *c = &HEIGHT_CURVE[species];
  if (D >= 3) return curtis_arney(c, D);
  if (D <= 0.1) return 1.01;
  return fmax(4.5, 4.51 + (curtis_arney(c, 3) - 4.51) * (D - c->d_bud) / (3 - c->d_bud));
}

static double dbh_of_height(const HeightCurve *c, double H) {
  const double H3 = curtis_arney(c, 3);
  if (H >= H3) return pow(log(c->p2 / (H - 4.5)) / c->p3, 1 / c->p4);
  return c->d_bud + (H - 4.51) * (3 - c->d_bud) / (H3 - 4.51);
}

/* The part of ln DDS that all trees of a species on the plot share. */
double site_ln_dds(const Plot *plot, int species, int forest_type, double BA) {
  const SiteTerms *b = &DDS_SITE[species];
  const Row *site = &plot->settings;
  const double aspect = site->aspect * DEGREE;
  const double by_ecounit =
      plot->mountain ? DDS_MOUNTAINS[species][plot->ecounit] : DDS_LOWLANDS[species][plot->ecounit - MOUNTAIN_UNITS];
  return DDS_TREE[species].b0 + b->si * plot->site_index[species] + DDS_TREE[species].ba * BA +
         site->slope / 100 * (b->slope + b->cosine * cos(aspect) + b->sine * sin(aspect)) + by_ecounit +
         DDS_FOREST_TYPE[species][forest_type] + b->planted * site->planted;
}

static double relative_height(const Plot *plot, const Tree *t) { return fmin(t->H / plot->top_height, 1.5); }

/* D and the percentile are apart from the tree, because calibration gives those of the past. */
double ln_dds_of(const Plot *plot, const Tree *t, double site_term, double D, double percentile) {
  const TreeTerms *b = &DDS_TREE[t->species];
  const double BAL = plot->BA * (1 - percentile / 100);
  return site_term + b->ln_d * log(D) + b->d2 * D * D + b->ln_cr * log(t->CR) +
         b->rel_height * relative_height(plot, t) + b->bal * BAL;
}

/* What every tree of one species on the plot shares. The site curve is h(t) = A (1 - exp(c3 t))^m. */
typedef struct {
  double ln_dds, A, m, c3, shading;
  double times_dds, times_height, times_small_height, times_small_dbh;
} Shared;

static Shared shared_terms(const Plot *plot, int species, int forest_type) {
  static const Multipliers NONE = {.dds = 1, .height = 1, .small_height = 1, .small_dbh = 1};
  const SiteCurve *c = species == YP && plot->mountain ? &MOUNTAIN_YELLOW_POPLAR : &SITE_CURVE[species];
  const Multipliers *times = plot->multipliers.species.has[species] ? &plot->multipliers : &NONE;
  const double SI = plot->site_index[species];
  return (Shared){
      .ln_dds = site_ln_dds(plot, species, forest_type, plot->BA),
      .A = c->c1 * pow(SI, c->c2),
      .m = c->c4 * pow(SI, c->c5),
      .c3 = c->c3,
      .shading = pow(SHADING[species].y0, -0.1) - 1,
      .times_dds = times->dds * parameters.multDds,
      .times_height = times->height * parameters.multHeight,
      .times_small_height = times->small_height * parameters.multSmallHeight,
      .times_small_dbh = times->small_dbh * parameters.multSmallDbh,
  };
}

static double diameter_growth(const Plot *plot, const Tree *t, const Shared *shared, double correction) {
  const Brake *brake = &BRAKE[t->species];
  const double D = t->D, d = bark_ratio(t) * D;
  const double ln_dds = ln_dds_of(plot, t, shared->ln_dds, D, t->percentile) + correction;
  const double g = sqrt(d * d + shared->times_dds * exp(fmax(ln_dds, -9.21))) - d;
  if (D <= brake->d_slow) return g;
  if (D > brake->d_stop) return 0.048;
  return fmax(0.048, g * (1 - 0.9 * (D - brake->d_slow) / (brake->d_stop - brake->d_slow)));
}

/* Five years along the site curve from the age at which it has the tree's height. 0 for a tree that has topped out. */
static double potential_height_growth(const Tree *t, const Shared *site) {
  if (site->A - t->H <= 1) return 0;
  const double age = log(1 - pow(t->H / site->A, 1 / site->m)) / site->c3;
  return site->A * pow(1 - exp(site->c3 * (age + 5)), site->m) - t->H;
}

static double height_modifier(const Tree *t, const Shared *shared, double RH) {
  const Shading *s = &SHADING[t->species];
  const double c = t->CR / 100, q = 1 - s->b;
  const double by_crown = fmin(1, 100 * c * c * c * exp(-5 * c));
  const double by_height = pow(1 + shared->shading * exp(-s->r * pow(RH, q) / q), -10);
  return clamp(0.25 * by_crown + 0.75 * by_height, 0.1, 2);
}

/* Under 3 in, height growth leans toward the potential, and diameter follows height. Returns 0 for a sapling that is
 * taller than its height curve ever gets, whose diameter cannot follow. */
static int grow_small_tree(Tree *t, const Shared *shared, double potential, double n) {
  const HeightCurve *c = &HEIGHT_CURVE[t->species];
  const double w = clamp((t->D - 1) / 2, 0, 1), B = bark_ratio(t), d = B * t->D;
  t->dH = fmax(0.1, (1 - w) * fmax(0.1, shared->times_small_height * potential * n / 5) + w * t->dH);
  const double H = t->H + t->dH;
  if (H >= 4.5 + c->p2) return 0;
  if (H <= 4.5) {
    t->g = 0;
    t->D += 0.001 * H;
    return 1;
  }
  double e = shared->times_small_dbh * B * (dbh_of_height(c, H) - (t->H <= 4.5 ? t->D : dbh_of_height(c, t->H)));
  e = e >= 0 ? fmin(e, n) : 0.1;
  t->g = fmax(sqrt(d * d + 5 / n * e * (2 * d + e)) - d, c->d_bud - t->D);
  return 1;
}

void predict_growth(Plot *plot, int forest_type, double n) {
  Shared by_species[SPECIES_COUNT];
  EACH_SPECIES(species, plot) by_species[species] = shared_terms(plot, species, forest_type);
  /* What a calibration loses in diameter growth over the years, it gains in the height growth of small trees. */
  const double years = gyst_or(plot->settings.years_since_calibration, 0);
  const double in_diameter = (1 + exp(-FADING * years)) / 2, in_height = (1 - exp(-FADING * (years + n))) / 2;
  EACH_TREE(t, plot) {
    const Shared *shared = &by_species[t->species];
    const double c0 = gyst_is_blank(t->growth_scale) ? 0 : log(t->growth_scale);
    const double potential = potential_height_growth(t, shared);
    const double modifier = height_modifier(t, shared, relative_height(plot, t));
    t->dH = shared->times_height * n / 5 * fmax(0.1, potential * modifier);
    if (t->D < 3 && grow_small_tree(t, shared, potential * exp(c0 * in_height), n)) continue;
    t->g = diameter_growth(plot, t, shared, c0 * in_diameter);
  }
}

void apply_growth(Plot *plot, double n) {
  EACH_TREE(t, plot) {
    const double B = bark_ratio(t), d = B * t->D;
    t->H += t->dH;
    t->P -= t->deaths;
    t->D += (sqrt(d * d + n / 5 * t->g * (2 * d + t->g)) - d) / B;
  }
}
