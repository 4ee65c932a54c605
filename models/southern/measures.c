/* Ranks, stand density measures and volumes. */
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

/* The mean height of the 40 trees an acre with the largest diameters. */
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

void measure_plot(Plot *plot) {
  plot->T = plot->BA = 0;
  EACH_TREE(t, plot) {
    plot->ranked[t - plot->trees] = t;
    plot->T += t->P;
    plot->BA += basal_area_of(t);
  }
  qsort(plot->ranked, plot->count, sizeof(Tree *), by_dbh);
  double below = 0;
  for (size_t i = 0; i < plot->count; i++) {
    below += basal_area_of(plot->ranked[i]);
    plot->ranked[i]->percentile = 100 * below / plot->BA;
  }
  plot->QMD = sqrt(plot->BA / BASAL_AREA_FACTOR / plot->T);
  plot->top_height = top_height(plot);
}

double reineke_sdi(const Plot *plot) { return plot->T * pow(plot->QMD / 10, REINEKE); }

double zeide_sdi(const Plot *plot) {
  double sdi = 0;
  EACH_TREE(t, plot) sdi += t->P * pow(t->D / 10, REINEKE);
  return sdi;
}

double sdi_max_of(const Plot *plot, int species) {
  return gyst_or(plot->settings.raised_sdi_max, SPECIES[species].sdi_max);
}

static double open_crown_width(const Tree *t, double hopkins_index) {
  const Species *s = &SPECIES[t->species];
  const double x = clamp(t->D, s->crown_width.d_min, s->crown_width.d_max);
  double W = s->crown_width.k0 + s->crown_width.k1 * x + s->crown_width.k2 * x * x + 90 * s->crown_width.k_cr +
             s->crown_width.k_hi * hopkins_index;
  if (s->crown_width.k_pow != 0) W += s->crown_width.k_pow * pow(x, s->crown_width.k_exp);
  return clamp(W * fmin(1, t->D / s->crown_width.d_min), 0.5, s->crown_width.max);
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

static double line(Pair p, double x) { return p.a + p.b * x; }

/* Of one tree, by the southern inventory's combined-variable equations. Merchantable is from 5 in dbh, to a 4 in top.
 */
Volume volume_of(const Plot *plot, const Tree *t) {
  /* Burkhart 1977, whole stems of loblolly: natural, then planted. */
  static const Pair BURKHART[VOLUME_EQUATIONS][2] = {
      [BURKHART_INSIDE_BARK] = {{0.00828, 0.00205}, {0.11691, 0.00185}},
      [BURKHART_OUTSIDE_BARK] = {{0.27611, 0.00253}, {0.34864, 0.00232}},
  };
  const Species *s = &SPECIES[t->species];
  const double D = t->D, D2H = D * D * t->H;
  Volume v = {0, 0, 0, 0};
  if (D < 1 || t->H < 4.5) return v;
  if (D < 5) {
    v.whole_stem = line(s->volume.sapling, D2H);
  } else {
    v.merchantable = fmax(0, line(D < s->volume.d_saw ? s->volume.pole : s->volume.saw, D2H));
    v.whole_stem = v.merchantable * line(s->volume.whole_stem, 1 / ((D - 3) * (D - 3)));
  }
  if (D >= s->volume.d_saw) {
    v.sawlog = v.merchantable * clamp(line(s->volume.sawlog, 1 / ((D - 5) * (D - 5))), 0.6, 0.99);
    v.board_feet = v.merchantable * line(s->volume.board_feet, 1 - 1 / D);
  }
  if (t->species == LP && plot->volume_equation != FIA)
    v.whole_stem = line(BURKHART[plot->volume_equation][plot->settings.planted != 0], D2H);
  return v;
}
