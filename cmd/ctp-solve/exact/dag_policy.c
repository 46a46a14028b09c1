#define ARITH_EXACT
#include "../dag_policy.c"
