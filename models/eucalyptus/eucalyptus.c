/* Clutter's compatible growth and yield model, as fitted to Brazilian eucalyptus in the R package forestmangr.
 *
 * A age (months)   S site index (m at 64 months)   H dominant height (m)   B basal area (m2/ha) */
#include "gyst.h"

#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(plot)                        \
  NUMBER(site_index, 2)             \
  NUMBER(age, 1)                    \
  NUMBER(basal_area, 4)             \
  NUMBER(volume, 2)                 \
  NUMBER(mai, 3)                    \
  NUMBER(height, 1)                 \
  NUMBER(step, 1)
GYST_VIEW(Stand, STAND_COLUMNS)

#define PARAMETERS(PARAMETER) \
  PARAMETER(a0, 1.883471)     \
  PARAMETER(a1, 0.05012873)   \
  PARAMETER(b0, 1.398861)     \
  PARAMETER(b1, -28.84038)    \
  PARAMETER(b2, 0.0251075)    \
  PARAMETER(b3, 1.241779)
GYST_PARAMETERS(PARAMETERS)
GYST_EXPORT_PARAMETERS(PARAMETERS)

enum { OK, BAD_SITE_INDEX, BAD_AGE, BAD_BASAL_AREA, BAD_STEP, TOO_OLD };

static double site_index(double H, double A) {
  return H * pow((1 - exp(-0.0159975 / A)) / (1 - exp(-0.0159975 / 64)), 0.671982);
}

static double basal_area(double B1, double S, double A1, double A2) {
  return exp(A1 / A2 * log(B1) + (parameters.a0 + parameters.a1 * S) * (1 - A1 / A2));
}

static double volume(double B, double S, double A) {
  return exp(parameters.b0 + parameters.b1 / A + parameters.b2 * S + parameters.b3 * log(B));
}

static int check(Stand *s) {
  if (!gyst_within(s->age, 12, 120)) return BAD_AGE;
  if (gyst_is_blank(s->site_index)) s->site_index = site_index(s->height, s->age);
  if (!gyst_within(s->site_index, 10, 45)) return BAD_SITE_INDEX;
  if (!gyst_within(s->basal_area, 0.5, 70)) return BAD_BASAL_AREA;
  return OK;
}

static int report(gyst_call *call, Stand *s) {
  s->volume = volume(s->basal_area, s->site_index, s->age);
  s->mai = s->volume / (s->age / 12);
  Stand_write(call, s);
  return OK;
}

GYST_ENTRY(stand_ini) {
  Stand s = Stand_read(call);
  GYST_TRY(check(&s));
  return report(call, &s);
}

GYST_ENTRY(stand_grow) {
  Stand s = Stand_read(call);
  GYST_TRY(check(&s));
  const double months = gyst_or(s.step, 1);
  if (!gyst_within(months, 0.1, 108)) return BAD_STEP;
  if (s.age + months > 120) return TOO_OLD;
  s.basal_area = basal_area(s.basal_area, s.site_index, s.age, s.age + months);
  s.age += months;
  s.height = GYST_BLANK; /* it was measured at the old age */
  return report(call, &s);
}
