#include "gyst.h"

#define COLUMNS(TEXT, NUMBER) TEXT(name) NUMBER(size, 1)
GYST_VIEW(Row, COLUMNS)
