#define ARITH_EXACT
#include "../paths_commit.c"
