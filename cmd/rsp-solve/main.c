/* rsp-solve: its options, its methods, and when each applies. */
#include <math.h>

#include "rsp.h"

static struct question question;

static struct option_row options[] = {
    {"objective", 0, "proper|minimax",
     "minimise over the policies that are sure to reach a goal (the default), or over all",
     .choice = &question.objective},
    {"perturb", 0, "DELTA", "add DELTA to the cost of every step", .number = &question.perturb,
     .max = 1e30},
    {"initial", 0, "X", "start vi, async-vi or async-pi from the value X at every node",
     .number = &question.initial, .min = -1e30, .max = INFINITY},
    {"trace", 0, NULL, "print the values at each iteration", .flag = &question.trace},
    {0},
};

static const char *dijkstra_applies(const struct problem *problem)
{
    if (problem->model->min_cost < 0)
        return "a cost is negative; async-vi takes negative costs";
    if (question.trace && question.objective == OBJECTIVE_MINIMAX)
        return "for the minimax objective it settles a node more than once, which --trace cannot "
               "show; async-vi can";
    return NULL;
}

static const char *needs_proper(const struct problem *problem)
{
    if (problem->question->objective == OBJECTIVE_PROPER)
        return NULL;
    return "it keeps to proper policies; pi and async-vi take --objective minimax";
}

static const char *search_applies(const struct problem *problem)
{
    if (problem->model->start == NONE)
        fail(FAIL_USAGE, "search finds the best policy from one node; name it with --start");
    return needs_proper(problem);
}

static bool from_infinity(const struct problem *problem)
{
    return !ratio_given(problem->question->initial);
}

static void run_dijkstra(struct problem *problem)
{
    optimize(problem, dijkstra);
}

static void run_async_vi(struct problem *problem)
{
    optimize(problem, async_value_iteration);
}

static void run_vi(struct problem *problem)
{
    optimize(problem, value_iteration);
}

static void run_pi(struct problem *problem)
{
    optimize(problem, policy_iteration);
}

static void run_async_pi(struct problem *problem)
{
    optimize(problem, async_policy_iteration);
}

static const struct method methods[] = {
    {"dijkstra", "settle the nodes in order of value; no cost may be negative", dijkstra_applies,
     run_dijkstra, from_infinity},
    {"async-vi", "value iteration, one node at a time", NULL, run_async_vi, from_infinity},
    {"vi", "value iteration, all nodes at once", NULL, run_vi},
    {"pi", "policy iteration, from --policy if it is given", NULL, run_pi, job_only_by_name},
    {"async-pi", "policy iteration with a threshold, one node at a time in random order", NULL,
     run_async_pi, job_only_by_name},
    {"rollout", "improve --policy, or a first proper policy, by one step", needs_proper, rollout,
     job_only_by_name},
    {"search", "branch and bound from the start; exact in spite of negative cycles", search_applies,
     search, job_only_by_name},
    {0},
};

static void check(const struct job *job)
{
    bool improves = job_asks_for(job, "pi") || job_asks_for(job, "rollout");
    bool evaluates = job->policy && !improves;

    if (evaluates && job->algorithm)
        fail(FAIL_USAGE,
             "%s has no use for --policy; pi and rollout start from it, and without --algorithm it "
             "is evaluated",
             job->algorithm);
    if (ratio_given(question.initial) &&
        (evaluates || improves || job_asks_for(job, "dijkstra") || job_asks_for(job, "search")))
        fail(FAIL_USAGE, "--initial is for vi, async-vi and async-pi, without --policy");
    if (question.trace && (evaluates || job_asks_for(job, "search")))
        fail(FAIL_USAGE, "--trace shows iterations, and %s has none",
             evaluates ? "evaluating a policy" : "search");
    if (question.trace && job->format != FORMAT_TEXT && job->format != FORMAT_JSON)
        fail(FAIL_USAGE, "--trace needs --format text or json");
}

int main(int argc, char **argv)
{
    static const struct tool tool = {
        .name = "rsp-solve",
        .purpose = "Find the least cost of reaching a goal that can be guaranteed, when an "
                   "opponent picks the outcome of each action.",
        .needs = NEEDS_GOAL,
        .methods = methods,
        .options = options,
        .question = &question,
        .question_size = sizeof question,
        .check = check,
        .solve = solve,
        .report = report,
        .draw = draw,
    };

    return job_main(&tool, argc, argv);
}
