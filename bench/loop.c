/* The least that any shell could do: call an entry point on each input some number of times, and keep nothing.
   loop LIBRARY ENTRY INPUTS STEPS, where INPUTS holds NUL-ended strings. Prints the loop's milliseconds. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static char data[16 << 20], work[1025], inputs[256 << 20];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  int (*entry)(char *, char *, size_t, size_t);
  *(void **)&entry = dlsym(dlopen(arguments[1], RTLD_NOW), arguments[2]);
  FILE *file = fopen(arguments[3], "rb");
  if (!entry || !file) return 2;
  size_t length = fread(inputs, 1, sizeof inputs - 1, file);
  int steps = atoi(arguments[4]);

  double start = now();
  for (char *input = inputs; input < inputs + length; input += strlen(input) + 1) {
    strcpy(data, input);
    for (int step = 0; step < steps; step++) {
      if (entry(data, work, sizeof data, 1024) != 0) return 1;
    }
  }
  printf("%f\n", now() - start);
  return 0;
}
