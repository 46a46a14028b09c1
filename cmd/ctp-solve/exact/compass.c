#define ARITH_EXACT
#include "../compass.c"
