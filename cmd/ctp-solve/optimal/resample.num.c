/*
 * Costs that are drawn afresh at every visit (the paper's "easier version"): an MDP on the nodes.
 *
 * Value iteration fails here: from 0 it stays at 0 on a free cycle, and from infinity it stays
 * there if no route is sure. So this is policy iteration, from a policy that surely arrives. A node
 * has one action, whose arcs are its offers (ranked_outcomes.h) and giving up; the policy is how
 * they rank.
 */
#include "graph/markov_chain.h"
#include "graph/policy_iteration.h"
#include "graph/scc.h"
#include "optimal/almost_sure.h"
#include "optimal/optimal.h"
#include "policy/ranked_outcomes.h"

/* The steps that a policy can take, and how its trips can end. */
struct steps {
    uint32_t *first, *head;
    enum ending { GOES_ON, ENDS, IS_LOST } * ending;
};

/* A value is infinite if the traveller can come to be lost, or to circle for ever. */
static void mark_infinite(const struct steps *steps, uint32_t nodes, num *value)
{
    struct scc scc = scc_find(nodes, steps->first, steps->head);

    for (uint32_t c = 0; c < scc.count; c++) {
        bool left = false, lost = false;

        for (uint32_t i = scc.first[c]; i < scc.first[c + 1]; i++) {
            uint32_t node = scc.nodes[i];

            left |= steps->ending[node] == ENDS;
            lost |= steps->ending[node] == IS_LOST;
            for (uint32_t s = steps->first[node]; s < steps->first[node + 1]; s++) {
                left |= scc.of[steps->head[s]] != c;
                lost |= cost_is_inf(&value[steps->head[s]]);
            }
        }
        for (uint32_t i = scc.first[c]; i < scc.first[c + 1] && (lost || !left); i++)
            cost_set_inf(&value[scc.nodes[i]]);
    }
    scc_free(&scc);
}

/* Solve w = c + P w for a ranking. */
static void evaluate(struct ranked_outcomes *ranked, const struct ranked_pair *ranking, num *value)
{
    const struct model *model = ranked->problem->model;
    struct steps steps = {mem_indices((size_t)model->nodes + 1, 0),
                          mem_alloc(model->outcomes, sizeof *steps.head),
                          mem_alloc(model->nodes, sizeof *steps.ending)};
    bool *listed = mem_zeroed(model->outcomes, sizeof *listed);
    struct chain *chain = chain_new(model->nodes);

    for (uint32_t node = 0, count = 0; node < model->nodes; steps.first[++node] = count) {
        limit_check();
        num_set_int(&value[node], 0);
        steps.ending[node] = ENDS;
        if (query_is_goal(&ranked->problem->query, node))
            continue;
        ranked_load(ranked, ranking, node, listed);
        ranked_weigh(ranked);
        for (struct offer *offer = ranked->at; offer < ranked->at + ranked->count; offer++) {
            steps.head[count] = model->to[offer->pair.outcome];
            chain_add(chain, node, steps.head[count++], &offer->chance);
            cost_set_ticks(&offer->worth, model->cost[offer->pair.outcome]);
        }
        if (ranked->strands)
            chain_add(chain, node, NONE, &ranked->stranded);
        if (ranked->strands && cost_is_inf(&ranked->give_up)) {
            steps.ending[node] = IS_LOST;
        } else {
            steps.ending[node] = ranked->strands ? ENDS : GOES_ON;
            ranked_expect(ranked, &value[node]);
        }
    }
    chain_solve(chain, value);
    chain_free(chain);
    mark_infinite(&steps, model->nodes, value);
    mem_free(steps.first);
    mem_free(steps.head);
    mem_free(steps.ending);
    mem_free(listed);
}

/* Prefer the edges that lead fewest hops from a goal. */
static void rank_by_hops(struct ranked_outcomes *ranked, struct ranked_pair *ranking,
                         const struct almost_sure *finite)
{
    const struct model *model = ranked->problem->model;

    for (uint32_t i = ranked->problem->query.goals; i < finite->count; i++) {
        uint32_t node = finite->nodes[i];

        ranked_begin(ranked, node);
        for (uint32_t a = ranked->first_action; a < model->first_action[node + 1]; a++) {
            uint32_t head = model_head(model, a);

            if (finite->hops[head] == NONE || !is_usable(ranked->problem, node, head))
                continue;
            for (uint32_t o = model->first_outcome[a]; o < model->first_outcome[a + 1]; o++) {
                num_set_int(&ranked->at[ranked->count].worth, finite->hops[head]);
                ranked->at[ranked->count].pair = (struct ranked_pair){a, o};
                ranked->count += model->cost[o] != TICKS_INF;
            }
        }
        ranked_sort(ranked);
        ranked_store(ranked, ranking, node);
    }
}

/* The process, whose states are the nodes that can arrive at a finite cost, but not the goals. */
struct resampling {
    struct ranked_outcomes *ranked;
    struct ranked_pair *arcs;    /* each node's offers, in the order of its arcs */
    struct ranked_pair *ranking; /* scratch, and in the end the policy */
    bool *listed;                /* scratch, by outcome */
    struct process *process;
    enum verdict verdict;
};

/* List and weigh a node's offers in an order of its arcs, as far as the arc of giving up. */
static void load_order(const struct resampling *r, uint32_t node, const uint32_t *order,
                       uint32_t arcs)
{
    const struct model *model = r->ranked->model;
    uint32_t begin = ranking_begin(model, node), offers = arcs - !cost_is_inf(&r->ranked->give_up);
    uint32_t count = 0;

    for (; count < offers && order[count] < offers; count++)
        r->ranking[begin + count] = r->arcs[begin + order[count]];
    if (begin + count < ranking_begin(model, node + 1))
        r->ranking[begin + count].action = NONE;
    ranked_load(r->ranked, r->ranking, node, r->listed);
    ranked_weigh(r->ranked);
}

static void weigh_order(const void *context, uint32_t node, const uint32_t *order, uint32_t arcs,
                        num *prob)
{
    const struct ranked_outcomes *ranked = ((const struct resampling *)context)->ranked;

    load_order(context, node, order, arcs);
    for (uint32_t i = 0; i < arcs; i++) {
        if (i < ranked->count)
            num_set(&prob[order[i]], &ranked->at[i].chance);
        else if (i == ranked->count && ranked->strands)
            num_set(&prob[order[i]], &ranked->stranded);
        else
            num_set_int(&prob[order[i]], 0);
    }
}

static void build_process(struct resampling *r, const struct almost_sure *finite)
{
    const struct problem *problem = r->ranked->problem;
    const struct model *model = problem->model;
    uint32_t goals = problem->query.goals, states = finite->count - goals;
    uint32_t *state = mem_indices(model->nodes, NONE);
    num *reward = nums_new(1);

    r->process = process_new(states, states, (size_t)model->outcomes + states, weigh_order, r);
    r->process->shape.sweeps = 1; /* ranking every node takes longer than evaluating */
    for (uint32_t i = 0; i < states; i++)
        state[finite->nodes[goals + i]] = i;
    for (const uint32_t *node = finite->nodes + goals; node < finite->nodes + finite->count;
         node++) {
        uint32_t end = ranking_end(model, r->arcs, *node);

        for (uint32_t i = ranking_begin(model, *node); i < end; i++) {
            num_set_ticks(reward, -model->cost[r->arcs[i].outcome], 1);
            process_add_arc(r->process, state[model->to[r->arcs[i].outcome]], NULL, reward);
        }
        if (problem->give_up != TICKS_INF) {
            num_set_ticks(reward, -problem->give_up, 1);
            process_add_arc(r->process, NONE, NULL, reward);
        }
        process_end_action(r->process, *node, 0);
        process_end_state(r->process);
    }
    mem_free(state);
}

static void solve_process(void *context)
{
    struct resampling *r = context;

    r->verdict = process_solve(r->process);
}

/* By node, the values that the process has found. The others give up, if they may. */
static num *node_values(const struct resampling *r)
{
    const struct problem *problem = r->ranked->problem;
    num *value = nums_new(problem->model->nodes);

    for (uint32_t node = 0; node < problem->model->nodes; node++)
        if (!query_is_goal(&problem->query, node))
            cost_set_ticks(&value[node], problem->give_up);
    for (uint32_t s = 0; s < r->process->shape.states && r->process->has_values; s++)
        num_abs(&value[process_choice(r->process, s)], &r->process->value[s]);
    return value;
}

/* Leave the process's policy in r->ranking, without the offers that can never be taken. */
static void keep_ranking(const struct resampling *r)
{
    const struct process_shape *shape = &r->process->shape;

    for (uint32_t a = 0; a < shape->actions; a++) {
        load_order(r, shape->name[a], &shape->ranking[shape->first_arc[a]],
                   shape->first_arc[a + 1] - shape->first_arc[a]);
        ranked_store(r->ranked, r->ranking, shape->name[a]);
    }
}

static bool is_foreseen(const struct problem *problem, uint32_t action)
{
    const struct model *model = problem->model;
    ticks seen = problem->observed->cost[action];
    bool foreseen = seen == UNOBSERVED;

    for (uint32_t o = model->first_outcome[action]; o < model->first_outcome[action + 1]; o++)
        foreseen |= model->cost[o] == seen;
    return foreseen;
}

/*
 * The start's value, given what is on offer there now; the other observations are out of date. The
 * ranking has no place for a cost that the model does not foresee, so then the values decide.
 */
static void expect_here(struct ranked_outcomes *ranked, const num *value, struct solution *solution,
                        num *mean)
{
    const struct problem *problem = ranked->problem;
    const uint32_t *first = &problem->model->first_action[problem->query.start];

    ranked->model = problem->observed->posterior;
    ranked_rank(ranked, problem->query.start, value);
    ranked_expect(ranked, mean);
    for (uint32_t a = first[0]; a < first[1]; a++) {
        if (!is_foreseen(problem, a)) {
            solution->next = ranked->count > 0 ? ranked->at[0].pair.action : NONE;
            solution->knows_next = true;
        }
    }
}

/* The same for a given ranking. */
static void follow_here(struct ranked_outcomes *ranked, const struct ranked_pair *ranking,
                        const num *value, num *mean)
{
    const struct problem *problem = ranked->problem;
    const struct model *model = problem->model;

    ranked_load(ranked, ranking, problem->query.start, mem_zeroed(model->outcomes, sizeof(bool)));
    ranked_weigh_observed(ranked, problem->observed->cost);
    for (struct offer *offer = ranked->at; offer < ranked->at + ranked->count; offer++)
        cost_add_ticks(&offer->worth, model->cost[offer->pair.outcome],
                       &value[model->to[offer->pair.outcome]]);
    ranked_expect(ranked, mean);
}

enum outcome ARITH(resample)(const struct problem *problem, struct limits *limits,
                             struct solution *solution)
{
    const struct model *model = problem->model;
    uint32_t start = problem->query.start;
    struct ranked_outcomes ranked = ranked_new(problem);
    struct almost_sure finite = almost_sure_find(problem);
    struct resampling r = {&ranked, ranking_new(model), ranking_new(model),
                           mem_zeroed(model->outcomes, sizeof *r.listed)};

    rank_by_hops(&ranked, r.arcs, &finite);
    build_process(&r, &finite);

    enum outcome outcome = limits_run(limits, solve_process, &r);
    num *value = node_values(&r), *here = nums_new(1);

    result_count(&solution->result, "iterations", r.process->rounds);
    if (!problem->observed)
        solution->upper_so_far = cost_real(&value[start]) / (double)model->scale;
    if (outcome == STOPPED)
        fail_again(&limits->reached);
    keep_ranking(&r);
    process_free(r.process);

    num_set(here, &value[start]);
    if (problem->observed && !query_is_goal(&problem->query, start))
        expect_here(&ranked, value, solution, here);
    solution->ranking = r.ranking;
    solution_set(solution, problem, STATUS_OPTIMAL, here);
    solution->is_unproved = r.verdict != VERDICT_OPTIMAL;
    if (solution->is_unproved && num_sign(here) != 0 && !cost_is_inf(here)) {
        solution->result.status = STATUS_BOUNDED;
        solution->result.lower = value_of_double(0);
        solution->result.upper = solution->result.value;
    }
    keep_values(problem, solution, value);
    return FINISHED;
}

enum outcome ARITH(ranking_evaluate)(const struct problem *problem, struct limits *limits,
                                     struct solution *solution)
{
    uint32_t start = problem->query.start;
    struct ranked_outcomes ranked = ranked_new(problem);
    num *value = nums_new(problem->model->nodes), *here = nums_new(1);

    (void)limits;
    evaluate(&ranked, solution->ranking, value);
    num_set(here, &value[start]);
    if (problem->observed && !query_is_goal(&problem->query, start))
        follow_here(&ranked, solution->ranking, value, here);
    solution_set(solution, problem, STATUS_EVALUATED, here);
    keep_values(problem, solution, value);
    return FINISHED;
}
