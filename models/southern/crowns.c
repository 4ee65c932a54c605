/* Crown ratios: missing ones, and their change in a step. */
#include "southern.h"

static double mean_crown_ratio(const Plot *plot, int species, double sdi) {
  const MeanCrown *c = &MEAN_CROWN[species];
  const double R = clamp(10 * sdi / sdi_max_of(plot, species), 1, 12);
  switch (c->form) {
    case 3: return c->m0 + c->linear * R;
    case 4: return c->m0 + c->log10 * log10(R);
    case 5: return R / (c->m0 * R + c->inverse);
    /* Form 2 is form 1 with no linear term. */
    default: return exp(c->m0 + c->ln * log(R) + c->linear * R);
  }
}

typedef void Adjustment(Tree *t, double target, double n);

/* Calls `adjust` with the crown ratio that each record's rank earns it, on a Weibull around its species' mean. */
static void toward_target_crowns(Plot *plot, double sdi, double ccf, double n, Adjustment *adjust) {
  double mean[SPECIES_COUNT];
  EACH_SPECIES(species, plot) mean[species] = mean_crown_ratio(plot, species, sdi);
  const double crowding = clamp(1 - 0.00167 * (ccf - 100), 0.3, 1);
  for (size_t rank = 1; rank <= plot->count; rank++) {
    Tree *t = plot->ranked[rank - 1];
    const CrownSpread *w = &CROWN_SPREAD[t->species];
    const double X = clamp((double)rank / (double)plot->count * crowding, 0.05, 0.95);
    adjust(t, w->a + fmax(3, w->b0 + w->b1 * mean[t->species]) * pow(-log(1 - X), 1 / fmax(2, w->c)), n);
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

int lacks_crowns(const Plot *plot) {
  EACH_TREE(t, plot) {
    if (t->CR == 0) return 1;
  }
  return 0;
}

void dub_crowns(Plot *plot, double ccf) { toward_target_crowns(plot, reineke_sdi(plot), ccf, 0, dub_crown); }

void change_crowns(Plot *plot, double sdi, double n) {
  toward_target_crowns(plot, sdi, crown_competition(plot), n, change_crown);
}
