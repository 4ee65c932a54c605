/* Growth in diameter and height, and change of crown. */
#include "southern.h"

#define DEGREE (3.14159265358979323846 / 180)

static double curtis_arney(const Species *s, double D) {
  return 4.5 + s->height.p2 * exp(-s->height.p3 * pow(D, s->height.p4));
}

/* Below 3 in the curve is a straight line down to the bud's width at breast height. */
double height_of_dbh(int species, double D) {
  const Species *s = &SPECIES[species];
  if (D >= 3) return curtis_arney(s, D);
  if (D <= 0.1) return 1.01;
  return fmax(4.5, 4.51 + (curtis_arney(s, 3) - 4.51) * (D - s->height.d_bud) / (3 - s->height.d_bud));
}

static double dbh_of_height(const Species *s, double H) {
  const double H3 = curtis_arney(s, 3);
  if (H >= H3) return pow(log(s->height.p2 / (H - 4.5)) / s->height.p3, 1 / s->height.p4);
  return s->height.d_bud + (H - 4.51) * (3 - s->height.d_bud) / (H3 - 4.51);
}

/* What every tree of one species on the plot shares. The site curve is h(t) = A (1 - exp(c3 t))^m. */
typedef struct {
  double ln_dds, A, m, c3, shading;
} SiteTerms;

static SiteTerms site_terms(const Plot *plot, int species, int forest_type) {
  const Species *s = &SPECIES[species];
  const Row *site = &plot->settings;
  const SiteCurve *c = species == YP && plot->mountain ? &MOUNTAIN_YELLOW_POPLAR : &s->site_curve;
  const double SI = plot->site_index[species], aspect = site->aspect * DEGREE;
  return (SiteTerms){
      .ln_dds = s->dds.b0 + s->dds.si * SI + s->dds.ba * plot->BA +
                site->slope / 100 * (s->dds.slope + s->dds.cosine * cos(aspect) + s->dds.sine * sin(aspect)) +
                s->by_ecounit[plot->ecounit] + s->by_forest_type[forest_type] + s->dds.planted * site->planted,
      .A = c->c1 * pow(SI, c->c2),
      .m = c->c4 * pow(SI, c->c5),
      .c3 = c->c3,
      .shading = pow(s->shading.y0, -0.1) - 1,
  };
}

/* DDS is five years' gain in the square of diameter inside bark. */
static double diameter_growth(const Plot *plot, const Tree *t, const SiteTerms *site, double RH) {
  const Species *s = &SPECIES[t->species];
  const double D = t->D, d = bark_ratio(t) * D, BAL = plot->BA * (1 - t->percentile / 100);
  const double ln_dds = site->ln_dds + s->dds.ln_d * log(D) + s->dds.d2 * D * D + s->dds.ln_cr * log(t->CR) +
                        s->dds.relative_height * RH + s->dds.bal * BAL;
  const double g = sqrt(d * d + exp(fmax(ln_dds, -9.21))) - d;
  if (D <= s->brake.d_slow) return g;
  if (D > s->brake.d_stop) return 0.048;
  return fmax(0.048, g * (1 - 0.9 * (D - s->brake.d_slow) / (s->brake.d_stop - s->brake.d_slow)));
}

/* Five years along the site curve from the age at which it has the tree's height. 0 for a tree that has topped out. */
static double potential_height_growth(const Tree *t, const SiteTerms *site) {
  if (site->A - t->H <= 1) return 0;
  const double age = log(1 - pow(t->H / site->A, 1 / site->m)) / site->c3;
  return site->A * pow(1 - exp(site->c3 * (age + 5)), site->m) - t->H;
}

static double height_modifier(const Tree *t, const SiteTerms *site, double RH) {
  const Species *s = &SPECIES[t->species];
  const double c = t->CR / 100, q = 1 - s->shading.b;
  const double by_crown = fmin(1, 100 * c * c * c * exp(-5 * c));
  const double by_height = pow(1 + site->shading * exp(-s->shading.r * pow(RH, q) / q), -10);
  return clamp(0.25 * by_crown + 0.75 * by_height, 0.1, 2);
}

/* Under 3 in, height growth leans toward the potential, and diameter follows height. */
static void grow_small_tree(Tree *t, double potential, double n) {
  const Species *s = &SPECIES[t->species];
  const double w = clamp((t->D - 1) / 2, 0, 1), B = bark_ratio(t), d = B * t->D;
  t->dH = fmax(0.1, (1 - w) * fmax(0.1, potential * n / 5) + w * t->dH);
  if (t->H + t->dH <= 4.5) {
    t->g = 0;
    t->D += 0.001 * (t->H + t->dH);
    return;
  }
  double e = B * (dbh_of_height(s, t->H + t->dH) - (t->H <= 4.5 ? t->D : dbh_of_height(s, t->H)));
  /* Also catches a sapling taller than the curve ever gets. */
  e = e >= 0 ? fmin(e, n) : 0.1;
  t->g = fmax(sqrt(d * d + 5 / n * e * (2 * d + e)) - d, s->height.d_bud - t->D);
}

void predict_growth(Plot *plot, int forest_type, double n) {
  SiteTerms sites[SPECIES_COUNT];
  for (int species = 0; species < SPECIES_COUNT; species++) sites[species] = site_terms(plot, species, forest_type);
  EACH_TREE(t, plot) {
    const SiteTerms *site = &sites[t->species];
    const double RH = fmin(t->H / plot->top_height, 1.5), potential = potential_height_growth(t, site);
    t->dH = n / 5 * fmax(0.1, potential * height_modifier(t, site, RH));
    if (t->D < 3) grow_small_tree(t, potential, n);
    else t->g = diameter_growth(plot, t, site, RH);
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

static double mean_crown_ratio(const Plot *plot, int species, double sdi) {
  const Species *s = &SPECIES[species];
  const double R = clamp(10 * sdi / sdi_max_of(plot, species), 1, 12);
  if (s->mean_crown.form == 4) return s->mean_crown.m0 + s->mean_crown.log10 * log10(R);
  return exp(s->mean_crown.m0 + s->mean_crown.ln * log(R) + s->mean_crown.linear * R);
}

/* Calls `adjust` with the crown ratio that each record's rank earns it, on a Weibull around its species' mean. */
static void toward_target_crowns(Plot *plot, double sdi, double n, void (*adjust)(Tree *, double target, double n)) {
  double mean[SPECIES_COUNT];
  for (int species = 0; species < SPECIES_COUNT; species++) mean[species] = mean_crown_ratio(plot, species, sdi);
  const double crowding = clamp(1 - 0.00167 * (crown_competition(plot) - 100), 0.3, 1);
  for (size_t rank = 1; rank <= plot->count; rank++) {
    Tree *t = plot->ranked[rank - 1];
    const Species *s = &SPECIES[t->species];
    const double X = clamp((double)rank / (double)plot->count * crowding, 0.05, 0.95);
    const double scale = fmax(3, s->crown_spread.b0 + s->crown_spread.b1 * mean[t->species]);
    adjust(t, s->crown_spread.a + scale * pow(-log(1 - X), 1 / fmax(2, s->crown_spread.c)), n);
  }
}

static void dub_crown(Tree *t, double target, double n) {
  (void)n;
  if (t->CR == 0) t->CR = clamp(round(target), 10, 95);
}

/* A crown changes by at most 1% a year, and lengthens no faster than the tree grows. */
static void change_crown(Tree *t, double target, double n) {
  const double ceiling = 100 * (t->H * t->CR / 100 + t->dH) / (t->H + t->dH);
  const double CR = round(clamp(target, t->CR * (100 - n) / 100, t->CR * (100 + n) / 100));
  t->CR = clamp(CR > ceiling || CR < 10 ? round(ceiling) : CR, 10, 95);
}

void dub_crowns(Plot *plot) {
  int missing = 0;
  EACH_TREE(t, plot) missing |= t->CR == 0;
  if (missing) toward_target_crowns(plot, reineke_sdi(plot), 0, dub_crown);
}

void change_crowns(Plot *plot, double sdi, double n) { toward_target_crowns(plot, sdi, n, change_crown); }
