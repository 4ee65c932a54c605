/* gyst-bridge.exe LIBRARY.DLL
 *
 * A 32-bit program that calls a 32-bit GYST library for a 64-bit one. Requests come on standard input. Replies go to
 * standard output, among what the model prints, each after a mark. src/engine/bridge/wire.ts is the other end. */
#define WIN32_LEAN_AND_MEAN
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "library.h"
#include "buffers.h"

enum reply { STARTED, OPENED, NOT_OPENED, RETURNED, DATA_OVERRUN, WORK_OVERRUN, CRASHED };

static const char MARK[8] = "\0\377GYST\376";
enum { USUAL_DATA_BYTES = 16 << 20 };
enum { MODEL_STACK_BYTES = 16 << 20 }; /* Old Fortran keeps large arrays there. */

static struct {
  char symbol[32];
  uint32_t data_size;
  uint32_t input_length;
  char work[WORK_BYTES];
} request; /* The input follows it. */

static HANDLE requests, replies, request_ready;
static struct buffers buffers;
static volatile LONG model_running = TRUE;

static void stop(UINT status) { TerminateProcess(GetCurrentProcess(), status); }

/* When the input closes, our parent has gone: a model at work is killed, and an idle one may close its files. */
static void read_fully(void *to, DWORD length) {
  for (DWORD at = 0, got; at < length; at += got) {
    if (ReadFile(requests, (char *)to + at, length - at, &got, NULL) && got > 0) continue;
    if (model_running) stop(1);
    ExitProcess(0);
  }
}

static void write_fully(const void *from, DWORD length) {
  for (DWORD at = 0, put; at < length; at += put) {
    if (!WriteFile(replies, (const char *)from + at, length - at, &put, NULL)) stop(1);
  }
}

/* `length` bytes must follow. */
static void begin_reply(enum reply kind, uint32_t value, uint32_t length) {
  uint32_t header[] = {0, 0, kind, value, length};
  memcpy(header, MARK, sizeof MARK);
  write_fully(header, sizeof header);
}

static void reply_with_text(enum reply kind, uint32_t value, const char *text) {
  begin_reply(kind, value, strlen(text));
  write_fully(text, strlen(text));
}

/* Said in a reply, because Wine keeps only the last byte of an exit status. */
static void die_of(DWORD status) {
  begin_reply(CRASHED, status, 0);
  stop(status);
}

static LONG WINAPI report_crash(EXCEPTION_POINTERS *crash) {
  flush_run_times();
  die_of(crash->ExceptionRecord->ExceptionCode);
  return EXCEPTION_EXECUTE_HANDLER;
}

static void answer_call(HMODULE library) {
  int code = call_entry(GetProcAddress(library, request.symbol), buffers.data, buffers.work, WORK_BYTES);
  flush_run_times();
  uint32_t length = output_length(&buffers);
  model_running = FALSE;
  if (data_overran(&buffers) || length > request.data_size) {
    begin_reply(DATA_OVERRUN, 0, 0);
  } else if (work_overran(&buffers)) {
    begin_reply(WORK_OVERRUN, 0, 0);
  } else {
    begin_reply(RETURNED, code, WORK_BYTES + length);
    write_fully(buffers.work, WORK_BYTES);
    write_fully(buffers.data, length);
  }
}

static DWORD WINAPI run_model(void *path) {
  HMODULE library = LoadLibraryW(path);
  DWORD error = GetLastError();
  model_running = FALSE;
  if (library) reply_with_text(OPENED, 0, exported_names(library));
  else reply_with_text(NOT_OPENED, error, missing_dependency(path));
  while (WaitForSingleObject(request_ready, INFINITE) == WAIT_OBJECT_0) answer_call(library);
  return 0;
}

/* On a thread of its own, so that a closed input is noticed even if the model never returns. */
static DWORD WINAPI read_requests(void *begun) {
  SetEvent(begun);
  for (;;) {
    read_fully(&request, sizeof request);
    if (!empty_buffers(&buffers, request.data_size)) break;
    memcpy(buffers.work, request.work, WORK_BYTES);
    read_fully(buffers.data, request.input_length);
    model_running = TRUE;
    SetEvent(request_ready);
  }
  die_of(STATUS_NO_MEMORY);
  return 1;
}

static HANDLE own_copy(DWORD standard_handle) {
  HANDLE self = GetCurrentProcess(), copy = NULL;
  DuplicateHandle(self, GetStdHandle(standard_handle), self, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS);
  return copy;
}

int wmain(int count, wchar_t **arguments) {
  if (count != 2) {
    fputs("This program is part of gyst-kernel, which starts it to run a 32-bit model.\n", stderr);
    return 2;
  }
  requests = own_copy(STD_INPUT_HANDLE);
  replies = own_copy(STD_OUTPUT_HANDLE);
  /* A model that reads the keyboard must find nothing there, and not our requests. */
  if (!freopen("NUL", "r", stdin)) return 1;
  SetStdHandle(STD_INPUT_HANDLE, CreateFileA("NUL", GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL));
  setvbuf(stderr, NULL, _IONBF, 0);
  /* Nobody is there to close a dialog. */
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
  SetUnhandledExceptionFilter(report_crash);
  begin_reply(STARTED, 0, 0);

  /* Before stacks and DLLs take the address that the work string wants. */
  empty_buffers(&buffers, USUAL_DATA_BYTES);
  request_ready = CreateEventA(NULL, FALSE, FALSE, NULL);
  /* One thread at a time: under qemu, two that start together can crash Wine. */
  HANDLE begun = CreateEventA(NULL, FALSE, FALSE, NULL);
  CreateThread(NULL, 0, read_requests, begun, 0, NULL);
  WaitForSingleObject(begun, INFINITE);
  HANDLE model = CreateThread(NULL, MODEL_STACK_BYTES, run_model, arguments[1], STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  /* When too little stack is left to report an overflow, Wine ends that thread alone. */
  WaitForSingleObject(model, INFINITE);
  die_of(STATUS_STACK_OVERFLOW);
  return 1;
}
