/* The equations of Harrison and Borders 1996, PMRC Technical Report 1996-1.
 *
 * A age (yr)   S site index (ft at 25 yr)   H dominant height (ft)   N trees/acre   B basal area (sq ft/acre)
 * Dq quadratic mean diameter, d dbh, t top diameter (in) */
#ifndef PMRC_H
#define PMRC_H

#include <math.h>

#define BASAL_AREA_FACTOR 0.005454154

enum { VOLUME_OUTSIDE_BARK, VOLUME_INSIDE_BARK, GREEN_WEIGHT, DRY_WEIGHT, YIELDS };

typedef struct {
  const char *code;
  double basal_area[6];
  /* The regions' yield equations differ in form. Both are written on the terms
   * 1, ln N, ln H, ln B, (ln N)/A, (ln H)/A and (ln B)/A, with 0 for a term that a region lacks. */
  double yield[YIELDS][7];
  double merchantable[5]; /* green weight */
  double competition_decay;
  double percentile[4][2]; /* 0, 25, 50 and 95 */
  double tree_height[3];
  double tree_weight[3]; /* Borders et al. 1990 */
  double relative_size;
} Region;

static const Region LOWER_COASTAL_PLAIN = {
    .code = "LCP",
    .basal_area = {0, -42.689283, 0.367244, 0.659985, 2.012724, 7.703502},
    .yield = {{-1.520877, 0.200680, 1.207586, 0.703405, -5.139064, 0, 6.744164},
              {-2.088857, 0.177587, 1.303770, 0.726950, -5.091474, 0, 6.676532},
              {-5.175922, 0.198424, 1.232028, 0.705769, -5.129853, 0, 6.731477},
              {-6.332502, 0.145815, 1.296629, 0.814967, -4.660198, 0, 5.383589}},
    .merchantable = {-1.064132, 3.818683, -5.048319, -0.422117, 5.991728},
    .competition_decay = 0.110521,
    .percentile = {{2.168021, 0.773026}, {2.547423, 0.574370}, {2.653169, 0.513997}, {2.861802, 0.463918}},
    .tree_height = {1.185552, 0.949316, 1.710774},
    .tree_weight = {0.0740959, 1.829983, 1.247669},
    .relative_size = -0.0525,
};

static const Region PIEDMONT_AND_UPPER_COASTAL_PLAIN = {
    .code = "PUCP",
    .basal_area = {-0.855557, -36.050347, 0.299071, 0.980246, 3.309212, 3.787258},
    .yield = {{0, 0, 0.268552, 1.368844, -7.466863, 8.934524, 3.553411},
              {0, 0, 0.350394, 1.263708, -8.608165, 7.193937, 6.309586},
              {-3.818016, 0, 0.430179, 1.276768, -8.088792, 7.428472, 5.554509},
              {-4.987560, 0, 0.446433, 1.348843, -7.757842, 7.857337, 4.222016}},
    .merchantable = {-1.007482, 3.931373, -0.518057, -0.048385, 5.660573},
    .competition_decay = 0.076472,
    .percentile = {{2.374894, 0.976577}, {2.586318, 0.503910}, {2.714412, 0.485314}, {2.869722, 0.469809}},
    .tree_height = {1.179240, 0.878092, 1.618723},
    .tree_weight = {0.141534, 1.917146, 1.038452},
    .relative_size = -0.2277,
};

static inline double quadratic_mean(double N, double B) { return sqrt(B / (BASAL_AREA_FACTOR * N)); }

/* H / S (eq. 12-14). */
static inline double height_curve(double A) { return pow((1 - exp(-0.014452 * A)) / 0.30323, 0.8216); }

/* Eq. 15. It levels off at 100 trees, so a stand with fewer loses none. m is 1 in the report. */
static inline double survivors(double N1, double S, double A1, double A2, double m) {
  const double g = 0.0003425;
  if (N1 <= 100) return N1;
  return 100 + pow(pow(N1 - 100, -0.745339) + g * g * S * m * (pow(A2, 1.97472) - pow(A1, 1.97472)), -1 / 0.745339);
}

/* Eq. 16. */
static inline double unthinned_basal_area(const Region *r, double A, double N, double H) {
  const double *b = r->basal_area, lnN = log(N), lnH = log(H);
  return exp(b[0] + b[2] * lnN + b[3] * lnH + (b[1] + b[4] * lnN + b[5] * lnH) / A);
}

/* Cubic feet or short tons per acre. */
static inline void total_yields(const Region *r, double A, double N, double H, double B, double Y[YIELDS]) {
  const double lnN = log(N), lnH = log(H), lnB = log(B);
  for (int i = 0; i < YIELDS; i++) {
    const double *c = r->yield[i];
    Y[i] = exp(c[0] + c[1] * lnN + c[2] * lnH + c[3] * lnB + (c[4] * lnN + c[5] * lnH + c[6] * lnB) / A);
  }
}

/* The share of green weight that is in trees of dbh d or more, below a top diameter t. */
static inline double merchantable_share(const Region *r, double N, double Dq, double t, double d) {
  const double *m = r->merchantable;
  return exp(m[0] * pow(t / Dq, m[1]) + m[2] * pow(N, m[3]) * pow(d / Dq, m[4]));
}

#define THINNING_POWER 1.2345

/* The share of basal area in Nr trees taken in rows and Ns then taken from below (eq. 25). */
static inline double thinned_share(double N, double Nr, double Ns) {
  return Nr / N + (1 - Nr / N) * pow(Ns / (N - Nr), THINNING_POWER);
}

/* Eq. 25 solved for Ns: the trees to take from below, out of N, that hold a given share of their basal area. */
static inline double trees_from_below(double N, double share) { return N * pow(share, 1 / THINNING_POWER); }

/* A thinned stand closes in on its unthinned counterpart: CI = 1 - B / Bu fades (eq. 26-28). */
static inline double competition_index(const Region *r, double CI1, double years) {
  return CI1 * exp(-r->competition_decay * years);
}

/* The response t years after fertilizing is rate * t * exp(-decay * t) (eq. 29-30). p is 1 with phosphorus, else 0. */
#define HEIGHT_RESPONSE_DECAY 0.1096
#define BASAL_AREA_RESPONSE_DECAY 0.2635
static inline double height_response_rate(double nitrogen, double p) { return 0.00106 * nitrogen + 0.2506 * p; }
static inline double basal_area_response_rate(double nitrogen, double p) { return 0.0121 * nitrogen + 1.3639 * p; }

/* h / H (eq. 24). */
static inline double relative_height(const Region *r, double d, double Dq) {
  const double *h = r->tree_height;
  return h[0] * (1 - h[1] * exp(-h[2] * d / Dq));
}

/* One whole stem with its bark, in green pounds. */
static inline double tree_weight(const Region *r, double d, double h) {
  const double *w = r->tree_weight;
  return w[0] * pow(d, w[1]) * pow(h, w[2]);
}

/* A tree's share of basal area at A2 goes by its basal area at A1 to this power (eq. 23). */
static inline double relative_size_power(const Region *r, double A1, double A2) {
  return pow(A2 / A1, r->relative_size);
}

/* Location, scale and shape. */
typedef struct {
  double a, b, c;
} Weibull;

/* From four percentiles, with the scale that gives the stand's Dq. Returns 0 if the percentiles are out of order. */
static inline int recover_weibull(const Region *r, double N, double B, Weibull *w) {
  double P[4];
  for (int i = 0; i < 4; i++) P[i] = exp(r->percentile[i][0] + r->percentile[i][1] * log(B / N));
  const double P0 = P[0], P25 = P[1], P50 = P[2], P95 = P[3], Dq = quadratic_mean(N, B), root = cbrt(N / 10);
  const double a = fmax(0, (root * P0 - P50) / (root - 1));
  if (!(N > 10 && a < P25 && P25 < P95 && a < Dq)) return 0;
  const double c = 2.343088 / log((P95 - a) / (P25 - a));
  const double G1 = tgamma(1 + 1 / c), G2 = tgamma(1 + 2 / c);
  *w = (Weibull){a, -a * G1 / G2 + sqrt(a * a / (G2 * G2) * (G1 * G1 - G2) + Dq * Dq / G2), c};
  return w->b > 0;
}

static inline double weibull_share_below(const Weibull *w, double d) {
  return d > w->a ? 1 - exp(-pow((d - w->a) / w->b, w->c)) : 0;
}

static inline double weibull_quantile(const Weibull *w, double share) {
  return w->a + w->b * pow(-log(1 - share), 1 / w->c);
}

#endif
