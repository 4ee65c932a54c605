/* Calibration of diameter growth to the growth that was measured on some of the trees. */
#include "southern.h"

enum { SMALLEST_SAMPLE = 5 };

/* A record's growth outside bark over the measured period, or blank. An increment comes before a past dbh. */
static double measured_growth(const Tree *t) {
  if (t->dbh_growth > 0) return t->dbh_growth / bark_ratio(t);
  return t->past_dbh > 0 && t->past_dbh <= t->D ? t->D - t->past_dbh : GYST_BLANK;
}

static int has_measurements(const Plot *plot) {
  EACH_TREE(t, plot) {
    if (t->dbh_growth > 0 || t->past_dbh > 0) return 1;
  }
  return 0;
}

/* Sets `past` to a copy of the plot with its diameters of the start of the period, or to NULL if none was measured. */
int backdate(const Plot *plot, Plot **past) {
  double shrinkage = 0, measured = 0;
  *past = NULL;
  if (!has_measurements(plot)) return OK;
  EACH_TREE(t, plot) {
    const double G = measured_growth(t);
    if (!(G <= t->D)) continue;
    shrinkage += (1 - G / t->D) * (1 - G / t->D);
    measured++;
  }
  if (shrinkage == 0) return OK;

  Plot *then = gyst_alloc(plot->call, 1, sizeof(Plot));
  if (!then) return GYST_TOO_LARGE;
  *then = *plot;
  then->trees = gyst_alloc(plot->call, plot->count, sizeof(Tree));
  then->ranked = gyst_alloc(plot->call, plot->count, sizeof(Tree *));
  if (!then->trees || !then->ranked) return GYST_TOO_LARGE;
  then->BA = 0;
  for (size_t i = 0; i < plot->count; i++) {
    Tree *t = &then->trees[i];
    *t = plot->trees[i];
    const double G = measured_growth(t);
    /* A past dbh is taken as it was given, so that rounding cannot put 3.0 in under the limit of the sample. */
    t->D = !(G < t->D) ? t->D * sqrt(shrinkage / measured) : t->dbh_growth > 0 ? t->D - G : t->past_dbh;
    then->BA += basal_area_of(t);
    /* The records keep today's ranks. */
    then->ranked[i] = then->trees + (plot->ranked[i] - plot->trees);
  }
  accumulate_percentiles(then);
  *past = then;
  return OK;
}

/* One record of a species: its past dbh, its predicted DDS and, if it is in the sample, its residual of ln DDS. */
typedef struct {
  double P, D, x, r;
} Point;

static size_t list_points(const Plot *plot, const Plot *past, int species, Point *points) {
  /* FVS leaves out the forest type here unless the user has fixed it. */
  const double site_term = site_ln_dds(plot, species, plot->fixed_type >= 0 ? plot->fixed_type : NO_TYPE, past->BA);
  const double years = gyst_or(plot->settings.growth_years, 5);
  size_t count = 0;
  EACH_TREE(t, plot) {
    if (t->species != species) continue;
    const Tree *then = &past->trees[t - plot->trees];
    const double B = bark_ratio(t), I = B * measured_growth(t);
    const double y = fmax(ln_dds_of(plot, t, site_term, then->D, then->percentile), -9.21);
    const double r = I > 0 && then->D >= 3 ? log(5 / years * I * (2 * B * then->D + I)) - y : GYST_BLANK;
    points[count++] = (Point){t->P, then->D, exp(y), r};
  }
  return count;
}

#define EACH_POINT(p) for (const Point *p = points; p < points + count; p++)
#define EACH_SAMPLED(p) EACH_POINT(p) if (!gyst_is_blank(p->r))

/* The mean predicted DDS of all the records whose past dbh is within the sample's range. */
static double population_mean(const Point *points, size_t count) {
  double smallest = INFINITY, largest = 0, sum = 0, trees = 0;
  EACH_SAMPLED(p) {
    smallest = fmin(smallest, p->D);
    largest = fmax(largest, p->D);
  }
  EACH_POINT(p) {
    if (outside(p->D, smallest, largest)) continue;
    sum += p->P * p->x;
    trees += p->P;
  }
  return sum / trees;
}

/* The correction to ln DDS, or blank if the sample is too small or has no spread. */
static double correction(const Point *points, size_t count) {
  double n = 0, trees = 0, x_mean = 0, r_mean = 0, plain_mean = 0;
  EACH_SAMPLED(p) {
    n++;
    trees += p->P;
    x_mean += p->P * p->x;
    r_mean += p->P * p->r;
    plain_mean += p->r;
  }
  if (n < SMALLEST_SAMPLE) return GYST_BLANK;
  x_mean /= trees;
  r_mean /= trees;
  plain_mean /= n;
  double S_xx = 0, S_xr = 0, SS = 0;
  EACH_SAMPLED(p) {
    S_xx += p->P * (p->x - x_mean) * (p->x - x_mean);
    S_xr += p->P * (p->x - x_mean) * (p->r - r_mean);
    SS += (p->r - plain_mean) * (p->r - plain_mean);
  }
  /* Identical records leave only rounding error in S_xx. */
  if (S_xx <= 1e-20 * trees * x_mean * x_mean) return GYST_BLANK;

  /* The further the sample lies from the population, the less its regression is trusted. */
  const double gap = population_mean(points, count) - x_mean, by_regression = r_mean + gap * S_xr / S_xx;
  const double distance = fabs(gap) / sqrt(S_xx / ((1 - 1 / n) * trees));
  const double c = distance <= 1   ? by_regression
                   : distance <= 3 ? distance / 2 * r_mean + (1 - distance / 2) * by_regression
                                   : r_mean;
  /* An uncertain correction is drawn toward 0. */
  const double prior_variance = 0.089827273, variance = SS / (n * (n - 1));
  return c / (1 + sqrt(variance / prior_variance) * exp(-fmin(72, c * c / prior_variance) / 2));
}

static int calibrate_species(Plot *plot, const Plot *past, int species, Point *points) {
  const double c0 = correction(points, list_points(plot, past, species, points));
  if (gyst_is_blank(c0)) return 0;
  if (outside(exp(c0), 0.0821, 12.1825)) {
    warn_once(plot, WILD_CALIBRATION, 0, SPECIES[species].code);
    return 1;
  }
  EACH_TREE(t, plot) {
    if (t->species == species) t->growth_scale = exp(c0);
  }
  return 1;
}

/* While the rows have their measurements, the scales are worked out afresh at each call, and so follow any edit. */
void calibrate(Plot *plot, const Plot *past) {
  Row *s = &plot->settings;
  const int measured = has_measurements(plot);
  if (!measured && !gyst_is_blank(s->years_since_calibration)) return;
  s->years_since_calibration = GYST_BLANK;
  EACH_TREE(t, plot) t->growth_scale = GYST_BLANK;
  if (!measured) return;
  Point *points = past ? gyst_alloc(plot->call, plot->count, sizeof(Point)) : NULL;
  int sampled = 0;
  if (points) EACH_SPECIES(species, plot) sampled |= calibrate_species(plot, past, species, points);
  if (!sampled) warn_once(plot, TOO_FEW_MEASURED, 0, "");
}

/* Once a plot has been cut or grown, the measurements no longer describe it, and only the scales are carried on. */
void age_calibration(Plot *plot, double n) {
  int calibrated = 0;
  EACH_TREE(t, plot) {
    t->dbh_growth = t->past_dbh = GYST_BLANK;
    calibrated |= !gyst_is_blank(t->growth_scale);
  }
  Row *s = &plot->settings;
  s->years_since_calibration = calibrated ? gyst_or(s->years_since_calibration, 0) + n : GYST_BLANK;
}
