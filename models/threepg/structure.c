/* Leaf area, diameter, height and volume, which follow from the masses, the trees and the age. */
#include "threepg.h"

/* Goes from g0 at x = 0 toward g1, and is halfway at tg. */
static double fade(double x, double g0, double g1, double tg, int n) {
  if (tg == 0) return g1;
  return g1 + (g0 - g1) * exp(-LN2 * (n == 2 ? (x / tg) * (x / tg) : x / tg));
}

/* r3PG takes leaf area, bark and wood density from the age of a month before. */
static double lagged(double age) { return fmax(0, age - 1.0 / 12); }

static double wood_density(const Species *p, double age) { return fade(lagged(age), p->rhoMin, p->rhoMax, p->tRho, 1); }

/* The leaf area index that one tonne of foliage per hectare gives. */
double leaf_area_of_a_tonne(const Species *p, double age) {
  return 0.1 * fade(lagged(age), p->SLA0, p->SLA1, p->tSLA, 2);
}

double diameter_of(const Species *p, double WS, double N) { return pow(1000 * WS / (N * p->aWS), 1 / p->nWS); }

double stem_mass_of(const Species *p, double D, double N) { return N * p->aWS * pow(D, p->nWS) / 1000; }

/* The mean stem's mass over the most that this number of trees can have. */
double self_thinning_ratio(const Species *p, const Stand *s) {
  return 1000 * s->stem_mass / s->trees / (p->wSx1000 * pow(1000 / s->trees, p->thinPower));
}

static double mean_height(const Species *p, double D, double C) {
  if (p->heightForm == 1) return p->aH * pow(D, p->nHB) * pow(C, p->nHC);
  if (p->heightForm == 2) return 1.3 + p->aH * exp(-p->nHB / D) + p->nHC * C * D;
  return GYST_BLANK;
}

Structure structure_of(const Species *p, const Stand *s, double age) {
  const double D = diameter_of(p, s->stem_mass, s->trees);
  const double B = basal_area_of(D, s->trees);
  const double C = wood_density(p, age) * B;
  return (Structure){leaf_area_of_a_tonne(p, age) * s->foliage_mass, D, B, C, mean_height(p, D, C)};
}

double volume_of(const Species *p, const Stand *s, const Structure *now) {
  const double D = now->D, H = now->H;
  if (p->aV > 0) return s->trees * p->aV * pow(D, p->nVB) * pow(H, p->nVH) * pow(D * D * H, p->nVBH);
  const double branches_and_bark = fade(lagged(s->age), p->fracBB0, p->fracBB1, p->tBB, 1);
  return s->stem_mass * (1 - branches_and_bark) / wood_density(p, s->age);
}
