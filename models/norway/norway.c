/* Even-aged Norway spruce and Scots pine in Norway, in five-year steps. equations.h has the equations. */
#include "equations.h"
#include "gyst.h"

/* A last_ column holds its value as the model last wrote it, so that an edit can be told from growth. */
// clang-format off
#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(stand) TEXT(species) NUMBER(site_index, 5) NUMBER(age, 0) NUMBER(trees, 5) NUMBER(height, 5) \
  NUMBER(basal_area, 5) NUMBER(qmd, 3) NUMBER(volume, 3) NUMBER(mai, 3) \
  NUMBER(thin_to, 2) NUMBER(thin_to_basal_area, 3) \
  NUMBER(removed_trees, 2) NUMBER(removed_basal_area, 3) NUMBER(removed_volume, 3) \
  TEXT(predicted) NUMBER(last_site_index, 5) NUMBER(last_trees, 5) NUMBER(last_height, 5) NUMBER(last_basal_area, 5) \
  NUMBER(share_left, 6) NUMBER(thinned_height, 5) NUMBER(thinned_age, 0) NUMBER(total_removed, 3)
// clang-format on
GYST_VIEW(Stand, STAND_COLUMNS)

GYST_REMARKS

enum {
  OK,
  BAD_SPECIES,
  BAD_SITE_INDEX,
  BAD_AGE,
  TOO_OLD,
  BAD_HEIGHT,
  BAD_TREES,
  BAD_BASAL_AREA,
  SIZES_DISAGREE,
  BAD_THIN_TO,
  BAD_THIN_TO_BASAL_AREA,
  THINNED_TOO_HARD,
  BAD_HISTORY,
  HEIGHT_UNSUITED_TO_AGE,
  BAD_THINNED_AGE,
  BAD_THINNED_HEIGHT,
};

/* Warnings. */
enum {
  EXTRAPOLATED_AGE = 101,
  OFF_SITE_CURVE,
  SITE_INDEX_EDITED,
  TREES_EDITED,
  UNUSUAL_THINNING_AGE,
  AGE_EDITED,
  SPECIES_EDITED,
};

enum { BASE_AGE = 40, STEP = 5, YOUNGEST = 15, OLDEST = 150, FEWEST_AFTER_THINNING = 100 };

typedef struct {
  double low, high;
} Range;

/* The ranges are for values that are entered. Growth and thinning may leave them. */
typedef struct {
  const char *name, *common_name, *latin_name, *norwegian_name;
  const Equations *equations;
  Range site_index, age, height, trees, basal_area, thinning_age;
  double oldest_in_data;
} Species;

// clang-format off
static const Species SPECIES[] = {
  {"spruce", "Norway spruce", "Picea abies", "gran", &SPRUCE_EQUATIONS,
   {8, 26}, {YOUNGEST, 120}, {6, 40}, {200, 6000}, {5, 80}, {YOUNGEST, OLDEST}, 120},
  {"pine", "Scots pine", "Pinus sylvestris", "furu", &PINE_EQUATIONS,
   {5, 20}, {YOUNGEST, 120}, {5, 32}, {200, 6500}, {5, 60}, {16, 77}, 109},
};
// clang-format on

static const Species *find_species(const char *name) {
  for (const Species *one = SPECIES; one < SPECIES + sizeof SPECIES / sizeof *SPECIES; one++) {
    if (gyst_same(name, one->name) || gyst_same(name, one->common_name) || gyst_same(name, one->latin_name) ||
        gyst_same(name, one->norwegian_name))
      return one;
  }
  return NULL;
}

static void warn(gyst_call *call, int code, double value) { gyst_remark_number(call, code, 0, value); }
static int is_given(double value) { return !gyst_is_blank(value); }
static int is_edited(double value, double last) { return is_given(value) && value != last; }
static int is_in(double value, Range range) { return gyst_within(value, range.low, range.high); }

#define PI 3.14159265358979323846
static double qmd_of(double B, double N) { return 200 * sqrt(B / (PI * N)); }
static double basal_area_of(double D, double N) { return PI * N * (D / 200) * (D / 200); }

static State state_of(const Stand *s) { return (State){s->age, s->height, s->trees, s->basal_area}; }

static Thinning thinning_of(const Stand *s) {
  return is_given(s->share_left) ? (Thinning){s->share_left, s->thinned_height, s->thinned_age} : (Thinning){1, 0, 0};
}

static double volume_of(const Stand *s, const Species *sp) {
  return sp->equations->volume(state_of(s), thinning_of(s));
}

/* Entering and editing. Until a stand is grown or thinned, its Predicted cell lists the values that the model filled
 * in. They are worked out again at each call, so changing such a row gives what entering it that way would have. */

static int is_new(const Stand *s) {
  return !is_given(s->last_site_index + s->last_trees + s->last_height + s->last_basal_area);
}
static int is_starting(const Stand *s) { return is_new(s) || *s->predicted; }
static int was_predicted(const Stand *s, const char *key) { return !is_new(s) && strstr(s->predicted, key); }

static int has_mai_of(const Stand *s, double age) {
  return fabs(s->mai * age - s->volume - gyst_or(s->total_removed, 0)) <= 0.0005 * age + 0.002;
}

static int has_volume_of(const Stand *s, const Species *sp, double age) {
  const State last = {age, s->last_height, s->last_trees, s->last_basal_area};
  return fabs(sp->equations->volume(last, thinning_of(s)) - s->volume) <= 0.001 + 1e-5 * s->volume;
}

/* Whether the age or the species was edited. They have no last_ columns, because every column slows a run, but MAI
 * tells the age at which the row was written and volume tells the species. If either was typed over, nothing fits. */
static int check_age_and_species(gyst_call *call, const Stand *s, const Species *sp) {
  const double age = has_mai_of(s, s->age) ? s->age : round((s->volume + gyst_or(s->total_removed, 0)) / s->mai);
  if (!has_mai_of(s, age)) return 0;
  const int species_edited = !has_volume_of(s, sp, age);
  if (species_edited && !has_volume_of(s, sp == SPECIES ? SPECIES + 1 : SPECIES, age)) return 0;
  if (!is_starting(s)) {
    if (age != s->age && s->height == s->last_height) warn(call, AGE_EDITED, s->age);
    if (species_edited) gyst_remark(call, SPECIES_EDITED, 0, sp->name);
  }
  return species_edited || age != s->age;
}

/* Blanks the cells that must follow an edit of another. */
static void clear_outdated(gyst_call *call, Stand *s) {
  const int site_index = is_edited(s->site_index, s->last_site_index), height = is_edited(s->height, s->last_height);
  if (was_predicted(s, "height") && !height && is_given(s->site_index)) s->height = GYST_BLANK;
  if (was_predicted(s, "siteIndex") && !site_index && is_given(s->height)) s->site_index = GYST_BLANK;
  if (site_index && s->height == s->last_height) warn(call, SITE_INDEX_EDITED, s->site_index);

  /* QMD is written to three decimals. */
  const double last_qmd = qmd_of(s->last_basal_area, s->last_trees);
  const int qmd = fabs(s->qmd - last_qmd) > 0.0006, basal_area = is_edited(s->basal_area, s->last_basal_area);
  if (!is_given(s->qmd + s->basal_area + s->trees)) return;
  if (was_predicted(s, "trees") && s->trees == s->last_trees) {
    s->trees = GYST_BLANK;
  } else if (qmd && basal_area) {
    return;
  } else if (qmd || (!basal_area && was_predicted(s, "basalArea"))) {
    s->basal_area = GYST_BLANK;
  } else if (!basal_area && !is_starting(s) && s->trees != s->last_trees) {
    warn(call, TREES_EDITED, s->trees);
    s->basal_area = basal_area_of(last_qmd, s->trees);
  } else {
    s->qmd = GYST_BLANK;
  }
}

static const char *list_predictions(const Stand *s) {
  static const char *const LISTS[3][3] = {{"qmd", "basalArea", "trees"},
                                          {"height qmd", "height basalArea", "height trees"},
                                          {"siteIndex qmd", "siteIndex basalArea", "siteIndex trees"}};
  return LISTS[!is_given(s->site_index) ? 2 : !is_given(s->height)][!is_given(s->trees) ? 2 : !is_given(s->basal_area)];
}

/* An entered height must suit the site index closely, or a comparison of sites would pass unnoticed and come out
 * backwards. The spruce curve does not return to its start, so a match in either direction will do. Growth drifts from
 * the curve, so a grown row has more room. */
static int is_off_curve(const Stand *s, const Species *sp, double implied, int starting) {
  if (fabs(implied - s->site_index) <= (starting ? 1 : 3)) return 0;
  return fabs(s->height / sp->equations->height(s->site_index, BASE_AGE, s->age) - 1) > 0.02;
}

static int complete_height(gyst_call *call, Stand *s, const Species *sp, int starting, int age_or_species_edited) {
  const int changed = age_or_species_edited || s->height != s->last_height;
  const int both_given = is_given(s->site_index + s->height);
  if (is_given(s->height) && (starting || s->height != s->last_height) && !is_in(s->height, sp->height))
    return BAD_HEIGHT;
  if (!is_given(s->site_index)) s->site_index = sp->equations->height(s->height, s->age, BASE_AGE);
  if (!is_in(s->site_index, sp->site_index)) return BAD_SITE_INDEX;
  if (!is_given(s->height)) {
    s->height = sp->equations->height(s->site_index, BASE_AGE, s->age);
    if (!is_in(s->height, sp->height)) return BAD_HEIGHT;
  }
  if (!both_given || (!starting && !changed)) return OK;
  const double implied = sp->equations->height(s->height, s->age, BASE_AGE);
  if (!gyst_within(implied, 3, 30)) return HEIGHT_UNSUITED_TO_AGE;
  if (changed && is_off_curve(s, sp, implied, starting)) warn(call, OFF_SITE_CURVE, s->height);
  return OK;
}

/* Any two of trees, diameter and basal area give the third. All three may differ by the rounding of a cruise report. */
static int complete_size(Stand *s, const Species *sp, int starting) {
  if (s->qmd <= 0) return BAD_BASAL_AREA;
  if (!is_given(s->trees)) s->trees = s->basal_area / basal_area_of(s->qmd, 1);
  if ((starting || s->trees != s->last_trees) && !is_in(s->trees, sp->trees)) return BAD_TREES;
  if (!is_given(s->basal_area)) s->basal_area = basal_area_of(s->qmd, s->trees);
  if ((starting || s->basal_area != s->last_basal_area) && !is_in(s->basal_area, sp->basal_area)) return BAD_BASAL_AREA;
  return fabs(s->qmd / qmd_of(s->basal_area, s->trees) - 1) > 0.03 ? SIZES_DISAGREE : OK;
}

/* The height at the last thinning must lead to about the present one. Only an entered stand is also held to be no
 * shorter than it was, since a grown one may be measured again just after its cut. */
static int check_last_thinning(gyst_call *call, const Stand *s, const Species *sp) {
  if (!gyst_within(s->thinned_age, YOUNGEST, s->age))
    return gyst_remark_number(call, BAD_THINNED_AGE, 0, s->thinned_age);
  const double expected = sp->equations->height(s->thinned_height, s->thinned_age, s->age);
  const int shrank = is_starting(s) && s->thinned_height > 1.05 * s->height;
  if (shrank || !gyst_within(expected / s->height, 0.6, 1.5))
    return gyst_remark_number(call, BAD_THINNED_HEIGHT, 0, s->thinned_height);
  if (is_starting(s) && !is_in(s->thinned_age, sp->thinning_age)) warn(call, UNUSUAL_THINNING_AGE, s->thinned_age);
  return OK;
}

static int check_history(gyst_call *call, const Stand *s, const Species *sp) {
  const int thinned = is_given(s->share_left) || is_given(s->thinned_height) || is_given(s->thinned_age);
  const int sound = gyst_within(s->share_left, 0.39, 1) && is_given(s->thinned_height + s->thinned_age);
  const int possible = gyst_within(s->trees, 1, 6500) && gyst_within(s->height, 1, 80) &&
                       gyst_within(s->basal_area, 0.1, 200) && gyst_within(gyst_or(s->total_removed, 0), 0, 1e5);
  if (!possible || (thinned && !sound)) return BAD_HISTORY;
  return thinned ? check_last_thinning(call, s, sp) : OK;
}

static int complete_stand(gyst_call *call, Stand *s, const Species *sp) {
  const int starting = is_starting(s);
  if (!is_in(s->age, starting ? sp->age : (Range){YOUNGEST, OLDEST})) return BAD_AGE;
  const int age_or_species_edited = !is_new(s) && check_age_and_species(call, s, sp);
  if (is_new(s)) {
    s->last_height = GYST_BLANK;
    if (s->age > sp->oldest_in_data) warn(call, EXTRAPOLATED_AGE, s->age);
  } else {
    clear_outdated(call, s);
  }
  if (starting) s->predicted = list_predictions(s);
  GYST_TRY(complete_height(call, s, sp, starting, age_or_species_edited));
  GYST_TRY(complete_size(s, sp, starting));
  return check_history(call, s, sp);
}

/* Thinning from below. Both targets are upper limits, so the heavier cut is made. */
static int thin(gyst_call *call, Stand *s, const Species *sp) {
  s->removed_trees = s->removed_basal_area = s->removed_volume = GYST_BLANK;
  if (!is_given(s->thin_to) && !is_given(s->thin_to_basal_area)) return OK;
  const double intercept = sp->equations->intercept, slope = sp->equations->slope;
  const double N = s->trees, B = s->basal_area, V = volume_of(s, sp);
  /* Two cuts at one age are one thinning, so a second one starts from N0 and B0, the stand before the first. */
  const int again = s->thinned_age == s->age && s->share_left < 1;
  const double N0 = again ? N / exp(intercept + slope * s->share_left) : N, B0 = again ? B / s->share_left : B;
  if (s->thin_to <= 0) return BAD_THIN_TO;
  const double by_trees = (log(s->thin_to / N0) - intercept) / slope;
  const double q = fmin(by_trees, s->thin_to_basal_area / B0);
  if (!gyst_within(q, again ? 0 : 0.4 - 1e-9, fmin(0.95 + 1e-9, B / B0)))
    return q == by_trees ? BAD_THIN_TO : BAD_THIN_TO_BASAL_AREA;

  s->trees = N0 * exp(intercept + slope * q);
  s->basal_area = B0 * q;
  s->share_left = q;
  /* The slack is for the rounding of the first cut's Share Left. */
  if (s->trees < FEWEST_AFTER_THINNING - 0.005 || q < 0.4 - 1e-6) return THINNED_TOO_HARD;
  s->thinned_height = s->height;
  s->thinned_age = s->age;
  if (!is_in(s->age, sp->thinning_age)) warn(call, UNUSUAL_THINNING_AGE, s->age);

  s->removed_trees = N - s->trees;
  s->removed_basal_area = B - s->basal_area;
  s->removed_volume = V - volume_of(s, sp);
  s->total_removed = gyst_or(s->total_removed, 0) + s->removed_volume;
  s->thin_to = s->thin_to_basal_area = GYST_BLANK;
  s->predicted = "";
  return OK;
}

static int grow(gyst_call *call, Stand *s, const Species *sp) {
  const Equations *e = sp->equations;
  const State s1 = state_of(s);
  const Thinning t = thinning_of(s);
  State s2 = {.A = s1.A + STEP};
  if (s2.A > OLDEST) return TOO_OLD;
  if (s1.A <= sp->oldest_in_data && s2.A > sp->oldest_in_data) warn(call, EXTRAPOLATED_AGE, GYST_BLANK);
  s->age = s2.A;
  s->height = s2.H = e->height(s1.H, s1.A, s2.A);
  s->trees = s2.N = e->trees(s1.N, s1.A, s2.A, s->site_index, t.q);
  s->basal_area = e->basal_area(s1, s2, t);
  s->predicted = "";
  return OK;
}

static void write_stand(gyst_call *call, Stand *s, const Species *sp) {
  s->species = sp->name;
  s->qmd = qmd_of(s->basal_area, s->trees);
  s->volume = volume_of(s, sp);
  s->mai = (s->volume + gyst_or(s->total_removed, 0)) / s->age;
  s->last_site_index = s->site_index;
  s->last_trees = s->trees;
  s->last_height = s->height;
  s->last_basal_area = s->basal_area;
  Stand_write(call, s);
}

static int advance(gyst_call *call, int grows) {
  Stand s = Stand_read(call);
  const Species *sp = find_species(s.species);
  if (!sp) return BAD_SPECIES;
  GYST_TRY(complete_stand(call, &s, sp));
  GYST_TRY(thin(call, &s, sp));
  if (grows) GYST_TRY(grow(call, &s, sp));
  write_stand(call, &s, sp);
  return OK;
}

GYST_ENTRY(stand_ini) { return advance(call, 0); }
GYST_ENTRY(stand_grow) { return advance(call, 1); }
