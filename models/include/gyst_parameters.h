/* Parameters: the numbers that a user may set or fit. gyst.h includes this file.
 *
 *   #define PARAMETERS(PARAMETER) PARAMETER(rate, 0.03) PARAMETER(shape, 1.5)
 *   GYST_PARAMETERS(PARAMETERS)
 *   GYST_EXPORT_PARAMETERS(PARAMETERS)
 *
 * The equations then read parameters.rate. The model's JSON file lists the same names and defaults. */
#ifndef GYST_PARAMETERS_H
#define GYST_PARAMETERS_H

#include "gyst_remarks.h"

/* A fit sets this to 1, because it must see what a very small change of a parameter does. */
GYST_ONE_COPY_ double gyst_unrounded_ = 0;

/* Rounds as a column does, to the decimals of a power of ten such as 1e3. During a fit neither is rounded. */
static inline double gyst_as_written(double x, double scale) {
  return gyst_unrounded_ != 0 ? x : round(x * scale) / scale;
}

GYST_RARE_ char *gyst_write_unrounded_(char *out, double x) { return gyst_write_number_(out, x, 10); }

static inline int gyst_exchange_(const char *name, double *value, const char *own_name, double *own) {
  if (strcmp(name, own_name) != 0) return 0;
  const double old = *own;
  *own = *value;
  *value = old;
  return 1;
}

/* Defines the struct `parameters`. In a model of several files it goes in their header, and they share one copy. */
#define GYST_PARAMETERS(LIST) \
  typedef struct {            \
    LIST(GYST_NUMBER_FIELD_)  \
  } gyst_parameters_;         \
  GYST_ONE_COPY_ gyst_parameters_ parameters = {LIST(GYST_PARAMETER_DEFAULT_)};

/* Defines the export through which GYST sets them. It goes in one C file. */
#define GYST_EXPORT_PARAMETERS(LIST)                                                                       \
  GYST_EXPORT int gyst_parameter(const char *name, double *value);                                         \
  GYST_EXPORT int gyst_parameter(const char *name, double *value) {                                        \
    return LIST(GYST_PARAMETER_EXCHANGE_) gyst_exchange_(name, value, "gyst_unrounded", &gyst_unrounded_); \
  }

#define GYST_PARAMETER_DEFAULT_(own, usual) usual,
#define GYST_PARAMETER_EXCHANGE_(own, usual) gyst_exchange_(name, value, #own, &parameters.own) ||

#endif
