/* The equations of DFSIM 1.4 (Curtis, Clendenen and DeMars 1981), per acre, for trees of 1.6 inches and more.
 *
 * S site index (ft)   a breast-height age   H top height (ft)   N trees   D quadratic mean diameter (in)
 * B basal area (sq ft)   V total stem volume (cu ft)   RD relative density   Ht height after the last thinning, or 0
 * O the effect of planting, 0 to 1   T the effect of thinning, 0 to 1 */
#ifndef DFSIM_H
#define DFSIM_H

#include <math.h>

/* Basal area is K D^2 N. */
#define K 0.005454154
/* A stand is mature once D has passed this. */
#define MATURE_QMD 5.55
/* A normal natural stand has its most trees at this height. Below it, trees are still growing past 1.6 inches. */
#define PEAK_STOCKING_HEIGHT 38.8

static inline double square(double x) { return x * x; }
static inline double cube(double x) { return x * x * x; }
static inline double fourth_root(double x) { return sqrt(sqrt(x)); }
static inline double hold(double x, double low, double high) { return x < low ? low : x > high ? high : x; }

static inline double basal_area_of(double D, double N) { return K * D * D * N; }
static inline double qmd_of(double B, double N) { return sqrt(B / (K * N)); }
static inline double relative_density(double B, double D) { return B / sqrt(D); }

static inline double years_to_breast_height(double S) {
  return S > 135 ? 6 : S > 115 ? 7 : S > 95 ? 8 : S > 75 ? 9 : 10;
}

/* Bruce's 1981 height curve for one site index. */
typedef struct {
  double S, p, c, at_base_age, scale;
} SiteCurve;

static inline SiteCurve site_curve(double S) {
  const double p = -0.477762 - 0.00894427 * S + 0.0000793548 * square(S) - 0.000000171666 * cube(S);
  const double c = 13.25 - S / 20, at_base_age = pow(50 + c, p);
  return (SiteCurve){S, p, c, at_base_age, log(4.5 / S) / (pow(c, p) - at_base_age)};
}

static inline double site_height(const SiteCurve *curve, double a) {
  return curve->S * exp(curve->scale * (pow(a + curve->c, curve->p) - curve->at_base_age));
}

/* The same curve, solved for a. */
static inline double age_at_height(const SiteCurve *curve, double H) {
  return pow(log(H / curve->S) / curve->scale + curve->at_base_age, 1 / curve->p) - curve->c;
}

static inline double planting_effect(int planted, double H) { return planted ? hold((100 - H) / 40, 0, 1) : 0; }
static inline double thinning_effect(double H, double Ht) { return Ht > 0 ? hold((80 - (H - Ht)) / 40, 0, 1) : 0; }

/* V/B. P is the larger of O and T. */
static inline double volume_ratio(double D, double H, double a, double B, double P) {
  const double lnH = log(H), lnD = log(D);
  return exp(0.42332 + 0.37319 * lnH + 0.00034474 * relative_density(B, D) + 0.022759 * P - 0.24306 * square(lnD) +
             0.26034 * lnH * lnD - 0.00028026 * a * lnH);
}

/* Young stands */

static inline double normal_trees(double H) { return exp(45.8267 - 5.29786 * log(H) - 70.8701 / log(H)); }

static inline double young_qmd(double H, double N, double Ht, double T) {
  const double lnH = log(H), lnN = log(N), x = H > Ht ? H - Ht : 1;
  return exp(-7.4044 + 4.0036 * lnH - 4.1815 * lnH / N - 0.30037 * square(lnH) - 0.11268 * lnN * lnH +
             0.44634 * lnN / lnH - 0.0096588 * T * lnN * lnH + 0.31679 * T + 0.0099793 * square(log(x)));
}

/* A measured diameter's ratio to the predicted one fades to 1 over 40 ft of height growth. */
static inline double faded_ratio(double ratio, double height_growth) {
  return ratio - (ratio - 1) * fmin(40, height_growth) / 40;
}

/* The trees after a year in which height goes from H to H2. A stand is spaced if it was planted or thinned. */
static inline double young_survivors(double N, double H, double H2, double RD, int spaced) {
  const double normal = normal_trees(H2);
  double N2 = N;
  if (N >= normal && !(spaced && H2 < PEAK_STOCKING_HEIGHT))
    N2 = normal * pow(N / normal_trees(H), (0.1 * H + 1) / (0.1 * H2 + 1));
  if (spaced && RD >= 20 && !(N2 > normal && H2 > PEAK_STOCKING_HEIGHT))
    N2 *= 1 - 0.005 * (1 - pow(1 - (fmin(RD, 45) - 20) / 25, 2.5));
  return N2;
}

/* Mature stands */

/* What is left of a dose of nitrogen after t years. */
static inline double nitrogen_weight(double dose, double t, double S) {
  return dose * cube(t * exp(-t / (4.7188 - 0.01667 * S)));
}

static inline double nitrogen_effect(double weight, double S) { return square(log(1 + weight)) / S; }

/* What holds for a whole year. dH is height growth and F the effect of nitrogen. q is the strength of the last
 * thinning, and U the effect of spacing before any commercial one. `dense` is RD >= 60 before the last thinning. */
typedef struct {
  double dH, F, T, q, U, RDmax;
  int dense;
} Year;

/* A trial point within the year. Z measures the time since the last thinning, and R is the response to it. */
typedef struct {
  double a, H, D, RD, Z, R;
} Point;

static inline Point trial_point(const Year *y, double a, double H, double B, double D, double Hx) {
  const double RD = relative_density(B, D), Z = Hx > 0 ? (H - Hx) * H / (D * y->dH) : 0;
  return (Point){a, H, D, RD, Z, hold(y->T * (1.2 - RD / 200) * fmin(1, 1.0579 - 0.002632 * a), 1, 1.1)};
}

static inline double ZZ(const Point *p, double top) {
  return p->Z <= 0 || p->Z > top ? 0 : pow(p->Z * exp(-p->Z), 1 / p->RD) / fmax(1, (p->RD - 41) / 10);
}

static inline double net_qmd_growth(const Year *y, const Point *p) {
  const double a = p->a, H = p->H, D = p->D, RD = p->RD;
  return 1.03 * p->R *
         exp(-3.6383 - 3.9828 / a + (1.701 * log(y->dH) + 3.6183 * log(D) + 0.99647 * y->q * ZZ(p, 600)) / sqrt(a) +
             0.21584 * log(H / D) - 0.0074227 * y->U * RD + 2.8978 * log(D) / RD + 0.25949 * y->U + 0.86855 * y->F);
}

static inline double gross_basal_area_growth(const Year *y, const Point *p) {
  const double a = p->a, H = p->H, D = p->D, RD = p->RD;
  const double by_age =
      2.2704 * fourth_root(y->dH * RD) + 1.2612 + 1.4689 * y->q * ZZ(p, 60) - 1.4164 * log(H) * log(H / D) / log(RD);
  return 1.02 * p->R * exp(0.79737 + by_age / sqrt(a) + 0.72673 * y->F - 18.729 / square(RD));
}

static inline double gross_volume_growth(const Year *y, const Point *p) {
  const double a = p->a, H = p->H, D = p->D, RD = p->RD;
  return 1.01 * p->R *
         exp(-0.29119 + (0.75134 * y->q * ZZ(p, 600) - 0.72916 * fourth_root(y->dH * RD * H)) / sqrt(a) +
             1.0840 * log(H) + 0.44557 * y->F + 3.2253 * fourth_root(y->dH / a) * pow(RD, 0.2) -
             1.9337 * log(H / D) / log(RD) - 0.0036761 * a);
}

/* The net share of gross growth follows the line r1 in open stands and r2 in dense ones. Once the lines cross, the
 * latch keeps the stand on r2 until it is thinned. */
static inline double net_share(const Year *y, double RD, double r1, double r2, int *latch) {
  double r = r2;
  if (RD <= 55 && !*latch) {
    *latch = RD >= 40 && r1 > r2;
    r = *latch ? (r1 + r2) / 2 : r1;
  }
  if (!y->dense && RD < 50) r += (1 - r) * (1 - pow(RD / 50, 5));
  r = hold(r, 0, 0.995);
  return RD > y->RDmax ? r / (1 + 0.04 * pow(RD - y->RDmax, 1.5)) : r;
}

static inline double net_basal_area_share(const Year *y, const Point *p, int *latch) {
  const double a = p->a, RD = p->RD, T = y->T, X = a * RD * p->H / p->D;
  const double r1 = 0.93609 + 0.0021756 * RD - 0.000015588 * X + 0.000046458 * T * a * RD;
  const double r2 = 0.87126 - 0.000015861 * X + 0.0018314 * T * RD + 0.0049359 * a;
  return net_share(y, RD, r1, r2, latch);
}

static inline double net_volume_share(const Year *y, const Point *p, int *latch) {
  const double a = p->a, RD = p->RD, T = y->T, X = a * RD * p->H / p->D;
  const double r1 =
      0.94313 + 0.0026204 * RD - 0.000011158 * X + 0.000043199 * T * a * RD - 0.00010773 * T * RD * p->H / p->D;
  const double r2 = 0.99787 - 0.0000069256 * X + 0.001052 * T * RD;
  return net_share(y, RD, r1, r2, latch);
}

/* Moves B and V, which grew separately, toward the ratio g that the volume equation expects. */
static inline void reconcile(double *B, double *V, double g) {
  const double r = *V / *B, h = (r + g) / 2;
  *V *= h / (2 * r) + g / (2 * h);
  *B *= h / (2 * g) + r / (2 * h);
}

/* The diameter of the trees that die, whose basal area is M, in a stand of N trees that is expected to reach Bn and De.
 */
static inline double dying_qmd(double a, double N, double M, double Bn, double De) {
  const double least = a < 20 ? 0.5 : a < 83 ? 0.42 + 0.004 * a : 0.75 + 0.0004 * (a - 83);
  const double most = a < 10 ? 0.6 : a < 83 ? 0.56575 + 0.003425 * a : 0.85 + 0.0004 * (a - 83);
  const double d = hold(qmd_of(M, fmax(0.01, N - Bn / (K * square(De)))), least * De, most * De);
  const double e = relative_density(Bn, De);
  return a >= 10 && a < 83 && e < 40 ? fmax(d, De / 2 + (De - d) * (40 - e) / 40) : d;
}

/* Commercial thinning. r is d/D, the diameter of the cut trees over that of the stand. */

static inline double default_thin_ratio(double D, double O, double T) {
  double r = D < 6 ? 1.05 : fmin(1.05, (8 + 0.1595 * pow(D - 6, 1.5)) / D);
  if (O > 0 || T > 0) r = fmin(r, 1);
  /* This limit is ours. Without it the ratio would rise again in large timber. */
  if (D > 16) r = fmin(r, 0.85);
  return fmax(r, 0.8);
}

/* The share of top height that a cut with r > 1 leaves. n and b are the shares of trees and basal area that it takes.
 */
static inline double height_share_left(double N, double B, double RD, double n, double b, double r) {
  return 1 + 0.0000346999 * n * N - 0.212242 * square(n) - 0.00050593 * n * B + 0.100096 * n * r + 0.468967 * n * b -
         0.214834 * b * r - 0.0001071 * b * N + 0.0025045 * b * RD - 0.390331 * cube(b * r);
}

#endif
