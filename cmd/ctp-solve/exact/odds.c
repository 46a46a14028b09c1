#define ARITH_EXACT
#include "../odds.c"
