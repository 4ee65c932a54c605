/* A library in the style of the 2001 manual: strtod in, sprintf out. Its equations are invented, and only take time. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
__declspec(dllexport)
#endif
int stand_grow(char *string, char *work) {
  char key[256], *next = strchr(string, '\t');
  (void)work;
  if (!next || next - string > 255) return 1;
  memcpy(key, string, (size_t)(next - string));
  key[next - string] = '\0';
  int site = (int)strtol(next, &next, 10);
  int age = (int)strtol(next, &next, 10) + 1;
  double height = strtod(next, &next);
  double trees = strtod(next, &next);
  double basal_area = strtod(next, &next);

  height += 0.06 * site * exp(-0.03 * age);
  trees *= 0.985;
  basal_area += 0.05 * (2.6 * site - basal_area);
  sprintf(string, "%s\t%d\t%d\t%.1f\t%.1f\t%.1f\r\n", key, site, age, height, trees, basal_area);
  return 0;
}
