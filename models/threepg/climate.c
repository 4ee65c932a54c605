/* A stand's weather: a built-in climate, any monthly cells of its own, and then warming and a change in rain. */
#include "threepg.h"

typedef struct {
  const char *name;
  Climate climate;
} NamedClimate;

/* These are monthly means for teaching, not official normals. Each month has tmin, tmax, rain, sun and frost. */
// clang-format off
static const NamedClimate CLIMATES[] = {
  /* Central Germany, 1981-2010: PROFOUND (Reyer et al. 2020), as supplied with r3PG */
  {"solling", {51.76, {
    {-3.4, 0.9, 122, 1, 22.2}, {-3.2, 1.9, 93, 3, 20.7}, {-0.6, 6, 107, 6, 16.6},
    {2.5, 11.3, 65, 11.2, 8.1}, {6.5, 16.2, 79, 14.9, 0.6}, {9, 18.5, 84, 15.6, 0},
    {11.3, 20.8, 95, 15.5, 0}, {11.2, 20.4, 95, 13.1, 0}, {8.3, 16, 101, 8.2, 0},
    {4.7, 10.7, 96, 4, 3.4}, {0.8, 5.1, 113, 1.4, 11.3}, {-2.3, 1.5, 125, 0.6, 21.2}}}},
  /* The Netherlands, 1959-88: the example weather of DSSAT */
  {"debilt", {52.1, {
    {-0.8, 5, 72, 2.3, 14.5}, {-0.8, 5.7, 45, 4.7, 15.1}, {1.1, 8.8, 62, 7.8, 11.2},
    {3.4, 12.6, 52, 12.7, 4.3}, {7.2, 17, 62, 16.3, 0.5}, {10, 20, 69, 17.8, 0},
    {11.9, 21.4, 77, 16.3, 0}, {11.7, 21.5, 74, 14.4, 0}, {9.4, 18.8, 63, 10.2, 0},
    {6.5, 14.5, 78, 6, 1}, {3, 8.9, 82, 2.8, 6.9}, {0.5, 5.8, 83, 1.8, 13.2}}}},
  /* Galicia, Spain, 7 years in 1990-98: the example weather of DSSAT */
  {"lugo", {43, {
    {1.9, 10.8, 91, 5.8, 11.4}, {1.4, 12.5, 65, 8.7, 11.5}, {3.6, 15.1, 63, 12.1, 5.3},
    {4.3, 15.1, 116, 14.5, 1.7}, {7.7, 19.3, 82, 18.2, 0.3}, {10, 21.9, 44, 19.7, 0},
    {12.4, 25, 28, 20.2, 0}, {12.6, 25.5, 45, 17.8, 0}, {10.5, 21.5, 100, 11.8, 0},
    {7.2, 16.8, 108, 7.8, 1}, {4.9, 13.4, 116, 5.4, 4.2}, {2.6, 10.4, 86, 4.4, 10.2}}}},
  /* Griffin, USA, 1996-2021: the example weather of DSSAT */
  {"georgia", {33.26, {
    {1.2, 12.6, 112, 9.7, 14.3}, {3, 14.9, 120, 12.1, 8.7}, {6.5, 19, 117, 16, 3.8},
    {10.1, 23.1, 100, 20.2, 0.4}, {14.9, 27.1, 82, 22.6, 0}, {19.1, 30.4, 109, 22.2, 0},
    {20.8, 31.8, 110, 21.8, 0}, {20.4, 31.4, 91, 19.8, 0}, {17.3, 28.4, 99, 17.1, 0},
    {11.2, 23.4, 85, 14.3, 0.2}, {5.5, 18.1, 95, 11, 3.9}, {2.6, 13.8, 126, 8.6, 11.2}}}},
  /* Sao Paulo, Brazil, 6 years in 2001-13: the example weather of DSSAT */
  {"piracicaba", {-22.71, {
    {19.4, 29.8, 263, 19.7, 0}, {19.8, 31.2, 126, 20.7, 0}, {19, 30.3, 156, 19.3, 0},
    {17.2, 29.6, 92, 17.2, 0}, {13.3, 25.8, 70, 13.9, 0}, {11.8, 25.6, 48, 12.6, 0},
    {11.2, 25.6, 28, 13.3, 0}, {12.1, 27.4, 25, 16.5, 0}, {14.2, 29.3, 25, 19.1, 0},
    {17, 30.3, 118, 20, 0}, {17.8, 29.7, 134, 21, 0}, {19.3, 30.5, 158, 21.6, 0}}}},
  /* Uruguay, 1966-92: the example weather of DSSAT */
  {"uruguay", {-34, {
    {17.1, 29, 81, 23.3, 0}, {16.5, 27.8, 90, 20.9, 0}, {14.7, 25.7, 103, 17, 0},
    {11.7, 21.9, 66, 13, 0}, {8.8, 18.6, 63, 9.5, 0}, {6.2, 15, 66, 7.3, 0.6},
    {6.1, 14.9, 68, 8.1, 1.3}, {6.5, 16.3, 74, 10.9, 0.5}, {7.7, 18.4, 76, 14.6, 0},
    {10.1, 21.1, 97, 18.6, 0}, {12.3, 24, 82, 21.8, 0}, {15.5, 27.6, 79, 23.4, 0}}}},
  /* Anhui, China: the test input of r3PG */
  {"shitai", {30, {
    {1, 7.4, 32, 11.8, 0}, {2.9, 9.5, 48, 14.1, 0}, {7, 14.3, 82, 17.5, 0},
    {13.1, 20.9, 107, 20.5, 0}, {18.3, 25.9, 126, 21.2, 0}, {22.4, 29.3, 172, 20.5, 0},
    {25.9, 32.9, 131, 20.4, 0}, {25.4, 32.5, 85, 19.7, 0}, {20.9, 27.8, 51, 17.6, 0},
    {15, 22.6, 42, 15.9, 0}, {8.9, 16.4, 40, 13.4, 0}, {3.1, 10.2, 24, 11.7, 0}}}},
};
// clang-format on

static const Climate *find_climate(const char *name) {
  for (size_t i = 0; i < sizeof CLIMATES / sizeof *CLIMATES; i++) {
    if (gyst_same(name, CLIMATES[i].name)) return &CLIMATES[i].climate;
  }
  return NULL;
}

/* Copies the row's monthly cells, and returns how many of them are blank. */
static int read_own_weather(const Stand *s, Weather *months) {
#define CELL(name, decimals) s->name,
  const double tmin[] = {MONTHS(CELL, tmin, 0)}, tmax[] = {MONTHS(CELL, tmax, 0)}, rain[] = {MONTHS(CELL, rain, 0)};
  const double sun[] = {MONTHS(CELL, sun, 0)}, frost[] = {MONTHS(CELL, frost, 0)};
  int blanks = 0;
  for (int i = 0; i < 12; i++) {
    const double cells[] = {tmin[i], tmax[i], rain[i], sun[i], frost[i]};
    for (int j = 0; j < 5; j++) blanks += gyst_is_blank(cells[j]) ? 1 : 0;
    months[i] = (Weather){tmin[i], tmax[i], rain[i], sun[i], frost[i]};
  }
  return blanks;
}

static void fill_blanks(Weather *own, const Weather *named) {
  own->tmin = gyst_or(own->tmin, named->tmin);
  own->tmax = gyst_or(own->tmax, named->tmax);
  own->rain = gyst_or(own->rain, named->rain);
  own->sun = gyst_or(own->sun, named->sun);
  own->frost = gyst_or(own->frost, named->frost);
}

/* Among 60 cells the value alone is hard to find, so the remark names its column. */
static int check_cell(gyst_call *call, const char *column, int month, double value, double low, double high, int code) {
  if (gyst_within(value, low, high)) return OK;
  char key[24];
  snprintf(key, sizeof key, "%s%d", column, month + 1);
  return gyst_remark(call, gyst_is_blank(value) ? HALF_A_CLIMATE : code, 0, key);
}

static int check_weather(gyst_call *call, const Weather *w, int month) {
  GYST_TRY(check_cell(call, "tmax", month, w->tmax, -50, 50, BAD_TEMPERATURE));
  GYST_TRY(check_cell(call, "tmin", month, w->tmin, -50, w->tmax, BAD_TEMPERATURE));
  GYST_TRY(check_cell(call, "rain", month, w->rain, 0, 10000, BAD_RAIN));
  GYST_TRY(check_cell(call, "sun", month, w->sun, 0, 40, BAD_SUN));
  return check_cell(call, "frost", month, w->frost, 0, INFINITY, BAD_FROST);
}

/* From 30 degrees on, summer always has more sunlight than winter. This catches a latitude with its sign left off. */
static int has_seasons_reversed(const Climate *c) {
  const Weather *m = c->months;
  const double may_to_july = m[4].sun + m[5].sun + m[6].sun, november_to_january = m[10].sun + m[11].sun + m[0].sun;
  return fabs(c->latitude) >= 30 && (may_to_july - november_to_january) * c->latitude < 0;
}

/* The row is left as it was, so that a later change of climate is not hidden by cells that the model filled in. */
int read_climate(gyst_call *call, const Stand *s, const Species *p, Climate *climate) {
  const Climate *named = find_climate(s->climate);
  const int blanks = read_own_weather(s, climate->months);
  if (*s->climate && !named) return gyst_remark(call, BAD_CLIMATE, 0, s->climate);
  if (!named && blanks == 60) return HALF_A_CLIMATE;
  if (named && blanks == 0) gyst_remark(call, CLIMATE_NOT_USED, 0, s->climate);

  for (int i = 0; i < 12; i++) {
    Weather *w = &climate->months[i];
    if (named) fill_blanks(w, &named->months[i]);
    GYST_TRY(check_weather(call, w, i));
    w->tmin += s->warming;
    w->tmax += s->warming;
    w->rain *= s->rain_percent / 100;
  }

  const double latitude = climate->latitude = named ? gyst_or(s->latitude, named->latitude) : s->latitude;
  GYST_TRY(check(call, latitude, -65, 65, BAD_LATITUDE));
  if (has_seasons_reversed(climate) || (named && blanks > 0 && latitude * named->latitude < 0))
    return gyst_remark_number(call, WRONG_HEMISPHERE, 0, latitude);
  /* Form 2's sun angle overstates the light that is absorbed in summer, and more so toward the poles. */
  if (p->form == 2 && !gyst_within(fabs(latitude), 24, 55))
    return gyst_remark_number(call, LATITUDE_NOT_FOR_SPECIES, 0, latitude);
  return OK;
}
