#include "answer/figures.h"

#include "answer/cost_distribution.h"
#include "belief/reliability.h"
#include "policy/simulate.h"
#include "problem/map_builder.h"

uint64_t runs_wanted(const struct problem *problem)
{
    if (problem->question->runs)
        return problem->question->runs;
    return problem->observed ? 100 : 1000;
}

/* Where one may not give up, a finite mean shows that every trip arrives. */
static bool has_finite_mean(const struct problem *problem, const struct result *result)
{
    return problem->give_up == TICKS_INF && result->status != STATUS_ESTIMATE &&
           isfinite(result->value.real);
}

bool figures_need_policy(const struct problem *problem, const struct solution *solution)
{
    return problem->question->cost_distribution || solution->result.status == STATUS_BOUNDED ||
           !has_finite_mean(problem, &solution->result);
}

struct request {
    const struct problem *problem;
    struct solution *solution;
    bool may_simulate;
};

static struct simulation simulate_for_figures(struct belief_policy *policy)
{
    const struct problem *problem = policy->problem;
    struct simulation s = {policy, problem->query.seed, runs_wanted(problem),
                           problem->question->runs ? UNLIMITED : problem->allowed.trial};

    simulate(&s);
    return s;
}

static struct figure share_with_route(const struct map *map, const struct trip *trips,
                                      uint64_t count)
{
    uint64_t good = 0, drawn = 0;

    for (uint64_t i = 0; i < count; i++) {
        good += trips[i].has_route;
        drawn += trips[i].draws;
    }

    struct figure share = share_of(good, drawn);
    return (struct figure){share.value * map->needed_open, share.standard_error * map->needed_open};
}

/* Trips give an estimate for nothing, so the exact chance must then add little to their work. */
static uint64_t work_for_reachable(const struct problem *problem, const struct solution *solution)
{
    uint64_t most = problem->allowed.extra, share = most / 1000 + solution->trip_work / 50;

    return solution->trip_count > 0 && share < most ? share : most;
}

static void find_reachable(void *context)
{
    const struct request *r = context;
    struct solution *solution = r->solution;
    struct problem plain = *r->problem;

    if ((has_finite_mean(&plain, &solution->result) && !plain.conditioned) ||
        has_route(&plain, ALL_WEATHERS)) {
        solution->reachable = (struct figure){1};
        return;
    }
    problem_add_map(&plain);
    solution->reachable = (struct figure){
        without_noise(reliability_of_map_double(plain.map, work_for_reachable(&plain, solution)))};
    if (!isnan(solution->reachable.value))
        return;
    if (solution->trip_count > 0) {
        solution->reachable = share_with_route(plain.map, solution->trips, solution->trip_count);
    } else if (r->may_simulate) {
        plain.conditioned = false;

        struct simulation s = simulate_for_figures(belief_policy_new(&plain, give_up_at_once));
        solution->reachable = share_with_route(plain.map, s.trips, s.finished);
        solution->has_sampled = true;
    }
}

/* The policies made here give up only where no route is left, and one-way edges alone can trap. */
static bool always_arrives(const struct problem *problem, const struct solution *solution)
{
    return problem->give_up == TICKS_INF && !problem->query.policy && !solution->is_trivial &&
           isfinite(solution->result.value.real) &&
           !(problem->conditioned && problem->map->one_way);
}

static void learn_from_trips(const struct problem *problem, struct solution *solution,
                             const struct trip *trips, uint64_t count)
{
    uint64_t arrived = 0;

    for (uint64_t i = 0; i < count; i++)
        arrived += trips[i].arrived;
    if (isnan(solution->arrival.value)) {
        solution->arrival =
            always_arrives(problem, solution) ? (struct figure){1} : share_of(arrived, count);
        solution->cost_given_arrival = mean_of_trips(trips, count, COSTS_ON_ARRIVAL);
        solution->cost_is_sampled = true;
    }
    if (problem->question->cost_distribution) {
        solution->costs = costs_of_trips(trips, count);
        solution->cost_samples = count;
    }
}

static void learn_from_chain(const struct problem *problem, struct solution *solution)
{
    struct trip_chain chain = trip_chain_new(problem, solution);

    if (problem->question->cost_distribution) {
        solution->costs = costs_of_chain(&chain, problem->allowed.table);
        if (solution->costs.count == 0) {
            solution->cost_samples = runs_wanted(problem);
            solution->costs =
                costs_of_walks(&chain, problem->query.seed, solution->cost_samples,
                               problem->allowed.table + 1000 * solution->cost_samples);
        }
    }
    if (isnan(solution->arrival.value))
        trip_chain_arrival(&chain, solution);
}

static void find_arrival(void *context)
{
    const struct request *r = context;
    const struct problem *problem = r->problem;
    struct solution *solution = r->solution;
    const struct result *result = &solution->result;

    /* A bound is the policy's own value only once the policy has been evaluated. */
    if (has_finite_mean(problem, result)) {
        solution->arrival = (struct figure){1};
        if (result->status != STATUS_BOUNDED || solution->decisions)
            solution->cost_given_arrival = (struct figure){result->value.real};
        if (!problem->question->cost_distribution)
            return;
    }
    if (solution->decisions || (solution->ranking && !solution->policy)) {
        learn_from_chain(problem, solution);
    } else if (solution->trip_count > 0) {
        learn_from_trips(problem, solution, solution->trips, solution->trip_count);
    } else if (solution->policy && r->may_simulate) {
        struct simulation s = simulate_for_figures(solution->policy);

        learn_from_trips(problem, solution, s.trips, s.finished);
        solution->has_sampled = true;
    }
}

/* A limit can leave an infinite value with no policy but to give up, which tells nothing. */
static bool lacks_policy(const struct problem *problem, const struct solution *solution)
{
    const struct result *result = &solution->result;

    return isinf(result->value.real) && !problem->query.policy &&
           (solution->is_trivial || result->status == STATUS_BOUNDED) &&
           has_route(problem, SOME_WEATHER);
}

void figures_find(const struct problem *problem, const struct limits *limits,
                  struct solution *solution)
{
    struct request r = {problem, solution, !limits->reached.status};

    if (!solution->arrival_policy && !lacks_policy(problem, solution))
        try_optional(find_arrival, &r);
    if (isnan(solution->reachable.value) && !problem->question->resample)
        try_optional(find_reachable, &r);
    if (isnan(solution->arrival.value) && !has_route(problem, SOME_WEATHER))
        solution->arrival = (struct figure){0};
}
