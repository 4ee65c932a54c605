/* debugger PID EVENT: ends a crashed process with its exception's code, as Windows does.
   Wine cannot do that itself for a crash on the stack that koffi makes, and its own debugger is slow and noisy. */
#include <stdlib.h>
#include <windows.h>

int main(int count, char **arguments) {
  if (count != 3 || !DebugActiveProcess(atol(arguments[1]))) return 1;
  SetEvent((HANDLE)(INT_PTR)atol(arguments[2]));
  for (DEBUG_EVENT event; WaitForDebugEvent(&event, INFINITE);) {
    if (event.dwDebugEventCode == EXIT_PROCESS_DEBUG_EVENT) break;
    DWORD code = event.u.Exception.ExceptionRecord.ExceptionCode;
    if (event.dwDebugEventCode == EXCEPTION_DEBUG_EVENT && code != EXCEPTION_BREAKPOINT) {
      return !TerminateProcess(OpenProcess(PROCESS_TERMINATE, FALSE, event.dwProcessId), code);
    }
    ContinueDebugEvent(event.dwProcessId, event.dwThreadId, DBG_CONTINUE);
  }
  return 0;
}
