/* Has the columns of the 2001 manual's two example figures, and prints the bytes that it is given, in hex. */
#include <stdio.h>

#ifdef _WIN32
#define ENTRY __declspec(dllexport) int
#else
#define ENTRY int
#endif

static int show(const char *data) {
  for (; *data; data++) printf("%02x", (unsigned char)*data);
  printf(" ");
  return 0;
}

/* In C the work string may be left out. */
ENTRY stand_ini(char *data) { return show(data); }
ENTRY tree_ini(char *data) { return show(data); }

/* Adds 0.26 to the height, of which the .dsc keeps one decimal. */
ENTRY stand_grow(char *data) {
  int age = 0;
  double height = 0;
  show(data);
  sscanf(data, "A\t65\t%d\t%lf", &age, &height);
  sprintf(data, "A\t65\t%d\t%.4f\t\r\n", age + 1, height + 0.26);
  return 0;
}
