/* efh-solve: its options and its methods. */
#include "efh.h"

static struct question question = {.first_step = 1};

static struct option_row options[] = {
    {"horizon", 'T', "T", "the expected time of stopping; whole for --stopping fixed",
     .number = &question.horizon, .max = 1.7e38},
    {"stopping", 0, "worst|best|fixed",
     "stop by the worst distribution with that mean (the default), by the best, or exactly then",
     .choice = &question.stopping},
    {"distribution", 0, "TIME:PROB,...", "stop by this distribution, as in 3:1/2,7:1/2",
     .text = &question.distribution, .check = stops_check},
    {"first-step", 0, "0|1",
     "the time of the first edge: stopping at t collects t edges (1, the default) or t + 1 (0)",
     .choice = &question.first_step},
    {"minimize", .help = "take the weights as costs", .flag = &question.minimize},
    {"dead-ends", 0, "avoid|stay",
     "a walk that cannot go on is no plan (the default), or waits at weight 0",
     .choice = &question.dead_ends},
    {"stationary", .help = "leave each node by the same edge every time",
     .flag = &question.stationary},
    {"threshold", 0, "X", "also say whether the value is X or better",
     .number = &question.threshold},
    {"curve", .help = "give the worst-case value for every horizon", .flag = &question.curve},
    {0},
};

static const struct method methods[] = {
    {"sweep", "the worst case, by a sweep over slopes", sweep_applies, sweep_run},
    {"best-paths", "the worst case, by the paper's Algorithms 1 and 2; for small graphs",
     best_paths_applies, best_paths_run, job_only_by_name},
    {"branch-and-bound", "the best stationary plan, for a given distribution or the best case",
     branch_applies, branch_run, branch_suits},
    {"dp", "a given distribution or the best case, step by step", dp_applies, dp_run, dp_suits},
    {"power", "the same by squaring a matrix, for long horizons on small graphs", power_applies,
     power_run},
    {0},
};

static void answer(void *context)
{
    struct problem *problem = context;

    if (!problem->job->policy) {
        job_run_method(problem->job, problem);
        return;
    }

    struct plan plan = read_plan(problem);
    if (question.curve)
        trace_curve(problem, &plan);
    if (ratio_given(problem->horizon))
        offer_plan(problem, plan);
}

static struct problem *solve(struct job *job)
{
    struct problem *problem = problem_new(job);

    job_try(job, answer, problem);
    if (job->limit.status && (job->policy || !ratio_given(problem->horizon)))
        fail_again(&job->limit);
    if (job->limit.status)
        offer_greedy_plan(problem);
    report_result(problem);
    return problem;
}

int main(int argc, char **argv)
{
    static const struct tool tool = {
        .name = "efh-solve",
        .purpose = "Find the walk that collects the most weight, when the time at which it stops "
                   "is uncertain.",
        .needs = NEEDS_START | NEEDS_EDGES,
        .methods = methods,
        .options = options,
        .question = &question,
        .question_size = sizeof question,
        .check = question_check,
        .solve = solve,
        .report = report,
        .draw = draw,
    };

    return job_main(&tool, argc, argv);
}
