#define ARITH_EXACT
#include "../forget.c"
