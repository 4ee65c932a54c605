/* The equations for Norway spruce (Allen, Anton-Fernandez and Astrup 2020) and Scots pine (Kuehne et al. 2022).
 *
 * S site index (m at age 40)   A age   H dominant height (m)   N trees per hectare   B basal area (m2/ha)
 * A 1 marks the start of a step and a 2 its end. */
#ifndef NORWAY_EQUATIONS_H
#define NORWAY_EQUATIONS_H

#include <math.h>

typedef struct {
  double A, H, N, B;
} State;

/* The last thinning: q is basal area after over basal area before, or 1 if there was none, at height Ht and age At. */
typedef struct {
  double q, Ht, At;
} Thinning;

static double spruce_height(double H1, double A1, double A2) {
  const double L = log(1 - exp(-0.01605 * A1)), u = log(H1) + 0.61208 * L;
  const double X = (u + sqrt(u * u - 4 * 4.43722 * L)) / 2;
  return H1 * pow((1 - exp(-0.01605 * A2)) / (1 - exp(-0.01605 * A1)), (0.61208 + 4.43722) / X);
}

/* The two exponents differ as published, so each call loses some trees however short its step. */
static double spruce_trees(double N1, double A1, double A2, double S, double q) {
  return pow(pow(N1, -1.0085) + 0.03675 * q * pow(S / 1000, 3.76228) * (pow(A2, 2.5541) - pow(A1, 2.5541)),
             -1 / 1.0097);
}

static double spruce_basal_area(State s1, State s2, Thinning t) {
  const double r = s1.H / s2.H;
  return pow(s1.B, r) * exp(4.77696 * pow(s2.N / s1.N, 0.30957) * (1 - r) * pow(t.q, -0.1479 * t.Ht / s2.H));
}

static double spruce_volume(State s, Thinning t) {
  (void)t;
  return 0.24961 * pow(s.B, 1.15036) * pow(s.H, 1.01153) * exp(2.3204 / s.A);
}

static double pine_height(double H1, double A1, double A2) {
  const double X = (H1 - 68.41819) / (1 + 24.04110 * H1 * pow(A1, -1.46991));
  return (68.41819 + X) / (1 - 24.04110 * X * pow(A2, -1.46991));
}

static double pine_trees(double N1, double A1, double A2, double S, double q) {
  return pow(pow(N1, -1.56856) + 0.00284 * q * pow(S / 10000, 4.14779) * (pow(A2, 4.87715) - pow(A1, 4.87715)),
             -1 / 1.56856);
}

static double pine_basal_area(State s1, State s2, Thinning t) {
  const double r = s1.A / s2.A;
  const double response = t.q < 1 ? -386.71670 * ((1 - t.q) / t.At) * (1 / s2.A - 1 / s1.A) : 0;
  return exp(r * log(s1.B) + 1.46553 * (1 - r) + 0.52449 * (log(s2.H) - r * log(s1.H)) +
             0.17701 * (log(s2.N) - r * log(s1.N)) + 16.53755 * (log(s2.N) - log(s1.N)) / s2.A + response);
}

static double pine_volume(State s, Thinning t) {
  return 0.65394 * pow(s.B, 0.96928) * pow(s.H, 0.91504) * exp(-2.05278 / s.A) * pow(t.q, -0.06848 * t.At / s.A);
}

typedef struct {
  double (*height)(double H1, double A1, double A2);
  double (*trees)(double N1, double A1, double A2, double S, double q);
  double (*basal_area)(State s1, State s2, Thinning t);
  double (*volume)(State s, Thinning t);
  /* A thinning leaves exp(intercept + slope q) of the trees. */
  double intercept, slope;
} Equations;

static const Equations SPRUCE_EQUATIONS = {spruce_height, spruce_trees, spruce_basal_area,
                                           spruce_volume, -1.93269,     1.92954};
static const Equations PINE_EQUATIONS = {pine_height, pine_trees, pine_basal_area, pine_volume, -1.91239, 1.94414};

#endif
