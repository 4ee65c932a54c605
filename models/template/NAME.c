/* NAME: dominant height from site index and age. Replace the equation and the columns with your own. */
#include "gyst.h"

/* The columns of NAME.dsc, in its order and with its decimals. */
#define STAND_COLUMNS(TEXT, NUMBER) \
  TEXT(stand)                       \
  NUMBER(site_index, 1)             \
  NUMBER(age, 0)                    \
  NUMBER(height, 2)
GYST_VIEW(Stand, STAND_COLUMNS)

/* The codes of NAME.err. */
enum { OK, BAD_SITE_INDEX, BAD_AGE };

/* Loblolly pine, in feet (Harrison and Borders 1996). */
static double height(double site_index, double age) {
  return site_index * pow((1 - exp(-0.014452 * age)) / 0.30323, 0.8216);
}

/* Reads the row, and writes it as it will be after so many years. */
static int advance(gyst_call *call, double years) {
  Stand s = Stand_read(call);
  if (!gyst_within(s.site_index, 40, 90)) return BAD_SITE_INDEX;
  if (!gyst_within(s.age, 1, 60 - years)) return BAD_AGE;

  s.age += years;
  s.height = height(s.site_index, s.age);

  Stand_write(call, &s);
  return OK;
}

GYST_ENTRY(stand_ini) { return advance(call, 0); }
GYST_ENTRY(stand_grow) { return advance(call, 1); }
