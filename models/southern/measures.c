/* Ranks and measures of stand density. */
#include "southern.h"

void drop_empty_records(Plot *plot) {
  size_t kept = 0;
  EACH_TREE(t, plot) {
    if (t->P > FEWEST_TREES) plot->trees[kept++] = *t;
  }
  plot->count = kept;
}

/* Equal diameters rank in the order of the rows. */
static int by_dbh(const void *a, const void *b) {
  const Tree *x = *(Tree *const *)a, *y = *(Tree *const *)b;
  return x->D != y->D ? (x->D > y->D) - (x->D < y->D) : (x > y) - (x < y);
}

/* The mean height of the 40 trees per acre with the largest diameters. */
static double top_height(const Plot *plot) {
  double trees = 0, heights = 0;
  for (size_t rank = plot->count; rank > 0 && trees < 40; rank--) {
    const Tree *t = plot->ranked[rank - 1];
    const double counted = fmin(t->P, 40 - trees);
    trees += counted;
    heights += counted * t->H;
  }
  return heights / trees;
}

void accumulate_percentiles(Plot *plot) {
  double below = 0;
  for (size_t i = 0; i < plot->count; i++) {
    below += basal_area_of(plot->ranked[i]);
    plot->ranked[i]->percentile = 100 * below / plot->BA;
  }
}

void measure_plot(Plot *plot) {
  plot->T = plot->BA = 0;
  EACH_TREE(t, plot) {
    plot->ranked[t - plot->trees] = t;
    plot->T += t->P;
    plot->BA += basal_area_of(t);
  }
  qsort(plot->ranked, plot->count, sizeof(Tree *), by_dbh);
  accumulate_percentiles(plot);
  plot->QMD = plot->count > 0 ? sqrt(plot->BA / BASAL_AREA_FACTOR / plot->T) : GYST_BLANK;
  plot->top_height = plot->count > 0 ? top_height(plot) : GYST_BLANK;
}

double reineke_sdi(const Plot *plot) { return plot->T * pow(plot->QMD / 10, REINEKE); }

double zeide_sdi(const Plot *plot) {
  double sdi = 0;
  EACH_TREE(t, plot) sdi += t->P * pow(t->D / 10, REINEKE);
  return sdi;
}

double sdi_max_of(const Plot *plot, int species) {
  return gyst_or(plot->settings.raised_sdi_max, DENSITY[species].sdi_max);
}

static double open_crown_width(const Tree *t, double hopkins_index) {
  const CrownWidth *c = &CROWN_WIDTH[t->species];
  const double x = clamp(t->D, c->d_min, c->d_max);
  double W = c->k0 + c->k1 * x + c->k2 * x * x + 90 * c->k_cr + c->k_hi * hopkins_index;
  if (c->k_pow != 0) W += c->k_pow * pow(x, c->k_exp);
  return clamp(W * fmin(1, t->D / c->d_min), 0.5, c->max);
}

/* CCF. The default place is that of FVS's forest 80106, in Alabama. */
double crown_competition(const Plot *plot) {
  const Row *s = &plot->settings;
  const double hopkins_index = (gyst_or(s->elevation, 700) - 887) / 100 + 4 * (gyst_or(s->latitude, 32.37) - 39.54) +
                               1.25 * (fabs(gyst_or(s->longitude, 86.30)) - 82.52);
  double ccf = 0;
  EACH_TREE(t, plot) {
    const double W = open_crown_width(t, hopkins_index);
    ccf += t->P * (t->D <= 0.1 ? 0.001 : 0.001803 * W * W);
  }
  return ccf;
}
