/* The bytes behind gyst.h: one call's buffers, and cells to and from text. Names that end in _ are not for models. */
#ifndef GYST_CELLS_H
#define GYST_CELLS_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __GNUC__
#define GYST_HELPER_ static inline __attribute__((unused))
#define GYST_RARE_ static __attribute__((unused, noinline))
#else
#define GYST_HELPER_ static inline
#define GYST_RARE_ static
#endif

/* What an entry point returns when reading or writing failed. Give them lines in the .err file. */
enum { GYST_NOT_A_NUMBER = 901, GYST_TOO_LARGE = 902 };

enum { GYST_TEXT_BYTES_ = 255, GYST_CELL_BYTES_ = 336, GYST_BUFFER_BYTES_ = 16 << 20 };

typedef union gyst_block_ {
  union gyst_block_ *next;
  long double alignment;
} gyst_block_;

typedef struct {
  char *work; /* the hidden work string: 1024 bytes, with its NUL */
  /* The output replaces the input, so the input is read from a copy. */
  char *in_, *in_end_, *out_, *out_end_;
  int line_ended_, fault_;
  gyst_block_ *blocks_;
  char short_input_[1024];
} gyst_call;

/* A blank is a NaN with a mark, which tells it from the NaN of a failed equation. */
#define GYST_BLANK gyst_blank_()
#define GYST_BLANK_BITS_ UINT64_C(0x7ff80000000b1a4c)

static inline double gyst_blank_(void) {
  uint64_t bits = GYST_BLANK_BITS_;
  double x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

/* Zeroed memory that is freed when the entry point returns. After a NULL, return at once: GYST reports it. */
static inline void *gyst_alloc(gyst_call *call, size_t count, size_t size) {
  int fits = size == 0 || count < SIZE_MAX / 2 / size;
  gyst_block_ *block = fits ? (gyst_block_ *)calloc(1, sizeof(gyst_block_) + count * size) : NULL;
  if (!block) {
    call->fault_ = GYST_TOO_LARGE;
    return NULL;
  }
  block->next = call->blocks_;
  call->blocks_ = block;
  return block + 1;
}

static inline int gyst_open_(gyst_call *call, char *data, char *work) {
  size_t length = strlen(data);
  call->work = work;
  call->line_ended_ = call->fault_ = 0;
  call->blocks_ = NULL;
  call->out_ = data;
  /* The room that the contract promises. */
  call->out_end_ = data + (length > GYST_BUFFER_BYTES_ / 8 ? 8 * length : (size_t)GYST_BUFFER_BYTES_);
  call->in_ = length < sizeof call->short_input_ ? call->short_input_ : (char *)gyst_alloc(call, length + 1, 1);
  if (!call->in_) return 0;
  memcpy(call->in_, data, length + 1);
  call->in_end_ = call->in_ + length;
  return 1;
}

static inline int gyst_close_(gyst_call *call, int code) {
  while (call->blocks_) {
    gyst_block_ *block = call->blocks_;
    call->blocks_ = block->next;
    free(block);
  }
  if (call->fault_) return call->fault_;
  if (code == 0) *call->out_ = '\0';
  return code;
}

static const double GYST_POWERS_[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* Reading */

static inline int gyst_is_digit_(char c) { return (unsigned char)(c - '0') < 10; }
static inline int gyst_ends_cell_(char c) { return c == '\t' || c == '\r' || c == '\n' || c == '\0'; }

static inline void gyst_pass_separator_(gyst_call *call, char *at) {
  call->line_ended_ = *at != '\t';
  call->in_ = at + (*at == '\r' && at[1] == '\n' ? 2 : *at != '\0');
}

static inline const char *gyst_read_text_(gyst_call *call) {
  char *text = call->in_, *at = text;
  if (call->line_ended_) return "";
  while (!gyst_ends_cell_(*at)) at++;
  gyst_pass_separator_(call, at);
  *at = '\0';
  return text;
}

/* A plus sign, padding, exponents and long numbers. */
GYST_RARE_ double gyst_read_unusual_(gyst_call *call) {
  const char *at = gyst_read_text_(call);
  double digits = 0, sign = 1, x;
  int seen = 0, point = 0, scale = 0;
  while (*at == ' ') at++;
  if (!*at) return GYST_BLANK;
  if (*at == '-' || *at == '+') sign = *at++ == '-' ? -1 : 1;
  for (; gyst_is_digit_(*at) || (*at == '.' && !point); at++) {
    if (*at == '.') {
      point = 1;
      continue;
    }
    seen = 1;
    if (digits < 1e18) {
      digits = digits * 10 + (*at - '0');
      scale -= point;
    } else {
      scale += !point;
    }
  }
  if (*at && strchr("eEdD", *at)) {
    int exponent = 0, negative = *++at == '-';
    at += *at == '-' || *at == '+';
    seen = seen && gyst_is_digit_(*at);
    for (; gyst_is_digit_(*at); at++) exponent = exponent < 9999 ? exponent * 10 + (*at - '0') : exponent;
    scale += negative ? -exponent : exponent;
  }
  while (*at == ' ') at++;
  x = abs(scale) <= 22 ? GYST_POWERS_[abs(scale)] : pow(10, abs(scale));
  x = digits == 0 ? 0 : scale < 0 ? digits / x : digits * x;
  if (seen && !*at && isfinite(x)) return sign * x;
  call->fault_ = GYST_NOT_A_NUMBER;
  return GYST_BLANK;
}

/* Up to 15 digits are exact in a double, so one division gives the correctly rounded value. */
static inline double gyst_read_plain_(gyst_call *call) {
  const int negative = *call->in_ == '-';
  char *const first = call->in_ + negative, *at = first, *point = NULL;
  uint64_t digits = 0;
  while (gyst_is_digit_(*at)) digits = digits * 10 + (uint64_t)(*at++ - '0');
  if (*at == '.' && gyst_is_digit_(at[1])) {
    for (point = ++at; gyst_is_digit_(*at);) digits = digits * 10 + (uint64_t)(*at++ - '0');
  }
  if (!gyst_ends_cell_(*at) || at == first || at - first > 15) return gyst_read_unusual_(call);
  gyst_pass_separator_(call, at);
  const double whole = (double)(negative ? -(int64_t)digits : (int64_t)digits);
  return point ? whole / GYST_POWERS_[at - point] : whole;
}

static inline double gyst_read_number_(gyst_call *call) {
  if (call->line_ended_) return GYST_BLANK;
  if (*call->in_ != '\t') return gyst_read_plain_(call);
  call->in_++;
  return GYST_BLANK;
}

static inline void gyst_next_line_(gyst_call *call) {
  while (!call->line_ended_) gyst_read_text_(call);
  call->line_ended_ = 0;
}

/* How many input rows have not been read. */
static inline size_t gyst_rows_left(const gyst_call *call) {
  size_t lines = 0;
  for (const char *at = call->in_; at < call->in_end_; lines++) {
    const char *end = (const char *)memchr(at, '\n', (size_t)(call->in_end_ - at));
    at = end ? end + 1 : call->in_end_;
  }
  return lines;
}

/* Writing. Each cell is followed by a tab, and the end of the line takes the spare ones back. */

static inline char *gyst_begin_line_(gyst_call *call, size_t most_cells) {
  if ((size_t)(call->out_end_ - call->out_) > most_cells * GYST_CELL_BYTES_) return call->out_;
  call->fault_ = GYST_TOO_LARGE;
  return NULL;
}

static inline void gyst_end_line_(gyst_call *call, char *out) {
  while (out > call->out_ && out[-1] == '\t') *--out = '\0';
  memcpy(out, "\r\n", 2);
  call->out_ = out + 2;
}

static inline char *gyst_write_text_(char *out, const char *text) {
  int n = 0;
  if (!text) text = "";
  for (; text[n] && n < GYST_TEXT_BYTES_; n++) out[n] = gyst_ends_cell_(text[n]) ? ' ' : text[n];
  if (n == GYST_TEXT_BYTES_ && (text[n] & 0xC0) == 0x80) {
    /* Cut before the character that would be split. */
    do out[--n] = '\0';
    while (n > 0 && (text[n] & 0xC0) == 0x80);
  }
  out[n] = '\t';
  return out + n + 1;
}

/* Writes the last `count` digits of n before `end`, and returns the rest of n. */
static inline uint64_t gyst_write_digits_(char *end, uint64_t n, int count) {
  static const char PAIRS[] = "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
                              "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
                              "8081828384858687888990919293949596979899";
  for (; count >= 2; count -= 2, n /= 100) memcpy(end -= 2, PAIRS + n % 100 * 2, 2);
  if (!count) return n;
  end[-1] = (char)('0' + n % 10);
  return n / 10;
}

/* NaN and Inf are written as such, so that GYST can name the column. "%.0f" has no decimal mark for a locale to change.
 */
GYST_RARE_ char *gyst_write_unusual_(char *out, double x, int decimals) {
  double whole = floor(fabs(x)), fraction = floor((fabs(x) - whole) * GYST_POWERS_[decimals] + 0.5);
  if (!isfinite(x)) return gyst_write_text_(out, isnan(x) ? "NaN" : "Inf");
  out += snprintf(out, GYST_CELL_BYTES_, "%.0f", copysign(whole + (fraction >= GYST_POWERS_[decimals]), x));
  if (decimals) {
    *out++ = '.';
    gyst_write_digits_(out += decimals, (uint64_t)fraction, decimals);
  }
  *out = '\t';
  return out + 1;
}

static inline char *gyst_write_plain_(char *out, double x, int decimals) {
  double scaled = fabs(x) * GYST_POWERS_[decimals] + 0.5;
  int whole_digits = 1;
  if (!(scaled < 1e15)) return gyst_write_unusual_(out, x, decimals);
  if (x < 0 && scaled >= 1) *out++ = '-';
  while (scaled >= GYST_POWERS_[decimals + whole_digits]) whole_digits++;
  uint64_t n = (uint64_t)(int64_t)scaled;
  char *point = out + whole_digits, *end = point + decimals + (decimals > 0);
  *point = '.';
  gyst_write_digits_(point, gyst_write_digits_(end, n, decimals), whole_digits);
  *end = '\t';
  return end + 1;
}

/* Rounds half away from zero, to 0 to 15 decimals. */
static inline char *gyst_write_number_(char *out, double x, int decimals) {
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  if (bits << 1 != GYST_BLANK_BITS_ << 1)
    return gyst_write_plain_(out, x, decimals < 0 ? 0 : decimals > 15 ? 15 : decimals);
  *out = '\t';
  return out + 1;
}

#endif
