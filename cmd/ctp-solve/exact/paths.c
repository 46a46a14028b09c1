#define ARITH_EXACT
#include "../paths.c"
