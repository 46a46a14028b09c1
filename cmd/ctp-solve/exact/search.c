#define ARITH_EXACT
#include "../search.c"
