/* One step of the matrix model of Bollandsas, Buongiorno and Gobakken (2008), with the coefficients of pyforestry. */
#include "uneven.h"

typedef struct {
  double g[8]; /* diameter growth */
  double m[4]; /* the chance of death */
  double a[4]; /* the chance of any ingrowth */
  double b[4]; /* the amount of ingrowth, where there is some */
} Coefficients;

static const Coefficients COEFFICIENTS[SPECIES] = {
    [SPRUCE] = {.g = {17.839, 0.0476, -11.585e-5, 0, -0.3412, 0.906, -0.024, -0.268},
                .m = {-2.492, -0.020, 3.2e-5, 0.031},
                .a = {-2.291, -0.018, 0.066, 0.019},
                .b = {43.142, -0.157, 0.368, 0.051}},
    [PINE] = {.g = {25.543, 0.0251, -5.660e-5, 0, -0.216, 0.698, -0.123, -0.336},
              .m = {-1.808, -0.027, 3.3e-5, 0.055},
              .a = {-3.552, -0.062, 0, 0.031},
              .b = {67.152, -0.076, 0, 0}},
    [BIRCH] = {.g = {11.808, 0, 9.616e-5, -9.585e-8, 0, 0.519, -0.152, -0.161},
               .m = {-2.188, -0.016, 2.7e-5, 0.030},
               .a = {-0.904, -0.037, 0, 0.016},
               .b = {64.943, -0.161, 0.143, 0.104}},
    /* sitree has 0.0123 for a[2], where pyforestry reports that the paper prints 0.123. */
    [OTHER] = {.g = {2.204, 0.063, -8.320e-5, 0, 0, 0.359, -0.177, 0},
               .m = {-1.551, -0.011, 1.4e-5, 0.016},
               .a = {-3.438, -0.029, 0.123, 0.048},
               .b = {31.438, -0.1695, 0.442, 0.193}},
};

static double logistic(double x) { return 1 / (1 + exp(-x)); }

/* In mm, for a tree of d mm. B is the stand's basal area, and BAL is the part of it in larger classes. */
static double diameter_growth(const double *g, double d, double BAL, double S, double B, double latitude) {
  return g[0] + g[1] * d + g[2] * d * d + g[3] * d * d * d + g[4] * BAL + g[5] * S + g[6] * B + g[7] * latitude;
}

static double chance_of_death(const double *m, double d, double B) {
  return logistic(m[0] + m[1] * d + m[2] * d * d + m[3] * B);
}

/* Trees per hectare that enter the first class. P is the species' percentage of the basal area. */
static double ingrowth(const double *a, const double *b, double B, double S, double P) {
  return logistic(a[0] + a[1] * B + a[2] * S + a[3] * P) * b[0] * pow(B, b[1]) * pow(S, b[2]) * pow(P + 1, b[3]);
}

void grow_five_years(Table *table, double S, double latitude) {
  double BAL[CLASSES], B_of[SPECIES] = {0}, B = 0;
  for (int j = CLASSES - 1; j >= 0; j--) {
    BAL[j] = B;
    for (int i = 0; i < SPECIES; i++) {
      const double basal_area = table->n[i][j] * basal_area_of_a_tree(midpoint(j));
      B_of[i] += basal_area;
      B += basal_area;
    }
  }

  for (int i = 0; i < SPECIES; i++) {
    const Coefficients *c = &COEFFICIENTS[i];
    double arriving = ingrowth(c->a, c->b, B, S, 100 * B_of[i] / B);
    for (int j = 0; j < CLASSES; j++) {
      const double d = 10 * midpoint(j), n = table->n[i][j];
      const double up = j == CLASSES - 1 ? 0 : fmax(0, diameter_growth(c->g, d, BAL[j], S, B, latitude)) / 50;
      const double stay = fmax(0, 1 - up - chance_of_death(c->m, d, B));
      table->n[i][j] = stay * n + arriving;
      arriving = up * n;
    }
  }
}
