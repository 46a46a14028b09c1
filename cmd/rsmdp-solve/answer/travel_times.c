/* From a problem to the values that times/ must find, and from those to a solution. */
#include "travel_times.h"

#include <stdio.h>
#include <stdlib.h>

#include "graph/bfs.h"
#include "policy/policy.h"
#include "times/costs.h"
#include "times/curve.h"
#include "times/fixed_route.h"
#include "times/grid/lookup.h"
#include "times/setup.h"

struct work {
    const struct problem *problem;
    struct solution *solution;
    const struct network *network;
    struct refinement adaptive;
    struct fixed_route fixed;
    bool has_value; /* only the curve remains */
};

/* The probability of --quantile, or 0. Only 1 itself gives 1. */
static double probability_of(const struct question *question)
{
    struct ratio p = question->quantile;

    return !ratio_given(p) ? 0 : p.num == p.den ? 1 : fmin(ratio_to_double(p), ALMOST_ONE);
}

/* For a quantile, the tolerance must be well below the distance from its chance to 0 and 1. */
static double tolerance_of(const struct question *question)
{
    double p = probability_of(question), tolerance = ratio_to_double(question->tolerance);

    return p > 0 && p < 1 ? fmin(tolerance, fmax(LEAST_TOLERANCE, fmin(p, 1 - p) / 20)) : tolerance;
}

static struct terms terms_of(const struct problem *problem)
{
    const struct question *question = problem->question;

    return (struct terms){
        .given = problem->given.first ? &problem->given : NULL,
        .deadline = times_deadline(question),
        .may_wait = !problem->route,
        .is_certain = probability_of(question) == 1,
        .tolerance = tolerance_of(question),
        .budget_unit = problem->budget_unit,
    };
}

static struct approx approx_of(const struct network *network, const struct problem *problem,
                               uint32_t node)
{
    double p = probability_of(problem->question);

    return p > 0 ? approx_of_quantile(network, node, p)
                 : approx_of_budget(network, node, problem->limit);
}

/* Round a quantile up to a digit or two beyond its error. */
static ticks budget_of(const struct model *model, const struct approx *approx)
{
    if (approx->target == 0 || approx->budget == TICKS_INF)
        return approx->budget;
    return round_up_to_decimal(approx->budget, model->scale, approx->error / 10);
}

static struct value value_of(const struct model *model, const struct approx *approx)
{
    return approx->target > 0 ? value_of_ticks(budget_of(model, approx), model->scale)
                              : value_of_double(approx->chance);
}

/* In the units of the value, with that rounding. */
static double error_of(const struct model *model, const struct approx *approx)
{
    if (approx->target == 0 || approx->error == 0)
        return approx->error;
    return (1.1 * approx->error + 1) / (double)model->scale;
}

static void set_status(const struct problem *problem, bool is_exact, double error,
                       struct result *result)
{
    char text[NUMBER_TEXT];

    result->lower = result->upper = (struct value){0};
    if (is_exact && !problem->model->law) {
        result->status = problem->is_evaluation ? STATUS_EVALUATED : STATUS_OPTIMAL;
        return;
    }
    snprintf(text, sizeof text, "%.1e", 1.05 * error);
    result->status = STATUS_APPROXIMATE;
    result->error = value_of_double(strtod(text, NULL));
}

static void set_value(const struct problem *problem, const struct approx *approx,
                      struct solution *solution)
{
    solution->result.value = value_of(problem->model, approx);
    solution->budget = budget_of(problem->model, approx);
    if (approx->target > 0)
        solution->probability = value_of_double(
            approx->chance == approx->target ? probability_of(problem->question) : approx->chance);
}

static void count_work(const struct refinement *r, struct result *result)
{
    result_count(result, "grids", r->grids);
    result_count(result, "steps", r->grid ? (uint64_t)r->grid->steps : 0);
    result_count(result, "links", r->grid ? r->grid->links.count : 0);
    result_count(result, "taps", r->taps);
}

static void warn_of_tolerance(void)
{
    warning(0, "the error is above the tolerance, and a finer grid would take too long; the chance "
               "may jump near this budget, so try fewer digits (graph-gen convert --round)");
}

static void add_heads(const struct network *network, uint32_t edge, struct bfs *reached)
{
    const struct model *model = network->sub.model;

    FOR_EDGE_OUTCOMES (o, model, edge)
        if (!outcome_is_lost(&network->sub, o))
            bfs_add(reached, model->to[o], NONE);
}

/* The rules of the nodes that a trip can come to, or of all. */
static struct rules policy_rules(const struct work *w)
{
    const struct network *network = w->network;
    uint32_t nodes = w->problem->model->nodes, start = w->problem->query->start;
    bool has_no_budget =
        start != NONE && w->adaptive.approx->budget == TICKS_INF && !w->adaptive.grid;
    struct bfs reached = bfs_new(nodes);
    rule_list rules = {0};

    for (uint32_t v = 0; v < nodes; v++)
        if (v == start || w->problem->question->all_states)
            bfs_add(&reached, v, NONE);
    for (uint32_t v; (v = bfs_next(&reached)) != NONE;) {
        size_t first = rules.count;

        if (has_no_budget && network->way[v].safest != NONE)
            PUSH(rules, (struct rule){0, v, network->way[v].safest});
        else
            lookup_rules(network, w->adaptive.grid, v, &rules);
        for (size_t i = first; i < rules.count; i++)
            if (rules.at[i].action != WAIT)
                add_heads(network, rules.at[i].action, &reached);
    }
    return rules_sort(nodes, &rules);
}

static struct rules rules_of_route(const struct model *model, const struct route *route)
{
    rule_list rules = {0};

    for (uint32_t i = 0; route->node && i < route->steps; i++)
        PUSH(rules, (struct rule){0, route->node[i], route->action[i]});
    return rules_sort(model->nodes, &rules);
}

static bool wants_nodes(const struct problem *problem)
{
    return problem->question->per_node &&
           (problem->query->wants_details || problem->query->start == NONE);
}

static bool wants_rules(const struct problem *problem)
{
    return problem->query->wants_policy || problem->question->runs ||
           problem->question->cost_distribution;
}

static void conclude_policy(struct work *w)
{
    const struct problem *problem = w->problem;
    const struct model *model = problem->model;
    const struct approx *approx = w->adaptive.approx;
    struct solution *solution = w->solution;
    size_t first = problem->query->start != NONE;
    size_t shown = first + (wants_nodes(problem) ? model->nodes : 0);
    bool is_exact = true;
    double error = 0;

    for (size_t i = 0; i < shown; i++) {
        is_exact &= approx[i].state == APPROX_EXACT;
        error = fmax(error, error_of(model, &approx[i]));
    }
    set_status(problem, is_exact, error, &solution->result);
    if (first)
        set_value(problem, approx, solution);
    else
        solution->result.value = (struct value){0};
    if (shown > first)
        solution->nodes = mem_alloc(model->nodes, sizeof *solution->nodes);
    for (size_t i = first; i < shown; i++)
        solution->nodes[i - first] =
            (struct node_answer){value_of(model, &approx[i]), .action = approx[i].move};
    if (!problem->given.first && wants_rules(problem))
        solution->policy = policy_rules(w);
    if (problem->question->table && problem->query->wants_details)
        solution->table = curve_table(w->adaptive.grid, first ? solution->budget : problem->limit);
    if (problem->query->wants_policy && first)
        solution->result.route = route_of_rules(problem, &solution->policy, solution->budget);
}

/* Within their errors, the best policy may seem worse than the route. It then gets the route's
 * value. */
static void conclude_route(struct work *w)
{
    const struct model *model = w->problem->model;
    const struct fixed_route *fixed = &w->fixed;
    struct approx policy = *w->adaptive.approx;
    struct approx best = fixed->best.route.node ? fixed->best.approx : policy;
    struct solution *solution = w->solution;
    bool is_exact = best.state == APPROX_EXACT && policy.state == APPROX_EXACT &&
                    fixed->is_settled && fixed->search_error == 0;
    bool has_policy = approx_is_known(&policy);

    if (best.target > 0 ? best.budget < policy.budget : best.chance > policy.chance)
        policy = best;
    set_value(w->problem, &best, solution);
    set_status(w->problem, is_exact,
               fmax(error_of(model, &policy), error_of(model, &best) + fixed->search_error),
               &solution->result);
    if (has_policy)
        solution->adaptive_value = value_of(model, &policy);
    solution->fastest_value =
        value_of(model, fixed->fastest.route.node ? &fixed->fastest.approx : &best);
    solution->policy = rules_of_route(model, &fixed->best.route);
    solution->result.route = fixed->best.route;
    result_count(&solution->result, "partial_routes", fixed->search.extended);
}

/* The best route so far gives one bound, and the best policy or the search's queue the other. */
static void bound_route(struct work *w)
{
    const struct approx *policy = w->adaptive.approx;
    struct result *result = &w->solution->result;
    double scale = (double)w->problem->model->scale;

    conclude_route(w);
    result->status = STATUS_BOUNDED;
    result->error = (struct value){0};
    result->lower = result->upper = result->value;
    if (policy->target > 0)
        result->lower = value_of_double(
            fmin(result->value.real, fmax(0, ((double)policy->budget - policy->error) / scale)));
    else
        result->upper = value_of_double(
            fmax(result->value.real, fmin(w->fixed.grid_error + w->fixed.search.top,
                                          fmin(1, policy->chance + policy->error))));
}

/* The curve of a route is that of the policy that follows it. */
static void trace(const struct problem *problem, struct solution *solution, struct approx end)
{
    struct terms terms = terms_of(problem);

    if (!problem->question->curve || !problem->query->wants_details)
        return;
    if (problem->question->fixed_route)
        terms.given = &solution->policy;
    terms.is_certain = false;
    end.budget = solution->budget;
    solution->curve = curve_trace(network_new(problem->model, problem->query, terms), &end);
}

/* The start comes first, and then every node if a table of them all is wanted. */
static struct refinement refinement_of(const struct network *network, const struct problem *problem)
{
    const struct question *question = problem->question;
    uint32_t start = problem->query->start;
    bool reads_all = problem->query->wants_details && (question->all_states || question->table);
    LIST(struct approx) wanted = {0};

    if (start != NONE)
        PUSH(wanted, approx_of(network, problem, start));
    for (uint32_t v = 0; (reads_all || wants_nodes(problem)) && v < problem->model->nodes; v++)
        PUSH(wanted, approx_of(network, problem, v));
    return (struct refinement){network, wanted.at, wanted.count,
                               .aligned = problem->limit < MOST_TICKS ? problem->limit : 0,
                               .kept = reads_all ? wanted.count : start != NONE};
}

static void solve(void *context)
{
    struct work *w = context;
    const struct problem *problem = w->problem;
    struct result *result = &w->solution->result;

    result->algorithm = problem->question->fixed_route ? "route-search" : "grid";
    w->network = network_new(problem->model, problem->query, terms_of(problem));
    w->adaptive = refinement_of(w->network, problem);
    if (problem->question->fixed_route) {
        w->fixed = (struct fixed_route){&w->adaptive, probability_of(problem->question)};
        fixed_route_find(&w->fixed);
        conclude_route(w);
    } else {
        refine_all(&w->adaptive);
        conclude_policy(w);
    }
    w->has_value = true;
    if (!refinement_is_settled(&w->adaptive) ||
        (problem->question->fixed_route && !w->fixed.is_settled))
        warn_of_tolerance();
    trace(problem, w->solution,
          w->fixed.best.route.node ? w->fixed.best.approx : *w->adaptive.approx);
}

static bool has_values(const struct refinement *r)
{
    for (size_t i = 0; i < r->count; i++)
        if (!approx_is_known(&r->approx[i]))
            return false;
    return r->count > 0;
}

enum outcome times_answer(const struct problem *problem, struct limits *limits,
                          struct solution *solution)
{
    struct work w = {problem, solution};
    struct result unknown = solution->result;
    enum outcome outcome = limits_run(limits, solve, &w);

    if (outcome == STOPPED && w.has_value) {
        solution->result.status = STATUS_ERROR; /* a value without its curve is no answer */
    } else if (outcome == STOPPED && w.fixed.best.route.node) {
        bound_route(&w);
    } else if (outcome == STOPPED && !problem->question->fixed_route && has_values(&w.adaptive)) {
        conclude_policy(&w);
    } else if (outcome == STOPPED) {
        unknown.algorithm = solution->result.algorithm;
        unknown.lower = value_of_double(0);
        unknown.status = problem->query->start == NONE ? STATUS_ERROR : STATUS_BOUNDED;
        solution->result = unknown;
    }
    count_work(&w.adaptive, &solution->result);
    return outcome;
}

void times_together(const struct problem *const *problems, size_t count, struct solution *solutions)
{
    struct terms terms = terms_of(problems[0]);

    for (size_t i = 0; i < count; i++) {
        terms.tolerance = fmin(terms.tolerance, tolerance_of(problems[i]->question));
        terms.budget_unit = ticks_gcd(terms.budget_unit, problems[i]->budget_unit);
    }

    const struct network *network = network_new(problems[0]->model, problems[0]->query, terms);
    struct refinement r = {network, mem_alloc(count, sizeof *r.approx), count};

    for (size_t i = 0; i < count; i++) {
        r.approx[i] = approx_of(network, problems[i], problems[i]->query->start);
        if (problems[i]->limit < MOST_TICKS)
            r.aligned = ticks_gcd(r.aligned, ticks_abs(problems[i]->limit));
    }
    refine_all(&r);
    if (!refinement_is_settled(&r))
        fail(FAIL_EFFORT, "each query needs grids of its own");
    for (size_t i = 0; i < count; i++) {
        solutions[i] = (struct solution){.result.algorithm = "grid"};
        set_value(problems[i], &r.approx[i], &solutions[i]);
        set_status(problems[i], r.approx[i].state == APPROX_EXACT,
                   error_of(problems[i]->model, &r.approx[i]), &solutions[i].result);
        count_work(&r, &solutions[i].result);
    }
}

/* Without forks, seeing the costs cannot make a traveller more likely to arrive at all. */
void times_without_limit(const struct problem *problem, struct solution *solution)
{
    if (problem->question->fixed_route) {
        const struct network *network =
            network_new(problem->model, problem->query, terms_of(problem));
        struct route fastest = fastest_route(network, 0), safest = safest_route(network);
        double chance = fastest.node != NULL;

        for (uint32_t i = 0; i < fastest.steps; i++)
            chance *= network_moments(network, fastest.action[i]).chance;
        solution->adaptive_value = solution->result.value;
        solution->fastest_value = value_of_double(chance);
        solution->policy = rules_of_route(problem->model, &safest);
        solution->result.route = safest;
    }
    trace(problem, solution,
          (struct approx){problem->query->start, .chance = solution->result.value.real});
    if (solution->curve.at && solution->result.status != STATUS_BOUNDED)
        set_status(problem, true, 0, &solution->result); /* a curve of laws is approximate */
}

void times_costs(const struct problem *problem, struct solution *solution)
{
    struct terms terms = terms_of(problem);

    terms.given = &solution->policy;
    terms.is_certain = false;
    solution->costs = find_costs_on_grids(problem->model, problem->query, terms, solution->budget,
                                          &solution->costs_resolution);
}
