/* One year's growth, in a young stand or a mature one. */
#include "douglas.h"

enum { OLD_AGE = 83, OLD_AGE_DENSITY = 70 };

void mature_if_large(Stand *s) {
  if (!is_mature(s) && s->qmd > MATURE_QMD) s->density_limit = fmax(65.8, 0.9 * density_of(s));
}

/* A young stand's diameter follows from its height and trees. */
void size_young_stand(Stand *s, double T) {
  s->qmd =
      young_qmd(s->height, s->trees, s->thinned_height, T) * faded_ratio(s->entry_ratio, s->height - s->entry_height);
  s->basal_area = basal_area_of(s->qmd, s->trees);
  s->volume = predicted_volume(s);
  mature_if_large(s);
}

static int grow_young_stand(gyst_call *call, Stand *s, double dH) {
  const double N = s->trees, T = thinning_of(s);
  s->trees = young_survivors(N, s->height, s->height + dH, density_of(s), is_planted(s) || is_thinned(s));
  if (s->trees > N) {
    /* The count is of trees over 1.6 inches. Given seedlings, the equation would multiply them many times over. */
    if (s->qmd < 1) return TOO_SMALL_TO_GROW;
    if (*s->predicted && !strstr(s->predicted, "trees")) warn(call, TREES_WILL_RISE, N);
  }
  s->height += dH;
  s->age++;
  size_young_stand(s, T);
  return OK;
}

static Year year_ahead(const Stand *s, double site_height_growth) {
  const double S = s->site_index, middle = s->age + 0.5, O = planting_of(s), T = thinning_of(s);
  double w = 0;
  if (s->dose > 0) w = fmax(w, nitrogen_weight(s->dose, middle - s->dose_age, S));
  if (s->earlier_dose > 0) w = fmax(w, nitrogen_weight(s->earlier_dose, middle - s->earlier_dose_age, S));
  const double F = nitrogen_effect(w, S);
  return (Year){
      .dH = site_height_growth * exp(0.54989 * F),
      .F = F,
      .T = T,
      .q = s->thinnings > 0 ? fmin(1, s->share_cut / 0.15) : T > 0,
      .U = s->thinnings > 0 ? 0
           : T > 0          ? T
                            : O,
      .RDmax = s->density_limit,
      .dense = s->was_dense > 0,
  };
}

/* From a breast-height age of 83 on, relative density drifts to a limit, and decides basal area and trees. */
static void age_old_stand(Stand *s, double N, double D, double RD1, double d3) {
  const double a = breast_height_age(s), RD2 = density_of(s);
  if (a == OLD_AGE) {
    s->next_qmd_growth = fmax(0, s->qmd - D);
    s->old_age_density = (RD2 - OLD_AGE_DENSITY) * (RD2 - RD1) > 0 ? RD1 : OLD_AGE_DENSITY;
  } else if (a > OLD_AGE) {
    const double L = is_thinned(s) || s->old_age_density == 0 ? OLD_AGE_DENSITY : s->old_age_density;
    s->qmd = D + (s->next_qmd_growth > 0 ? s->next_qmd_growth : d3);
    const double B2 = sqrt(s->qmd) * (RD1 + (L - RD1) / 100);
    s->trees = fmin(B2 / (K * square(s->qmd)), N - 0.01);
    s->basal_area = basal_area_of(s->qmd, s->trees);
    s->next_qmd_growth = d3;
  }
}

static int grow_mature_stand(Stand *s, double site_height_growth) {
  const Year y = year_ahead(s, site_height_growth);
  const double a = breast_height_age(s), H = s->height, N = s->trees, D = s->qmd, B = s->basal_area, V = s->volume;
  const double Ht = s->thinned_height, P = fmax(planting_of(s), y.T), dH = y.dH;
  const int just_thinned = is_just_thinned(s);
  int latchB = s->basal_area_latch > 0, latchV = s->volume_latch > 0;

  /* The rates at the start and the end of the year locate its middle, whose rates are used. */
  const Point start = trial_point(&y, a, H, B, D, just_thinned ? H - dH : Ht);
  const double d1 = net_qmd_growth(&y, &start);
  const double b1 = net_basal_area_share(&y, &start, &latchB) * gross_basal_area_growth(&y, &start);
  const Point end = trial_point(&y, a + 1, H + dH, B + b1, D + d1, Ht);
  const double d2 = net_qmd_growth(&y, &end);
  const double b2 = net_basal_area_share(&y, &end, &latchB) * gross_basal_area_growth(&y, &end);
  const Point middle = trial_point(&y, a + 0.5, H + dH / 2, B + (b1 + b2) / 4, D + (d1 + d2) / 4, Ht);
  const double gB = gross_basal_area_growth(&y, &middle), gV = gross_volume_growth(&y, &middle);
  const double d3 = net_qmd_growth(&y, &middle), De = D + d3;
  double Bg = B + gB, Bn = B + net_basal_area_share(&y, &middle, &latchB) * gB;
  double Vg = V + gV, Vn = V + net_volume_share(&y, &middle, &latchV) * gV;

  const double g = volume_ratio(De, H + dH, a + 1, Bn, P);
  reconcile(&Bg, &Vg, volume_ratio(De, H + dH, a + 1, Bg, P));
  reconcile(&Bn, &Vn, g);

  /* M is the basal area that dies. */
  double M = fmax(0.025, Bg - Bn);
  if (M < s->least_mortality) {
    M = s->least_mortality;
    Bn = Bg - M;
    Vn = Bn * g;
  }
  if (just_thinned && s->thinnings >= 2) s->least_mortality = M;
  s->dying_qmd = fmax(s->dying_qmd, dying_qmd(a + 1, N, M, Bn, De));

  s->age++;
  s->height = H + dH;
  s->trees = N - fmax(0.01, M / (K * square(s->dying_qmd)));
  if (!(s->trees > 0)) return GROWTH_FAILED;
  s->basal_area = Bn;
  s->qmd = qmd_of(Bn, s->trees);
  s->volume = Vn;
  s->basal_area_latch = latchB;
  s->volume_latch = latchV;
  age_old_stand(s, N, D, start.RD, d3);
  return OK;
}

int grow_one_year(gyst_call *call, Stand *s) {
  if (s->age >= OLDEST) return TOO_OLD;
  const SiteCurve curve = site_curve(s->site_index);
  const double a = breast_height_age(s), dH = site_height(&curve, a + 1) - site_height(&curve, a);
  GYST_TRY(is_mature(s) ? grow_mature_stand(s, dH) : grow_young_stand(call, s, dH));
  if (s->age == OLDEST_IN_DATA + 1) warn(call, EXTRAPOLATED_AGE, GYST_BLANK);
  s->predicted = "";
  return OK;
}
