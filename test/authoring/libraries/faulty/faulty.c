/* A sound model, with invented growth, until one of the macros below gives it a fault for gyst check to find. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef GROWTH
#define GROWTH 0.25
#endif
#ifndef FORMAT
#define FORMAT "%d\t%.2f\t%.1f\r\n"
#endif

static double site_from_ini;

int stand_ini(char *string) {
  site_from_ini = atof(string);
  return 0;
}

int stand_grow(char *string, char *work) {
  static int calls;
  char *tab = strchr(string, '\t');
#if defined CRASH_ON_SHORT
  if (!tab) *(volatile char *)tab = 0;
#elif defined HANG_ON_SHORT
  for (volatile int forever = !tab; forever;) continue;
#elif defined EXIT_ON_BLANK
  if (tab == string) exit(2);
#endif
  if (!tab) return 1;
  int age = atoi(string);
  double dbh = atof(tab + 1);
#if defined UNLISTED_CODE
  if (dbh < 0) return 7;
#elif !defined NAN_ON_NEGATIVE
  if (dbh < 0) return 1;
#endif
#if defined COUNTS_CALLS
  dbh += ++calls;
#elif defined REMEMBERS_INI
  dbh += site_from_ini;
#elif defined USES_WORK
  strcpy(work, "seen");
#endif
  sprintf(string, FORMAT, age + 1, dbh + GROWTH, 20 * sqrt(dbh));
  return 0 * calls;
}
