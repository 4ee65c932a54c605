/* From a row as it was entered or edited to a whole stand.
 *
 * Until a stand is grown or thinned, its Predicted cell lists the values that the model filled in. They are worked out
 * again at each call, so changing such a row gives what entering it that way would have. Later, an edit is a
 * measurement. */
#include "douglas.h"

enum { LOWEST_SITE = 60, HIGHEST_SITE = 160, TALLEST_WITHOUT_DIAMETER = 60 };

static int is_given(double value) { return !gyst_is_blank(value); }
static int is_edited(double value, double last) { return is_given(value) && value != last; }

static double height_on_curve(double S, double age) {
  const SiteCurve curve = site_curve(S);
  return site_height(&curve, fmax(0, age - years_to_breast_height(S)));
}

/* Height rises with site index, in jumps where the years to breast height change, so this is solved by bisection. */
static double site_index_of(double H, double age) {
  double low = LOWEST_SITE - 1, high = HIGHEST_SITE + 1;
  if (!is_given(H)) return GYST_BLANK;
  while (high - low > 0.0001) {
    const double middle = (low + high) / 2;
    *(height_on_curve(middle, age) < H ? &low : &high) = middle;
  }
  /* A height within a jump gets the site index just above it, which rounding must not bring back down. */
  const double S = round(100 * high) / 100;
  return H > height_on_curve(S, age) + 0.1 ? S + 0.01 : S;
}

static double starting_age(const Stand *s) {
  const SiteCurve curve = site_curve(s->site_index);
  return round(age_at_height(&curve, is_planted(s) ? 25 : 40)) + years_to_breast_height(s->site_index);
}

static int complete_site_index(Stand *s) {
  if (!gyst_within(gyst_or(s->age, 0), 0, OLDEST)) return BAD_AGE;
  if (!is_given(s->site_index)) s->site_index = site_index_of(s->height, s->age);
  return gyst_within(s->site_index, LOWEST_SITE, HIGHEST_SITE) ? OK : BAD_SITE_INDEX;
}

static int complete_height(gyst_call *call, Stand *s, int warns) {
  if (!(breast_height_age(s) >= 2)) return BAD_AGE;
  const double expected = height_on_curve(s->site_index, s->age);
  s->height = gyst_or(s->height, expected);
  if (!gyst_within(s->height / expected, 0.5, 2) || !gyst_within(s->height, 5, 300)) return BAD_HEIGHT;
  if (warns && !gyst_within(s->height / expected, 0.85, 1.15)) warn(call, OFF_SITE_CURVE, s->height);
  return OK;
}

/* Any two of trees, diameter and basal area give the third. All three may differ by the rounding of a cruise report. */
static int complete_size(Stand *s) {
  if (s->qmd <= 0 || s->basal_area <= 0) return BAD_DIAMETER;
  if (!is_given(s->trees)) s->trees = s->basal_area / (K * square(s->qmd));
  if (!gyst_within(s->trees, FEWEST_TREES, MOST_TREES)) return BAD_TREES;
  if (is_given(s->basal_area)) {
    const double D = qmd_of(s->basal_area, s->trees);
    if (fabs(s->qmd - D) > 0.05 + 0.01 * D) return SIZES_DISAGREE;
    s->qmd = D;
  } else if (!is_given(s->qmd)) {
    if (s->height > TALLEST_WITHOUT_DIAMETER) return NO_DIAMETER;
    s->qmd = young_qmd(s->height, s->trees, s->thinned_height, thinning_of(s));
  }
  s->basal_area = basal_area_of(s->qmd, s->trees);
  return gyst_within(s->qmd, 0.1, 60) && gyst_within(s->height / s->qmd, 2, 30) ? OK : BAD_DIAMETER;
}

/* Takes the stand's diameter as measured at this height. */
static int accept_size(gyst_call *call, Stand *s, int warns) {
  s->entry_height = s->height;
  s->entry_ratio = s->qmd / young_qmd(s->height, s->trees, s->thinned_height, thinning_of(s));
  if (s->qmd <= MATURE_QMD && s->thinnings == 0) s->density_limit = 0;
  mature_if_large(s);
  if (!is_mature(s) && s->trees < FEWEST_YOUNG_TREES) return BAD_TREES;
  if (!gyst_within(density_of(s), is_mature(s) ? LEAST_DENSITY : 0, MOST_DENSITY)) return BAD_DENSITY;
  const int usual =
      is_mature(s) ? gyst_within(s->height / s->qmd, 5.72, 12.02) : gyst_within(s->entry_ratio, 0.77, 1.30);
  if (warns && !usual) warn(call, UNUSUAL_DIAMETER, s->qmd);
  return OK;
}

/* Of diameter and basal area, the one that was edited decides the other. */
static void clear_outdated_size(Stand *s) {
  const int qmd = is_edited(s->qmd, s->last_qmd), basal_area = is_edited(s->basal_area, s->last_basal_area);
  if (qmd && !basal_area && is_given(s->trees)) s->basal_area = GYST_BLANK;
  if (basal_area && !qmd && is_given(s->trees)) s->qmd = GYST_BLANK;
}

static void clear_if_predicted(const Stand *s, const char *key, double *value, double last) {
  if (strstr(s->predicted, key) && *value == last) *value = GYST_BLANK;
}

static void clear_predictions(Stand *s) {
  const int measured = is_edited(s->height, s->last_height) || is_edited(s->qmd, s->last_qmd) ||
                       is_edited(s->basal_area, s->last_basal_area);
  /* A site index that was worked out stays if the height that it came from is cleared. */
  if (is_given(s->height)) clear_if_predicted(s, "siteIndex", &s->site_index, s->last_site_index);
  /* A measurement typed into the row was made at the age that the row shows. */
  if (!measured) clear_if_predicted(s, "age", &s->age, s->last_age);
  clear_if_predicted(s, "trees", &s->trees, s->last_trees);
  clear_if_predicted(s, "height", &s->height, s->last_height);
  clear_outdated_size(s);
  clear_if_predicted(s, "basalArea", &s->basal_area, s->last_basal_area);
  clear_if_predicted(s, "qmd", &s->qmd, s->last_qmd);
}

/* The keys of the values that are blank, and so will be filled in. */
static const char *list_predictions(gyst_call *call, const Stand *s, int site_index, int age) {
  char *list = (char *)gyst_alloc(call, 64, 1);
  if (!list) return "";
  if (site_index) strcat(list, " siteIndex");
  if (age) strcat(list, " age");
  if (!is_given(s->trees)) strcat(list, " trees");
  if (!is_given(s->height)) strcat(list, " height");
  if (!is_given(s->basal_area)) strcat(list, " basalArea");
  if (!is_given(s->qmd) || (is_given(s->trees) && is_given(s->basal_area))) strcat(list, " qmd");
  return list + 1;
}

#define ZERO(name, decimals) s->name = 0;

static int start_stand(gyst_call *call, Stand *s, int warns) {
  const int measured = is_given(s->height) || is_given(s->qmd) || is_given(s->basal_area);
  const int no_site_index = !is_given(s->site_index);
  if (measured && !is_given(s->age)) return NO_AGE;
  GYST_TRY(complete_site_index(s));

  /* The equations begin at a height of 25 or 40 ft. Only a stand that someone has measured or counted starts sooner. */
  const int counted = !is_planted(s) && is_given(s->trees);
  const int starts_later = !measured && !counted && s->age < starting_age(s), no_age = !is_given(s->age);
  if (starts_later) warn(call, STARTED_LATER, s->age);
  if (starts_later || no_age) s->age = starting_age(s);
  s->predicted = list_predictions(call, s, no_site_index, starts_later || no_age);

  GROWTH_HISTORY_COLUMNS(ZERO)
  THINNING_HISTORY_COLUMNS(ZERO)
  GYST_TRY(complete_height(call, s, warns));
  if (!is_planted(s) && !is_given(s->trees) && !is_given(s->qmd + s->basal_area)) s->trees = normal_trees(s->height);
  GYST_TRY(complete_size(s));
  GYST_TRY(accept_size(call, s, warns));
  s->volume = predicted_volume(s);

  if (!warns) return OK;
  if (s->age > OLDEST_IN_DATA) warn(call, EXTRAPOLATED_AGE, s->age);
  if (is_planted(s) && !is_mature(s) && s->trees < USUAL_YOUNG_TREES) warn(call, FEW_TREES, s->trees);
  return OK;
}

/* A grown or thinned row was edited. The stand keeps its history, and goes on from the values that the row now shows.
 */
static int remeasure_stand(gyst_call *call, Stand *s, const Stand *last) {
  const int site_or_age = is_edited(s->site_index, last->site_index) || s->age != last->age;
  if (site_or_age && s->height == last->height) warn(call, SITE_OR_AGE_EDITED, GYST_BLANK);
  if (!is_given(s->age)) return NO_AGE;
  GYST_TRY(complete_site_index(s));
  GYST_TRY(complete_height(call, s, 1));
  /* The effects of thinning and of a measured diameter fade with height growth, which an edit is not. */
  if (is_thinned(s)) s->thinned_height = fmax(1, s->thinned_height + s->height - last->height);

  const int same_trees = s->qmd == last->qmd && s->basal_area == last->basal_area;
  if (same_trees && is_edited(s->trees, last->trees)) {
    warn(call, TREES_EDITED, s->trees);
    s->basal_area = GYST_BLANK;
  }
  const int resized = !same_trees || s->trees != last->trees || s->height != last->height;
  if (resized) {
    clear_outdated_size(s);
    GYST_TRY(complete_size(s));
    GYST_TRY(accept_size(call, s, 1));
    if (is_mature(s)) s->density_limit = fmax(s->density_limit, 0.9 * density_of(s));
    s->dying_qmd *= s->qmd / last->qmd;
    s->least_mortality *= s->basal_area / last->basal_area;
  }
  s->volume *= predicted_volume(s) / predicted_volume(last);
  return OK;
}

static Stand as_last_written(const Stand *s) {
  Stand last = *s;
  last.site_index = s->last_site_index;
  last.age = s->last_age;
  last.trees = s->last_trees;
  last.height = s->last_height;
  last.basal_area = s->last_basal_area;
  last.qmd = s->last_qmd;
  return last;
}

int complete_stand(gyst_call *call, Stand *s) {
#define ADD(name, decimals) +s->name
  if (!is_given(LAST_COLUMNS(ADD))) {
    NITROGEN_HISTORY_COLUMNS(ZERO)
    return start_stand(call, s, 1);
  }
  const int edited = s->site_index != s->last_site_index || s->age != s->last_age || s->trees != s->last_trees ||
                     s->height != s->last_height || s->basal_area != s->last_basal_area || s->qmd != s->last_qmd;
  if (*s->predicted) {
    clear_predictions(s);
    return start_stand(call, s, edited);
  }
  s->volume = s->last_volume;
  if (edited) {
    const Stand last = as_last_written(s);
    return remeasure_stand(call, s, &last);
  }
  s->basal_area = basal_area_of(s->qmd, s->trees);
  const int sound = gyst_within(s->site_index, LOWEST_SITE, HIGHEST_SITE) && breast_height_age(s) >= 2;
  return sound && s->entry_ratio > 0 ? OK : BAD_HISTORY;
}
