/* Entry points under the names that different compilers give them. Each returns its own name. */
#include <string.h>

#ifdef _WIN32
#define ENTRY __declspec(dllexport) int
#else
#define ENTRY int
#endif

#define NAMED(name) \
  ENTRY name(char *data) { return strcpy(data, #name), 0; }

NAMED(stand_ini)
NAMED(STAND_GROW)
NAMED(stand_to_dist_)
NAMED(_STAND_TO_TREE)
NAMED(dist_grow__)
