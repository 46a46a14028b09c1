#define ARITH_EXACT
#include "../moves.c"
