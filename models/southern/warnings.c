/* A warning about a plot is given when its cause is first met. The cell warnings_given lists the causes that the last
 * call met, so that later steps keep quiet until the value changes. */
#include "southern.h"

enum { CAUSE_BYTES = 32 };

static const char *cause_of(int code, const char *value, char cause[CAUSE_BYTES]) {
  snprintf(cause, CAUSE_BYTES, "[%d %.16s]", code, value);
  return cause;
}

int was_noted(const Plot *plot, int code, const char *value) {
  char cause[CAUSE_BYTES];
  return *plot->settings.warnings_given && strstr(plot->settings.warnings_given, cause_of(code, value, cause));
}

void note(Plot *plot, int code, const char *value) {
  char cause[CAUSE_BYTES];
  if (strlen(plot->warnings) + CAUSE_BYTES < sizeof plot->warnings)
    strcat(plot->warnings, cause_of(code, value, cause));
}

void warn_once(Plot *plot, int code, size_t row, const char *value) {
  if (!was_noted(plot, code, value)) gyst_remark(plot->call, code, row, value);
  note(plot, code, value);
}

void warn_once_of_number(Plot *plot, int code, size_t row, double value) {
  char whole[CAUSE_BYTES];
  snprintf(whole, sizeof whole, "%.0f", value);
  if (!was_noted(plot, code, whole)) gyst_remark_number(plot->call, code, row, value);
  note(plot, code, whole);
}
