/* Background mortality and self-thinning. x is a plot's diameter, as the mean of D to Reineke's power. */
#include "southern.h"

/* Self-thinning starts and levels off at these shares of the greatest density. */
#define ONSET 0.55
#define PLATEAU 0.85
#define MOST_TREES 35000
/* 10 to the power of -1.605. */
#define SDI_SCALE 0.02483133

static double plot_sdi_max(const Plot *plot) {
  double sum = 0, basal_area = 0;
  EACH_TREE(t, plot) {
    sum += basal_area_of(t) * sdi_max_of(plot, t->species);
    basal_area += basal_area_of(t);
  }
  return sum / basal_area;
}

static double mean_diameter(const Plot *plot) { return 10 * pow(zeide_sdi(plot) / plot->T, 1 / REINEKE); }

static double limit_line(double C, double x) { return fmin(MOST_TREES, C * pow(x, -REINEKE)); }

/* A plot that starts out denser than its species are thought to allow has its limit raised for good. */
void check_overstocking(Plot *plot) {
  const double xk = pow(mean_diameter(plot), REINEKE);
  if (plot->T <= 0.90 * plot_sdi_max(plot) / SDI_SCALE / xk) return;
  plot->settings.raised_sdi_max = SDI_SCALE * (plot->T + 1) * xk / PLATEAU;
  warn_once(plot, OVERSTOCKED, 0, "");
}

void forget_path(Plot *plot) { plot->settings.path_intercept = plot->settings.path_slope = GYST_BLANK; }

/* ln trees = a + b ln x. */
typedef struct {
  double a, b;
} Path;

/* The path from the onset line at U trees to the plateau line. */
static Path anchored_path(double C, double U) {
  const double y1 = log(ONSET * C / U) / REINEKE;
  for (double y2 = clamp(1.25 * y1, 0.125, 5);; y2 = fmin(5, y2 + 0.1)) {
    const double b = (log(PLATEAU * C) - REINEKE * y2 - log(U)) / (y2 - y1);
    if (!(b > -0.5 && y2 < 5)) return (Path){log(U) - b * y1, b};
  }
}

static double on_path(Path path, double x) { return exp(path.a + path.b * log(x)); }

/* The path through a plot that is already past the onset. */
static Path fitted_path(double C, double T, double x0) {
  double U = 1.1 * T;
  for (int anchorings = 1;; anchorings++) {
    const Path path = anchored_path(C, U);
    const double miss = T - on_path(path, x0);
    if (fabs(miss) <= 5 || anchorings == 100 || !(U + miss / 2 > 0)) return path;
    U += miss / 2;
  }
}

/* A plot keeps to the first path that it takes. That memory is in the rows. */
static double target_survivors(Row *memory, double C, double T, double x0, double x1) {
  const double L0 = limit_line(C, x0), L1 = limit_line(C, x1);
  const int past_onset = T > ONSET * L0;
  if (past_onset && T >= PLATEAU * L0 - 5) return PLATEAU * L1;
  if (!past_onset && T <= ONSET * L1) return T;
  if (gyst_is_blank(memory->path_intercept) || gyst_is_blank(memory->path_slope)) {
    const Path path = past_onset ? fitted_path(C, T, x0) : anchored_path(C, T);
    memory->path_intercept = path.a;
    memory->path_slope = path.b;
  }
  return fmin(on_path((Path){memory->path_intercept, memory->path_slope}, x1), PLATEAU * L1);
}

static double background_deaths(const Plot *plot, double n) {
  const Multipliers *times = &plot->multipliers;
  double deaths = 0;
  EACH_TREE(t, plot) {
    const Mortality *m = &MORTALITY[t->species];
    const double share = 1 - pow(1 - 1 / (1 + exp(m->m0 + m->m1 * t->D)), n);
    const int multiplied = times->species.has[t->species] && t->D >= times->min_dbh && t->D < times->max_dbh;
    deaths += t->P * fmin(1, (multiplied ? times->mortality : 1) * parameters.multMortality * share);
  }
  return deaths;
}

static double try_exposure(Plot *plot, double j) {
  double sum = 0;
  EACH_TREE(t, plot) sum += t->trial = (t->P - t->deaths) * (1 - pow(1 - t->risk, j));
  return sum;
}

/* Looks for a number of exposures to risk, j, that kills about K trees. Returns the scale that makes it exactly K. */
static double scale_of_trial(Plot *plot, double K, double Q) {
  double j = fmax(1, floor(K / Q) + 1), scale = 1;
  int last_direction = 0;
  for (int tries = 0; tries < 10000; tries++) {
    const double sum = try_exposure(plot, j);
    if (sum == 0) return 0;
    scale = K / sum;
    const int direction = (scale > 1.2) - (scale < 0.8);
    j += direction * fmax(j > 50 ? 5 : j > 20 ? 2 : 1, floor(fabs(sum - K) / Q));
    if (direction == 0 || direction == -last_direction || j < 1) break;
    last_direction = direction;
  }
  return scale;
}

/* Small trees and species that bear shade badly die first. */
static void share_deaths(Plot *plot, double K) {
  double Q = 0;
  EACH_TREE(t, plot) {
    const double p = t->percentile;
    t->risk = 0.1 * MORTALITY[t->species].shade_weight * clamp(0.84525 - 0.01074 * p + 0.0000002 * p * p * p, 0.01, 1);
    t->deaths = 0;
    Q += t->P * t->risk;
  }
  while (K > 0) {
    const double scale = scale_of_trial(plot, K, Q);
    K = 0;
    EACH_TREE(t, plot) {
      if (t->deaths == t->P) continue;
      t->deaths += scale * t->trial;
      if (t->P - t->deaths > FEWEST_TREES) continue;
      K += t->deaths - t->P;
      t->deaths = t->P;
      Q -= t->risk; /* not P times risk: so FVS has it */
    }
  }
}

/* Of the survivors, at the end of the step. */
static double end_diameter(const Plot *plot) {
  double sum = 0, trees = 0;
  EACH_TREE(t, plot) {
    sum += (t->P - t->deaths) * t->Ek;
    trees += t->P - t->deaths;
  }
  return trees > 0 ? pow(sum / trees, 1 / REINEKE) : 0;
}

static void cap_basal_area(Plot *plot, double sdi_max) {
  const double ceiling = PLATEAU * 0.5454154 * sdi_max;
  for (int round = 0; round < 100; round++) {
    double live = 0, dead = 0;
    EACH_TREE(t, plot) {
      live += 0.0054542 * t->E * t->E * (t->P - t->deaths);
      dead += 0.0054542 * t->E * t->E * t->deaths;
    }
    if (live <= ceiling + 1 || dead == 0) return;
    EACH_TREE(t, plot) t->deaths = fmin(t->P, t->deaths * (1 + (live - ceiling) / dead));
  }
}

void predict_deaths(Plot *plot, double n) {
  EACH_TREE(t, plot) {
    t->E = t->D + t->g / bark_ratio(t) * n / 5;
    t->Ek = pow(t->E, REINEKE);
    t->deaths = 0;
  }
  if (plot->T < 1) return;
  const double sdi_max = plot_sdi_max(plot), C = sdi_max / SDI_SCALE, T = fmin(plot->T, MOST_TREES);
  const double x = mean_diameter(plot), x0 = fmax(x, 0.3);
  double x1 = end_diameter(plot) + (x0 - x);
  /* Deaths among small trees raise the mean diameter, which calls for more deaths. */
  for (int round = 0; round < 10; round++) {
    const double T1 = fmin(T, target_survivors(&plot->settings, C, T, x0, x1));
    if (T1 < 0.1) {
      EACH_TREE(t, plot) t->deaths = t->P;
      return;
    }
    share_deaths(plot, T > ONSET * limit_line(C, x1) && T1 < T ? T - T1 : background_deaths(plot, n));
    const double settled = end_diameter(plot);
    if (fabs(settled - x1) <= 0.1 || settled <= x0) break;
    x1 = settled;
  }
  cap_basal_area(plot, sdi_max);
}
