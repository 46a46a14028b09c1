#include "answer/answer.h"

#include "answer/figures.h"
#include "answer/first_move.h"
#include "policy/decision_dag.h"
#include "policy/ranking.h"
#include "policy/simulate.h"

bool answer_trivially(const struct problem *problem, enum status status, struct solution *solution)
{
    bool arrived = query_is_goal(&problem->query, problem->query.start);
    bool hopeless = problem->conditioned
                        ? !has_route(problem, SOME_WEATHER)
                        : problem->give_up == TICKS_INF && !has_route(problem, ALL_WEATHERS);

    if (!arrived && !hopeless)
        return false;
    solution->result.status = status;
    solution->result.value = value_of_ticks(arrived ? 0 : TICKS_INF, 1);
    solution->policy = belief_policy_new(problem, give_up_at_once);
    solution->is_trivial = true;
    return true;
}

static void run_simulation(void *simulation)
{
    simulate(simulation);
}

/* After a limit, the trips that were finished still give an estimate. */
static enum outcome make_trips(struct belief_policy *policy, struct limits *limits,
                               struct solution *solution)
{
    const struct problem *problem = policy->problem;
    struct simulation s = {policy, problem->query.seed, runs_wanted(problem),
                           problem->question->runs ? UNLIMITED : problem->allowed.estimate};
    enum outcome outcome = limits_run(limits, run_simulation, &s);

    if (outcome == FINISHED || s.finished >= 2) {
        solution->trips = s.trips;
        solution->trip_count = s.finished;
        solution->trip_work = s.finished * s.work_per_trip;
        solution->crossings = s.crossings;
    }
    return outcome;
}

enum outcome answer_by_trips(const struct problem *problem, struct limits *limits,
                             struct solution *solution)
{
    struct result *result = &solution->result;

    if (problem->observed) { /* the next move comes first, in case a limit ends the trips */
        limit_foresee(solution->policy->decision_work / WORK_PER_SECOND,
                      "fewer --samples would be quicker");
        first_move_find(problem, solution);
    }
    solution->lacks_table = true;

    enum outcome outcome = make_trips(solution->policy, limits, solution);
    if (solution->trip_count == 0)
        return outcome;

    /* One trip that never arrives proves the mean infinite. */
    struct figure mean = mean_of_trips(solution->trips, solution->trip_count, ALL_COSTS);
    result->status = isinf(mean.value) ? STATUS_EVALUATED : STATUS_ESTIMATE;
    result->value = value_of_double(mean.value);
    result->samples = solution->trip_count;
    if (!isnan(mean.standard_error))
        result->standard_error = value_of_double(mean.standard_error);
    return outcome;
}

enum outcome answer_evaluate(const struct problem *problem, struct limits *limits,
                             struct solution *solution)
{
    struct evaluation evaluation = {NULL};

    if (!problem->question->trips)
        evaluation = IN_NUMBERS(problem, evaluate)(solution->policy, problem->allowed.evaluation);
    if (!evaluation.dag)
        return answer_by_trips(problem, limits, solution);
    solution->decisions = evaluation.dag;
    solution->result.status = STATUS_EVALUATED;
    solution->result.value = evaluation.value;
    return FINISHED;
}

struct completion {
    const struct problem *problem;
    struct limits *limits;
    struct solution *solution;
};

static void tabulate(const struct problem *problem, const struct limits *limits,
                     struct solution *solution)
{
    struct result *result = &solution->result;
    bool bounded = result->status == STATUS_BOUNDED;
    uint64_t allowed = limits->reached.status ? problem->allowed.extra : problem->allowed.table;
    struct evaluation evaluation =
        ARITH_PICK(bounded && problem->question->exact, evaluate)(solution->policy, allowed);

    /* The policy of a stopped search can cost less than its upper bound. */
    solution->decisions = evaluation.dag;
    if (bounded && evaluation.dag) {
        result->value = result->upper = evaluation.value;
        result_close_bounds(result, STATUS_OPTIMAL);
    }
}

static struct route route_of_ranking(const struct problem *problem,
                                     const struct ranked_pair *ranking)
{
    uint32_t *action = mem_alloc(problem->model->nodes, sizeof *action);

    for (uint32_t node = 0; node < problem->model->nodes; node++)
        action[node] = ranking_only_action(problem->model, ranking, node);

    struct route route = route_of_table(problem->model, &problem->query, action);
    mem_free(action);
    return route;
}

static void complete(void *context)
{
    const struct completion *c = context;
    const struct problem *problem = c->problem;
    struct solution *solution = c->solution;
    bool has_weather = !(solution->is_trivial && problem->conditioned);

    if (!c->limits->reached.status || !solution->samples)
        first_move_find(problem, solution);
    if (solution->policy && !solution->decisions && !solution->lacks_table &&
        (problem->query.wants_policy || figures_need_policy(problem, solution)))
        tabulate(problem, c->limits, solution);
    if (problem->query.wants_policy && !solution->result.route.node) {
        if (solution->decisions)
            solution->result.route = decision_dag_route(solution->decisions);
        else if (solution->ranking)
            solution->result.route = route_of_ranking(problem, solution->ranking);
    }
    if (problem->question->trips && !solution->trips && has_weather && !c->limits->reached.status)
        make_trips(solution->policy ? solution->policy : ranking_policy(problem, solution->ranking),
                   c->limits, solution);
    figures_find(problem, c->limits, solution);
}

enum outcome answer_complete(const struct problem *problem, struct limits *limits,
                             struct solution *solution)
{
    if (problem->query.wants_details)
        limits_run(limits, complete, &(struct completion){problem, limits, solution});
    return limits->reached.status ? STOPPED : FINISHED;
}
