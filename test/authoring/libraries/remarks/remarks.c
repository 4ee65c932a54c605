/* The exports are in this file, and the remarks are made in another. */
#include "remarks.h"

GYST_REMARKS

GYST_ENTRY(tree_grow) { return call->work ? 0 : 1; }
