/* A library in the manner of 2001, with each entry point in another calling convention. demo.def gives their names.
   Every view has the columns Name, Age and Note. A call adds to Age, and its Note is the count in the work string. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TOO_OLD = 1, WRONG_LENGTH = 2, NO_DATA_FILE = 3 };

/* The years in a step are in a file beside the DLL. */
static int step_length(void) {
  int years = 0;
  FILE *file = fopen("STEP.DAT", "r");
  if (file && fscanf(file, "%d", &years) == 1) fclose(file);
  return years;
}

static void misbehave(const char *name) {
  volatile int *volatile nowhere = NULL;
  if (!strcmp(name, "print")) printf("to stdout, key %d\n", getchar()), fprintf(stderr, "to stderr\n");
  if (!strcmp(name, "crash")) *nowhere = 1;
}

static int project(char *data, char *work) {
  char name[256] = "";
  int age = 0, calls = work ? atoi(work) + 1 : 0, years = step_length();
  sscanf(data, "%255[^\t]\t%d", name, &age);
  misbehave(name);
  if (years == 0) return NO_DATA_FILE;
  if (age > 35) return TOO_OLD;
  sprintf(data, "%s\t%d\t%d\r\n", name, age + years, calls);
  if (work) sprintf(work, "%d", calls);
  return 0;
}

/* As Fortran assigns to a string of assumed length: blanks fill all the rest, and there is no NUL. */
static int fortran(char *data, unsigned data_length, char *work, unsigned work_length) {
  if (data_length < 16 << 20 || work_length != 1024) return WRONG_LENGTH;
  int code = project(data, work);
  size_t end = strlen(data);
  memset(data + end, ' ', data_length - end);
  return code;
}

int __stdcall pascal_c(char *data, char *work) { return project(data, work); }
int __stdcall pascal_c_alone(char *data) { return project(data, NULL); }
int plain_c(char *data, char *work) { return project(data, work); }
int plain_c_alone(char *data) { return project(data, NULL); }
int __stdcall visual_fortran(char *data, unsigned n, char *work, unsigned m) { return fortran(data, n, work, m); }
int gnu_fortran(char *data, char *work, unsigned n, unsigned m) { return fortran(data, n, work, m); }
