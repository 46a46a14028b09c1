#define ARITH_EXACT
#include "../unfold.c"
