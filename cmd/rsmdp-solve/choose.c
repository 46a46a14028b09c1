/*
 * Which method: auto's choice, and whether a method can afford the grid. Both go by counts and
 * never by the clock, so that the result is the same on every machine.
 *
 * tvi-dp is some fifty times as fast for each pair, and its pairs can be counted beforehand. A
 * search wins only if it reaches few of them, so it is tried where that looks likely, and given up
 * when it has taken half the time that tvi-dp would.
 */
#include "rsmdp.h"
#include "store.h"

/* Work is counted in updates of one arc at one budget by tvi-dp, of about a nanosecond each. */
static const double search_work = 50;                     /* of the same by another method */
static const double byte_work = 0.25;                     /* of clearing a byte for tvi-dp */
static const double slight_work = 2e5;                    /* not worth a choice */
static const double quick_work = 2e8;                     /* of a search that is only a try */
static const double exact_work = 1e10, exact_bytes = 1e9; /* before the costs are rounded */
static const double grid_work = 2e9, grid_bytes = 3e8;    /* of each pass after that */

static bool asks_for(const struct problem *problem, const char *name)
{
    return problem->job->algorithm && strcmp(problem->job->algorithm, name) == 0;
}

static double dp_bytes(const struct problem *problem, const struct run *run)
{
    enum { FRACTION_WORDS = 12 };

    return problem->question->exact ? FRACTION_WORDS * layers_bytes(&run->effort)
                                    : rings_bytes(&run->effort);
}

/* A block has its own cost, however few its arcs. */
static double dp_work(const struct run *run)
{
    enum { FEWEST_ARCS = 8 };

    return run->effort.work * fmax(1, FEWEST_ARCS / fmax(1, run->effort.arcs));
}

double run_excess(const struct problem *problem, const struct run *run, bool is_grid)
{
    bool is_dp = !problem->job->algorithm || asks_for(problem, "tvi-dp");
    double work = dp_work(run) * (is_dp ? 1 : search_work);
    double bytes = dp_bytes(problem, run);

    if (!is_dp || run->record->wants_table)
        bytes += 64 * run->effort.pairs;
    if (is_grid)
        return fmax(work / grid_work, bytes / grid_bytes);
    return fmax(work / exact_work, bytes / exact_bytes);
}

/* Whether the trips that fit the budget look too few to fill the corridor. */
static bool looks_sparse(const struct effort *effort)
{
    double steps = effort->pairs / effort->states / effort->mean_cost;

    return steps * log(fmax(1, effort->arcs / effort->states)) < log(effort->pairs) + 1;
}

/* A search serves one budget. For all of them, or all states, step functions are the sparse way. */
static const char *sparse_method(const struct problem *problem, const struct run *run)
{
    const struct question *question = problem->question;

    return record_wants_all(run->record) || question->all_states || question->table ? "fvi"
                                                                                    : "tvi-dfs";
}

/* What a method allocates is released, but for the lists of results, which are older. */
static bool try_method(struct problem *problem, struct run *run, const char *name, double work)
{
    struct job *job = problem->job;
    const char *asked = job->algorithm;

    RESERVE(run->choices, 1);
    run->allowance = work / search_work < 0x1p63 ? (uint64_t)(work / search_work) : UINT64_MAX;
    run->abandoned = false;
    problem->run = run;

    uint64_t mark = mem_mark();

    job->algorithm = name;
    job_run_method(job, problem);
    job->algorithm = asked;
    if (!problem->question->exact)
        mem_release(mark);
    if (run->abandoned) {
        record_clear(run->record);
        run->choices.count = 0;
    } else {
        problem->components += run->components;
        problem->updates += run->updates;
    }
    run->components = run->updates = 0;
    return !run->abandoned;
}

bool run_method(struct problem *problem, struct run *run, bool must_be_quick)
{
    const char *asked = problem->job->algorithm, *sparse = sparse_method(problem, run);

    if (must_be_quick) {
        if (problem->is_dense || asks_for(problem, "tvi-dp") ||
            asks_for(problem, "tvi-bidirectional"))
            return false;
        double work = quick_work + 2 * search_work * run->effort.arcs;

        problem->is_dense =
            !try_method(problem, run, asked ? asked : sparse, work) &&
            (asked || strcmp(sparse, "fvi") == 0 || !try_method(problem, run, "fvi", work));
        return !problem->is_dense;
    }
    if (asked)
        return try_method(problem, run, asked, INFINITY);

    /* In fractions the arithmetic is all that counts, so the fewest pairs win. */
    if (problem->question->exact && !problem->question->table) {
        bool is_fine = run->effort.mean_cost > search_work || run->effort.last >= LAST_BUDGET;

        return try_method(problem, run, is_fine || strcmp(sparse, "fvi") != 0 ? sparse : "tvi-dp",
                          INFINITY);
    }
    double bytes = dp_bytes(problem, run), work = dp_work(run) + byte_work * bytes;

    if (run->effort.last >= LAST_BUDGET && run->effort.widest > exact_bytes)
        return try_method(problem, run, "fvi", INFINITY);
    if (work > slight_work && !problem->question->table && looks_sparse(&run->effort) &&
        try_method(problem, run, sparse, fmin(work / 2, exact_work / 10)))
        return true;
    return try_method(problem, run, "tvi-dp", INFINITY);
}
