#define ARITH_EXACT
#include "../paths_free.c"
