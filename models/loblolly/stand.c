/* The whole stand: checks, predictions, treatments, growth and yields. */
#include "loblolly.h"

enum { FEWEST_AFTER_THINNING = 50, OLDEST = 40, BEST_USUAL_SITE = 90, BEST_SITE = 105 };

const Region *find_region(const char *name) {
  if (!*name || gyst_same(name, "LCP") || gyst_same(name, "Lower Coastal Plain")) return &LOWER_COASTAL_PLAIN;
  const int upper = gyst_same(name, "PUCP") || gyst_same(name, "Piedmont") || gyst_same(name, "UCP") ||
                    gyst_same(name, "Upper Coastal Plain");
  return upper ? &PIEDMONT_AND_UPPER_COASTAL_PLAIN : NULL;
}

static int is_thinned(const Stand *s) { return s->thinnings > 0; }

/* Fertilizer responses ride on top of the unfertilized stand, and must not be projected with it. */
static double unfertilized_height(const Stand *s) { return s->height - gyst_or(s->height_response, 0); }
static double unfertilized_basal_area(const Stand *s) { return s->basal_area - gyst_or(s->basal_area_response, 0); }

static int is_measured(double value, double predicted) { return !gyst_is_blank(value) && value != predicted; }

/* Half a tree of slack, for a list whose rounded rows add up to just outside the range. */
int check_density(const Stand *s) {
  return gyst_within(s->trees, (is_thinned(s) ? FEWEST_AFTER_THINNING : 100) - 0.5, 1500.5) ? OK : BAD_TREES;
}

static int complete_height(gyst_call *call, Stand *s) {
  const double curve = height_curve(s->age);
  if (gyst_is_blank(s->site_index)) {
    s->site_index = round(100 * unfertilized_height(s) / curve) / 100;
    s->predicted_height = GYST_BLANK;
    if (s->site_index > BEST_USUAL_SITE) gyst_remark_number(call, HIGH_IMPLIED_SITE_INDEX, 0, s->site_index);
  }
  if (!gyst_within(s->site_index, 40, BEST_SITE)) return BAD_SITE_INDEX;
  if (is_measured(s->height, s->predicted_height)) {
    s->predicted_height = GYST_BLANK;
    return gyst_within(unfertilized_height(s) / curve, 20, 150) ? OK : BAD_HEIGHT;
  }
  s->height = s->predicted_height = s->site_index * curve + gyst_or(s->height_response, 0);
  return OK;
}

static int complete_basal_area(Stand *s, const Region *r) {
  if (is_measured(s->basal_area, s->predicted_basal_area)) {
    s->predicted_basal_area = GYST_BLANK;
    const int possible = unfertilized_basal_area(s) > 0 && s->basal_area <= 500;
    return possible && quadratic_mean(s->trees, s->basal_area) <= 40 ? OK : BAD_BASAL_AREA;
  }
  s->basal_area = s->predicted_basal_area =
      unthinned_basal_area(r, s->age, s->trees, unfertilized_height(s)) + gyst_or(s->basal_area_response, 0);
  return OK;
}

/* A measurement keeps its ratio to the prediction for life. The predictions for a seedling are so far off that the
 * ratio would mean nothing, so a young stand's measurements are set aside. */
static int complete_young_stand(gyst_call *call, Stand *s) {
  if (!gyst_within(s->site_index, 40, BEST_SITE)) return BAD_SITE_INDEX;
  if (is_measured(s->height, s->predicted_height)) gyst_remark_number(call, MEASURED_TOO_YOUNG, 1, s->height);
  if (is_measured(s->basal_area, s->predicted_basal_area))
    gyst_remark_number(call, MEASURED_TOO_YOUNG, 1, s->basal_area);
  s->height = s->predicted_height = s->age >= 1 ? s->site_index * height_curve(s->age) : GYST_BLANK;
  s->basal_area = s->predicted_basal_area = GYST_BLANK;
  return OK;
}

/* Checks a stand, and predicts whichever of site index, height and basal area was not measured. */
int complete_stand(gyst_call *call, Stand *s, const Region *r) {
  if (!r) return BAD_REGION;
  if (!gyst_within(s->age, 0, OLDEST)) return BAD_AGE;
#define CHECK(name, decimals) \
  if (is_bad_history(s->name)) return BAD_HISTORY;
  HISTORY_COLUMNS(CHECK)
  if (s->age < FIRST_DIAMETER_AGE) return complete_young_stand(call, s);
  GYST_TRY(complete_height(call, s));
  return complete_basal_area(s, r);
}

void clear_removals(Stand *s) {
#define CLEAR(name, decimals) s->name = GYST_BLANK;
  REMOVAL_COLUMNS(CLEAR)
}

static void split_products(const Region *r, double N, double Dq, double weight, double *pulpwood, double *chip_n_saw,
                           double *sawtimber) {
  const double saw = merchantable_share(r, N, Dq, 8, 11.5), chip = merchantable_share(r, N, Dq, 4, 8.5);
  *sawtimber = weight * saw;
  *chip_n_saw = weight * (chip - saw);
  *pulpwood = weight * (merchantable_share(r, N, Dq, 2, 4.5) - chip);
}

static void local_yields(const Stand *s, const Region *r, double Y[YIELDS]) {
  total_yields(r, s->age, s->trees, s->height, s->basal_area, Y);
  for (int i = 0; i < YIELDS; i++) Y[i] *= parameters.yieldScale;
}

static double green_weight(const Stand *s, const Region *r) {
  double Y[YIELDS];
  local_yields(s, r, Y);
  return Y[GREEN_WEIGHT];
}

/* Plans the cut that thin_rows and thin_to ask for. */
int plan_cut(const Stand *s, Cut *cut) {
  const double every = gyst_or(s->thin_rows, 0);
  if (s->thin_to < FEWEST_AFTER_THINNING) return BAD_THIN_TO;
  if (s->thin_to_basal_area < 1) return BAD_THIN_TO_BASAL_AREA;
  if (every != 0 && !gyst_within(every, 2, 20)) return BAD_THIN_ROWS;
  cut->in_rows = every != 0 ? s->trees / every : 0;
  const double left = s->trees - cut->in_rows;
  if (every != 0 && left < FEWEST_AFTER_THINNING) return BAD_THIN_ROWS;
  cut->from_below = left > s->thin_to + 0.005 ? left - s->thin_to : 0;
  return OK;
}

/* The basal area that stands above thin_to_basal_area once the rows are out. */
double excess_basal_area(const Stand *s, Cut cut) {
  const double excess = s->basal_area * (1 - cut.in_rows / s->trees) - s->thin_to_basal_area;
  return excess > 0.005 ? excess : 0;
}

/* Both targets are upper limits, so the one that takes more trees from below decides. */
int deepen_cut(const Stand *s, Cut *cut, double from_below) {
  if (from_below <= cut->from_below) return OK;
  cut->from_below = from_below;
  return s->trees - cut->in_rows - from_below < FEWEST_AFTER_THINNING ? BAD_THIN_TO_BASAL_AREA : OK;
}

/* Takes the cut out of the stand, reports it, and clears the treatment. */
void apply_cut(Stand *s, const Region *r, Cut cut, double basal_area_cut) {
  const double trees_cut = cut.in_rows + cut.from_below;
  clear_removals(s);
  s->thin_to = s->thin_to_basal_area = s->thin_rows = GYST_BLANK;
  if (trees_cut == 0) return;

  const double trees_before = s->trees, weight_before = green_weight(s, r), left = 1 - basal_area_cut / s->basal_area;
  s->trees -= trees_cut;
  s->basal_area *= left;
  s->predicted_basal_area = GYST_BLANK;
  /* The cut trees take their share of a response to earlier fertilizer with them. */
  if (s->basal_area_response >= 0) s->basal_area_response *= left;
  if (s->basal_area_response_rate >= 0) s->basal_area_response_rate *= left;
  s->thinnings = gyst_or(s->thinnings, 0) + 1;
  s->removed_trees = trees_cut;
  if (s->age < FIRST_YIELD_AGE) return;

  s->removed_weight = fmax(0, weight_before - green_weight(s, r));
  s->total_removed = gyst_or(s->total_removed, 0) + s->removed_weight;
  split_products(r, trees_before, quadratic_mean(trees_cut, basal_area_cut), s->removed_weight, &s->removed_pulpwood,
                 &s->removed_chip_n_saw, &s->removed_sawtimber);
}

int fertilize(Stand *s) {
  const double nitrogen = gyst_or(s->nitrogen, 0), phosphorus = gyst_or(s->phosphorus, 0);
  if (!gyst_within(nitrogen, 0, 300)) return BAD_NITROGEN;
  if (!gyst_within(phosphorus, 0, 100)) return BAD_PHOSPHORUS;
  s->nitrogen = s->phosphorus = GYST_BLANK;
  if (nitrogen == 0 && phosphorus == 0) return OK;
  s->height_response_rate = gyst_or(s->height_response_rate, 0) + height_response_rate(nitrogen, phosphorus > 0);
  s->basal_area_response_rate =
      gyst_or(s->basal_area_response_rate, 0) + basal_area_response_rate(nitrogen, phosphorus > 0);
  return OK;
}

/* Any sum of terms rate * t * exp(-decay * t) steps forward like this, so two numbers hold every application so far. */
static void project_response(double *response, double *rate, double decay, double years) {
  if (gyst_is_blank(*response) && gyst_is_blank(*rate)) return;
  const double fading = exp(-decay * years);
  *response = (gyst_or(*response, 0) + gyst_or(*rate, 0) * years) * fading;
  *rate = gyst_or(*rate, 0) * fading;
}

/* The end of a step whose growth is multiplied by m. */
static double multiplied(double start, double end, double m) { return end + (m - 1) * (end - start); }

int project_stand(Stand *s, const Region *r, double years) {
  const double A1 = s->age, N1 = s->trees, H1 = unfertilized_height(s), B1 = unfertilized_basal_area(s);
  const double A2 = A1 + years;
  if (A2 > OLDEST) return TOO_OLD;
  /* Multiplied growth leaves the published curves, so its result is carried on as a measurement is. */
  if (parameters.heightGrowth != 1) s->predicted_height = GYST_BLANK;
  if (parameters.basalAreaGrowth != 1) s->predicted_basal_area = GYST_BLANK;
  const int height_predicted = !gyst_is_blank(s->predicted_height);
  const int basal_area_predicted = !gyst_is_blank(s->predicted_basal_area);

  const double N2 = survivors(N1, s->site_index, A1, A2, parameters.mortality);
  const double S = height_predicted ? s->site_index : H1 / height_curve(A1);
  const double H2 = multiplied(H1, S * height_curve(A2), parameters.heightGrowth);
  /* An unthinned stand keeps its distance from the prediction (eq. 17); a thinned one closes in. */
  const double CI1 = basal_area_predicted ? 0 : 1 - B1 / unthinned_basal_area(r, A1, N1, H1);
  const double CI2 = is_thinned(s) ? competition_index(r, CI1, years) : CI1;
  const double B2 = multiplied(B1, unthinned_basal_area(r, A2, N2, H2) * (1 - CI2), parameters.basalAreaGrowth);

  project_response(&s->height_response, &s->height_response_rate, HEIGHT_RESPONSE_DECAY, years);
  project_response(&s->basal_area_response, &s->basal_area_response_rate, BASAL_AREA_RESPONSE_DECAY, years);
  s->age = A2;
  s->trees = N2;
  s->height = H2 + gyst_or(s->height_response, 0);
  s->basal_area = B2 + gyst_or(s->basal_area_response, 0);
  if (height_predicted) s->predicted_height = s->height;
  if (basal_area_predicted) s->predicted_basal_area = s->basal_area;
  return OK;
}

void write_stand(gyst_call *call, Stand *s, const Region *r) {
  s->region = r->code;
  s->qmd = gyst_is_blank(s->basal_area) ? GYST_BLANK : quadratic_mean(s->trees, s->basal_area);
  s->relative_spacing = gyst_is_blank(s->height) ? GYST_BLANK : sqrt(43560 / s->trees) / s->height;
  if (s->age < FIRST_YIELD_AGE) {
    /* The equations give a fraction of the true yield in younger stands. */
    s->volume = s->volume_inside_bark = s->green_weight = s->dry_weight = GYST_BLANK;
    s->pulpwood = s->chip_n_saw = s->sawtimber = s->mai = GYST_BLANK;
  } else {
    double Y[YIELDS];
    local_yields(s, r, Y);
    s->volume = Y[VOLUME_OUTSIDE_BARK];
    s->volume_inside_bark = Y[VOLUME_INSIDE_BARK];
    s->green_weight = Y[GREEN_WEIGHT];
    s->dry_weight = Y[DRY_WEIGHT];
    split_products(r, s->trees, s->qmd, s->green_weight, &s->pulpwood, &s->chip_n_saw, &s->sawtimber);
    s->mai = (s->green_weight + gyst_or(s->total_removed, 0)) / s->age;
  }
  Stand_write(call, s);
}
