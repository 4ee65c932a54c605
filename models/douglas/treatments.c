/* Thinning and fertilizing, at the row's age. */
#include "douglas.h"

static int space_young_stand(gyst_call *call, Stand *s) {
  if (!gyst_is_blank(s->thin_to_basal_area) && s->thin_to_basal_area < s->basal_area) return BAD_THIN_TO_BASAL_AREA;
  if (!(s->thin_to < s->trees)) return OK;
  if (s->thin_to < FEWEST_YOUNG_TREES) return BAD_THIN_TO;
  if (s->thin_to < USUAL_YOUNG_TREES) warn(call, FEW_TREES, s->thin_to);
  if (!gyst_is_blank(s->thin_ratio)) warn(call, RATIO_UNUSED, s->thin_ratio);
  const double B = s->basal_area, D = s->qmd;
  s->trees = s->thin_to;
  s->thinned_height = s->height;
  size_young_stand(s, 1);
  if (s->basal_area > B) warn(call, SPACING_RAISED_BASAL_AREA, s->thin_to);
  /* Spacing takes the smaller trees, so a fall in diameter comes only from the change of equation. */
  if (s->qmd < D) warn(call, SPACING_LOWERED_QMD, s->thin_to);
  return OK;
}

static int thin_mature_stand(gyst_call *call, Stand *s) {
  const double N = s->trees, B = s->basal_area, V = s->volume, RD = density_of(s);
  if (s->thin_ratio > 1 && (s->qmd >= 10 || s->height > 100)) return BAD_THIN_RATIO;
  const double r = gyst_or(s->thin_ratio, default_thin_ratio(s->qmd, planting_of(s), thinning_of(s)));
  /* n and b are the shares of trees and basal area to cut. Both targets are upper limits, so the heavier cut is made.
   */
  const double n = fmax(1 - gyst_or(s->thin_to, N) / N, (1 - gyst_or(s->thin_to_basal_area, B) / B) / square(r));
  const double b = square(r) * n;
  if (n * N < 0.005) return OK;
  if (N * (1 - n) < FEWEST_TREES - 0.005 || b >= 1) return THINNED_TOO_HARD;

  const int same_visit = s->thinnings > 0 && is_just_thinned(s);
  if (r > 1) s->height *= height_share_left(N, B, RD, n, b, r);
  s->trees = N * (1 - n);
  s->basal_area = B * (1 - b);
  s->qmd = qmd_of(s->basal_area, s->trees);
  if (density_of(s) < LEAST_DENSITY) return THINNED_TOO_HARD;
  s->thinned_height = s->height;
  s->volume = predicted_volume(s);
  if (s->volume > V) s->volume = V * (1 - b);
  s->basal_area_latch = s->volume_latch = 0;

  /* Growth responds to two cuts at one age as to one thinning. */
  if (same_visit) {
    s->share_cut = 1 - (1 - s->share_cut) * (1 - b);
  } else {
    s->thinnings++;
    s->share_cut = b;
    s->was_dense = RD >= 60;
  }
  if (s->share_cut > 0.5) warn(call, HEAVY_THINNING, GYST_BLANK);
  return OK;
}

static void report_cut(Stand *s, const Stand *before) {
  s->removed_trees = before->trees - s->trees;
  s->removed_basal_area = fmax(0, before->basal_area - s->basal_area);
  s->removed_volume = fmax(0, before->volume - s->volume);
  s->total_removed += s->removed_volume;
  if (!is_mature(before)) return;
  const Merchantable had = merchantable(before), left = merchantable(s);
  /* The ratios shift once a stand counts as thinned, so a very light cut could seem to yield more than was felled. It
   * is held to the limits of a standing volume. */
  s->removed_merch_volume = hold(had.cubic_feet - left.cubic_feet, 0, 0.96 * s->removed_volume);
  /* Board feet are blank below 7 inches, which does not mean that the cut took them all. */
  if (!gyst_is_blank(had.scribner + left.scribner))
    s->removed_scribner = hold(had.scribner - left.scribner, 0, 7.05 * s->removed_merch_volume);
}

int thin(gyst_call *call, Stand *s) {
  if (gyst_is_blank(s->thin_to) && gyst_is_blank(s->thin_to_basal_area) && gyst_is_blank(s->thin_ratio)) return OK;
  if (s->thin_to < FEWEST_TREES) return BAD_THIN_TO;
  if (s->thin_to_basal_area < 10) return BAD_THIN_TO_BASAL_AREA;
  if (!gyst_within(gyst_or(s->thin_ratio, 1), 0.8, 1.15)) return BAD_THIN_RATIO;
  const Stand before = *s;
  GYST_TRY(is_mature(s) ? thin_mature_stand(call, s) : space_young_stand(call, s));
  if (s->trees < before.trees) {
    report_cut(s, &before);
    s->predicted = "";
  } else {
    warn(call, NOTHING_CUT, gyst_or(s->thin_to, s->thin_to_basal_area));
  }
  s->thin_to = s->thin_to_basal_area = s->thin_ratio = GYST_BLANK;
  return OK;
}

int fertilize(gyst_call *call, Stand *s) {
  const double dose = gyst_or(s->nitrogen, 0);
  /* Two doses at one age are one fertilizing. */
  const double already = s->dose_age == s->age ? s->dose : 0;
  if (dose < 0 || dose + already > 400) return BAD_NITROGEN;
  s->nitrogen = GYST_BLANK;
  if (dose + already > 0 && !is_mature(s)) return TOO_YOUNG_FOR_NITROGEN;
  if (dose == 0) return OK;
  if (already == 0) {
    s->earlier_dose = s->dose;
    s->earlier_dose_age = s->dose_age;
    if (++s->fertilizings > 3) warn(call, MANY_FERTILIZINGS, GYST_BLANK);
  }
  s->dose = already + dose;
  s->dose_age = s->age;
  return OK;
}
