#define ARITH_EXACT
#include "../dag.c"
