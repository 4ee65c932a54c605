/* A test library that does what each row's Script cell says. All three views have the same columns.

   A script such as "135.4!" is a curve: step n takes Value from character n. "." is a blank, "!" refuses with code 7,
   "x" crashes, "-" drops the row from its block, and the last character repeats.
   Work reports the work string, which counts the calls. Other scripts are commands: see obey(). */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#ifdef _WIN32
#define ENTRY __declspec(dllexport) int
#else
#define ENTRY int
#endif

enum { NO_COMMAND = -1000, MIB = 1 << 20 };

static void crash(void) {
  volatile int *volatile nowhere = NULL;
  *nowhere = 1;
}

static void busy(long milliseconds) {
  for (clock_t end = clock() + milliseconds * CLOCKS_PER_SEC / 1000; clock() < end;) continue;
}

__attribute__((constructor)) static void on_load(void) {
  if (!getenv("PUPPET_HANGS_AT_LOAD")) return;
  printf("loading\n"), fflush(stdout);
  for (;;) sleep(1);
}

/* "say TEXT" returns TEXT, with > for a tab, ; for CRLF and %XX for any byte. */
static void say(char *data, const char *text) {
  for (unsigned byte; *text; text++) {
    if (*text == '>') *data++ = '\t';
    else if (*text == ';') *data++ = '\r', *data++ = '\n';
    else if (*text == '%' && sscanf(text + 1, "%2x", &byte) == 1) *data++ = (char)byte, text += 2;
    else *data++ = *text;
  }
  *data = '\0';
}

static int obey(const char *script, char *data, char *work, size_t size) {
  long n = 0;
  if (!strncmp(script, "say ", 4)) say(data, script + 4);
  else if (sscanf(script, "code %ld", &n) == 1) return (int)n;
  else if (sscanf(script, "exit %ld", &n) == 1) printf("last words\n"), exit((int)n);
  else if (sscanf(script, "fill %ld", &n) == 1) memset(work, 'w', (size_t)n), work[n] = '\0';
  else if (sscanf(script, "poke %ld", &n) == 1) data[n] = 'S';
  else if (sscanf(script, "wait %ld", &n) == 1) {
    busy(n), printf("%s\n", script);
  } else if (!strcmp(script, "who")) {
    busy(20), sprintf(data, "who\t%ld\r\n", (long)getpid());
  } else if (!strcmp(script, "hang")) {
    printf("hanging\n"), fflush(stdout);
    for (volatile int spin = 0;; spin = 1) (void)spin;
  } else if (!strcmp(script, "flood")) {
    for (;;) printf("%999s\n", "more");
  } else if (!strcmp(script, "burst")) {
    printf("%900000s", "end");
  } else if (!strcmp(script, "print")) printf("to stdout\n"), fprintf(stderr, "to stderr\n");
  else if (!strcmp(script, "overrun")) memset(data, 'x', size + 100);
  else if (!strcmp(script, "pad")) memset(data + strlen(data) + 1, ' ', 100000);
  else if (!strcmp(script, "binary")) work[1000]++, sprintf(data, "binary\t%d\r\n", work[1000]);
  else if (!strcmp(script, "stale")) {
    for (size_t at = strlen(data); at < size; at++) n += data[at] != 0;
    sprintf(data, "stale\t%ld\t%.1f\r\n", n, (double)size / MIB);
  } else return NO_COMMAND;
  return 0;
}

/* Each line comes back `copies` times; 0 keeps the first line alone, with Fine counting the lines. */
static int serve(char *data, char *work, size_t size, int advance, int copies) {
  char script[256] = "";
  sscanf(data, "%255[^\t\r]", script);
  int code = obey(script, data, work, size);
  if (code != NO_COMMAND) return code;

  size_t length = strlen(data);
  char *input = memcpy(malloc(length + 1), data, length + 1);
  int calls = atoi(work) + 1, lines = 0;
  for (char *at = input; *at; at++) lines += *at == '\n';
  code = 0;
  *data = '\0';
  for (char *line = strtok(input, "\r\n"); line && !code; line = strtok(NULL, "\r\n")) {
    char *tab = strchr(line, '\t');
    int step = (tab ? atoi(tab + 1) : 0) + advance;
    int last = (int)(tab ? (size_t)(tab - line) : strlen(line)) - 1;
    char mark = last < 0 ? '.' : line[step < last ? step : last];
    char value[2] = {mark >= '0' && mark <= '9' ? mark : '\0', '\0'};
    if (mark == 'x') crash();
    if (mark == '!') code = 7;
    for (int copy = 0; copy < (copies ? copies : 1) && mark != '-'; copy++) {
      data += sprintf(data, "%.*s\t%d\t%s\t%d\t%d\r\n", last + 1, line, step, value, calls, copies ? copy : lines);
    }
    if (!copies) break;
  }
  if (!code) sprintf(work, "%d", calls);
  free(input);
  return code;
}

#define SERVE(name, advance, copies) \
  ENTRY name(char *data, char *work, size_t size) { return serve(data, work, size, advance, copies); }

SERVE(stand_ini, 0, 1)
SERVE(stand_grow, 1, 1)
SERVE(stand_to_dist, 0, 2)
SERVE(stand_to_tree, 0, 3)
SERVE(dist_ini, 0, 1)
SERVE(dist_grow, 1, 1)
SERVE(dist_to_stand, 0, 0)
SERVE(dist_to_tree, 0, 4)
SERVE(tree_ini, 0, 1)
SERVE(tree_grow, 1, 1)
SERVE(tree_to_stand, 0, 0)
SERVE(tree_to_dist, 0, 5)
