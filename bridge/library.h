/* Looking into a DLL, and calling it. */

/* One call suits every convention, which matters because a plain name does not say which a function has:
 *
 *                     1st    2nd            3rd            4th
 *   C                 data   work (if any)
 *   Visual Fortran    data   data's length  work           work's length
 *   other Fortrans    data   work           data's length  work's length
 *
 * The work string lies at the address that equals the data's length, so one number serves as both. The stack pointer
 * is restored afterwards, whether the function removed its arguments (stdcall) or left them (cdecl). */
int call_entry(FARPROC entry, char *data, char *work, uint32_t work_length);
__asm__(".text\n"
        "_call_entry:\n"
        "  push %ebp\n"
        "  mov %esp, %ebp\n"
        "  and $-16, %esp\n"
        "  pushl 20(%ebp)\n"
        "  pushl 16(%ebp)\n"
        "  pushl 16(%ebp)\n"
        "  pushl 12(%ebp)\n"
        "  call *8(%ebp)\n"
        "  leave\n"
        "  ret\n");

static void *at_offset(HMODULE library, DWORD offset) { return (char *)library + offset; }

static void *directory(HMODULE library, int which) {
  IMAGE_NT_HEADERS *headers = at_offset(library, ((IMAGE_DOS_HEADER *)library)->e_lfanew);
  DWORD offset = headers->OptionalHeader.DataDirectory[which].VirtualAddress;
  return offset ? at_offset(library, offset) : NULL;
}

/* One name a line. */
static const char *exported_names(HMODULE library) {
  IMAGE_EXPORT_DIRECTORY *exports = directory(library, IMAGE_DIRECTORY_ENTRY_EXPORT);
  if (!exports) return "";
  DWORD *names = at_offset(library, exports->AddressOfNames);
  size_t length = 0;
  for (DWORD i = 0; i < exports->NumberOfNames; i++) length += strlen(at_offset(library, names[i])) + 1;
  char *text = calloc(length + 1, 1), *end = text;
  for (DWORD i = 0; i < exports->NumberOfNames; i++) end += sprintf(end, "%s\n", (char *)at_offset(library, names[i]));
  return text;
}

/* The first DLL that this one needs and that does not load; else "". Windows itself does not say which. */
static const char *missing_dependency(const wchar_t *path) {
  HMODULE library = LoadLibraryExW(path, NULL, DONT_RESOLVE_DLL_REFERENCES);
  IMAGE_IMPORT_DESCRIPTOR *needed = library ? directory(library, IMAGE_DIRECTORY_ENTRY_IMPORT) : NULL;
  for (; needed && needed->Name; needed++) {
    if (!LoadLibraryA(at_offset(library, needed->Name))) return at_offset(library, needed->Name);
  }
  return "";
}

/* A DLL may print through another C run time than ours. */
static void flush_run_times(void) {
  static const char *const names[] = {"msvcrt.dll", "ucrtbase.dll"};
  for (size_t i = 0; i < ARRAYSIZE(names); i++) {
    HMODULE run_time = GetModuleHandleA(names[i]);
    if (run_time) ((int (*)(FILE *))(void (*)(void))GetProcAddress(run_time, "fflush"))(NULL);
  }
}
