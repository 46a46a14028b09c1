/* --exact: the methods again, in GMP's fractions (arith.h). */
#define ARITH_EXACT
#include "dp/store_layers.c"
#include "expected.c"
#include "fvi.c"
#include "knot.c"
#include "record.c"
#include "tvi_bidirectional.c"
#include "tvi_dfs.c"
#include "tvi_dp.c"
#include "unfold.c"
#include "update.c"
#include "vi.c"
