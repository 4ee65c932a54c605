/* A library in the style of 2001, with none of our helpers: old keywords, a field copied out at a time, atof and
 * sprintf. Its growth rate is invented. It numbers the summaries that it makes, and keeps the count in the work string. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NO_DIAMETER 1
#define NO_TREES 2

/* Copies the field at *position, and moves on unless the line has ended. */
static void next_field(const char *string, int *position, char *field) {
  size_t length = strcspn(string + *position, "\t\r\n");
  memcpy(field, string + *position, length);
  field[length] = '\0';
  *position += (int)length;
  if (string[*position] == '\t') ++*position;
}

static int read_tree(const char *string, int *position, char *species, double *dbh, double *tpa) {
  char field[256];
  next_field(string, position, species);
  next_field(string, position, field);
  *dbh = atof(field);
  next_field(string, position, field);
  *tpa = atof(field);
  *position += (int)strcspn(string + *position, "\n") + 1;
  return *dbh <= 0 ? NO_DIAMETER : *tpa <= 0 ? NO_TREES : 0;
}

/* In C the second argument may be left out. */
int far pascal export tree_grow(char far *string) {
  char species[256], *input = strcpy(malloc(strlen(string) + 1), string);
  double dbh, tpa;
  int position = 0, code = 0;
  while (input[position] != '\0' && (code = read_tree(input, &position, species, &dbh, &tpa)) == 0) {
    string += sprintf(string, "%s\t%f\t%f\r\n", species, dbh + 0.25, tpa);
  }
  free(input);
  return code;
}

int far pascal export tree_to_stand(char far *string, char far *workbuffer) {
  char species[256];
  double dbh, tpa, trees = 0, basal_area = 0;
  int position = 0, number = atoi(workbuffer) + 1;
  while (string[position] != '\0') {
    int code = read_tree(string, &position, species, &dbh, &tpa);
    if (code != 0) return code;
    trees += tpa;
    basal_area += 0.005454154 * dbh * dbh * tpa;
  }
  sprintf(workbuffer, "%d", number);
  sprintf(string, "%d\t%.1f\t%.2f\r\n", number, trees, basal_area);
  return 0;
}
