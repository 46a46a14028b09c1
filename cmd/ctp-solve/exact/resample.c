#define ARITH_EXACT
#include "../resample.c"
