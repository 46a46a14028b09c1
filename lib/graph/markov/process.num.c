/* A decision process: building it, the space to solve it in, and the values of its policy. */
#include <assert.h>

#include "iteration.h"

struct process *process_new(uint32_t states, size_t most_actions, size_t most_arcs,
                            process_weigher *weigh, const void *context)
{
    struct process *process = mem_alloc(1, sizeof *process);

    *process = (struct process){
        {
            .first_action = mem_indices((size_t)states + 1, 0),
            .first_arc = mem_alloc(most_actions + 1, sizeof(uint32_t)),
            .name = mem_alloc(most_actions, sizeof(uint32_t)),
            .to = mem_alloc(most_arcs, sizeof(uint32_t)),
            .choice = mem_indices(states, NONE),
            .ranking = weigh ? mem_alloc(most_arcs, sizeof(uint32_t)) : NULL,
            .floor = 0x1p-800,
            .sweeps = 5,
        },
        .prob = mem_alloc(most_arcs, sizeof(num)),
        .reward = mem_alloc(most_arcs, sizeof(num)),
        .weigh = weigh,
        .context = context,
        .value = nums_new(states),
    };
    process->shape.first_arc[0] = 0;
    return process;
}

void process_add_arc(struct process *process, uint32_t to, const num *prob, const num *reward)
{
    struct process_shape *shape = &process->shape;
    uint32_t arc = shape->arcs++;

    assert(prob || process->weigh);
    shape->to[arc] = to;
    if (process->weigh)
        shape->ranking[arc] = prob ? NONE : arc - shape->first_arc[shape->actions];
    num_init(&process->prob[arc]);
    num_init(&process->reward[arc]);
    if (prob)
        num_set(&process->prob[arc], prob);
    if (reward)
        num_set(&process->reward[arc], reward);
}

void process_end_action(struct process *process, uint32_t name, double merit)
{
    struct process_shape *shape = &process->shape;
    uint32_t action = shape->actions++, first = shape->first_arc[action];

    assert(shape->arcs > first);
    shape->name[action] = name;
    shape->first_arc[action + 1] = shape->arcs;
    if (shape->choice[shape->states] == NONE || merit > process->merit) {
        shape->choice[shape->states] = action;
        process->merit = merit;
    }
    if (process_ranks(process, action))
        process->weigh(process->context, name, &shape->ranking[first], shape->arcs - first,
                       &process->prob[first]);
}

void process_end_state(struct process *process)
{
    struct process_shape *shape = &process->shape;

    limit_check();
    assert(shape->choice[shape->states] != NONE);
    shape->first_action[++shape->states] = shape->actions;
}

void process_copy_action(struct process *process, const struct process *whole, uint32_t action,
                         const uint32_t *map, double merit)
{
    const struct process_shape *from = &whole->shape;
    uint32_t first = from->first_arc[action], count = from->first_arc[action + 1] - first;

    for (uint32_t k = first; k < first + count; k++)
        process_add_arc(process, map && from->to[k] != NONE ? map[from->to[k]] : from->to[k],
                        &whole->prob[k], &whole->reward[k]);
    process_end_action(process, from->name[action], merit);
    if (process->weigh)
        memcpy(&process->shape.ranking[process->shape.arcs - count], &from->ranking[first],
               count * sizeof *from->ranking);
}

/* Start x as a / 2^bits. */
static void init_scaled(num *x, double a, long bits)
{
    num_init(x);
    ARITH_EITHER(*x = ldexp(a, (int)-bits),
                 (mpq_set_d(x, a), mpq_div_2exp(x, x, (mp_bitcnt_t)bits)));
}

static void prepare_rankings(struct iteration *it)
{
    const struct process_shape *shape = &it->process->shape;

    for (uint32_t a = 0; a < shape->actions; a++)
        if (shape->first_arc[a + 1] - shape->first_arc[a] > it->widest)
            it->widest = shape->first_arc[a + 1] - shape->first_arc[a];
    it->kept_ranking = mem_alloc(shape->arcs, sizeof *it->kept_ranking);
    it->ranking = mem_alloc(it->widest, sizeof *it->ranking);
    it->sorted = mem_alloc(it->widest, sizeof *it->sorted);
    it->prob = nums_new(it->widest);
    it->worth = nums_new(it->widest);
}

struct iteration *iteration_start(struct process *process, struct precision *precision)
{
    const struct process_shape *shape = &process->shape;
    struct iteration *it = process->iteration = mem_alloc(1, sizeof *it);
    long bits = precision ? precision->bits - 8 : 53;
    double is_rounded = !NUM_IS_EXACT || precision;

    *it = (struct iteration){
        process,
        precision,
        .trial = nums_new(shape->states),
        .kept_choice = mem_alloc(shape->states, sizeof *it->kept_choice),
    };
    init_scaled(&it->noise, is_rounded, bits - 3);
    init_scaled(&it->near, is_rounded, bits - 17);
    init_scaled(&it->shade, is_rounded, 47);
    init_scaled(&it->tolerance, is_rounded * TOLERANCE, 0);
    init_scaled(&it->floor, is_rounded * shape->floor, 0);
    if (process->weigh)
        prepare_rankings(it);
    return it;
}

/* NOLINTBEGIN(misc-no-recursion): an opponent has no opponent, so this goes one level deep. */

void process_free(struct process *process)
{
    struct process_shape *shape = &process->shape;

    iteration_stop(process);
    nums_free(process->prob, shape->arcs);
    nums_free(process->reward, shape->arcs);
    nums_free(process->value, shape->states);
    mem_free(shape->first_action);
    mem_free(shape->first_arc);
    mem_free(shape->to);
    mem_free(shape->choice);
    mem_free(shape->ranking);
    mem_free(shape->name);
    mem_free(process);
}

void iteration_stop(struct process *process)
{
    struct iteration *it = process->iteration;

    if (!it)
        return;
    iteration_forget_policy(it);
    adjacency_free(&it->in);
    num_clear(&it->noise);
    num_clear(&it->near);
    num_clear(&it->shade);
    num_clear(&it->tolerance);
    num_clear(&it->floor);
    nums_free(it->trial, process->shape.states);
    nums_free(it->prob, it->widest);
    nums_free(it->worth, it->widest);
    mem_free(it->kept_choice);
    mem_free(it->kept_ranking);
    mem_free(it->ranking);
    mem_free(it->sorted);
    mem_free(it);
    process->iteration = NULL;
}

void iteration_forget_policy(struct iteration *it)
{
    if (it->chain)
        chain_free(it->chain);
    if (it->answer)
        process_free(it->answer);
    it->chain = NULL;
    it->answer = NULL;
}

/* NOLINTEND(misc-no-recursion) */

void iteration_set_ranking(struct iteration *it, uint32_t action, const uint32_t *ranking)
{
    struct process *process = it->process;
    uint32_t first = process->shape.first_arc[action];
    uint32_t count = process->shape.first_arc[action + 1] - first;
    size_t bytes = count * sizeof *ranking;

    if (!process_ranks(process, action) ||
        memcmp(&process->shape.ranking[first], ranking, bytes) == 0)
        return;
    memcpy(&process->shape.ranking[first], ranking, bytes);
    process->weigh(process->context, process->shape.name[action], ranking, count,
                   &process->prob[first]);
}

void iteration_keep_policy(struct iteration *it)
{
    struct process *process = it->process;
    const struct process_shape *shape = &process->shape;

    for (uint32_t s = 0; s < shape->states; s++)
        num_set(&process->value[s], &it->trial[s]);
    process->has_values = it->has_kept = true;
    memcpy(it->kept_choice, shape->choice, shape->states * sizeof *shape->choice);
    if (process->weigh)
        memcpy(it->kept_ranking, shape->ranking, shape->arcs * sizeof *shape->ranking);
}

void iteration_restore_policy(struct iteration *it)
{
    const struct process_shape *shape = &it->process->shape;

    memcpy(shape->choice, it->kept_choice, shape->states * sizeof *shape->choice);
    for (uint32_t a = 0; a < shape->actions && it->process->weigh; a++)
        iteration_set_ranking(it, a, &it->kept_ranking[shape->first_arc[a]]);
    iteration_forget_policy(it);
}

enum chain_outcome iteration_evaluate(struct iteration *it)
{
    struct process *process = it->process;
    const struct process_shape *shape = &process->shape;
    bool is_new = !it->chain;

    if (is_new) {
        it->chain = chain_new(shape->states);
        chain_round(it->chain, it->precision);
    }
    for (uint32_t s = 0; s < shape->states; s++) {
        uint32_t action = shape->choice[s];

        num_set_int(&it->trial[s], 0);
        for (uint32_t k = shape->first_arc[action]; k < shape->first_arc[action + 1]; k++) {
            num_add_product(&it->trial[s], &process->prob[k], &process->reward[k]);
            if (is_new)
                chain_add(it->chain, s, shape->to[k], &process->prob[k]);
        }
    }
    process->rounds++;

    enum chain_outcome outcome = chain_try(it->chain, it->trial);

    for (uint32_t s = 0; !NUM_IS_EXACT && s < shape->states; s++)
        if (!isfinite(num_to_double(&it->trial[s])))
            return CHAIN_OUT_OF_RANGE;
    return outcome;
}

enum progress iteration_progress(const struct iteration *it)
{
    const struct process *process = it->process;
    enum progress most = PROGRESS_NONE;
    num change, slight, clear;

    if (iteration_is_exact(it))
        return PROGRESS_CLEAR;
    num_init(&change);
    num_init(&slight);
    num_init(&clear);
    for (uint32_t s = 0; s < process->shape.states; s++) {
        num_sub(&change, &it->trial[s], &process->value[s]);
        iteration_share(it, &slight, &it->near, &process->value[s]);
        iteration_share(it, &clear, &it->tolerance, &process->value[s]);
        if (num_less(&slight, &change) && most < PROGRESS_SLIGHT)
            most = PROGRESS_SLIGHT;
        if (num_less(&clear, &change) && most < PROGRESS_CLEAR)
            most = PROGRESS_CLEAR;
        num_negate(&change, &change);
        if (num_less(&clear, &change))
            most = PROGRESS_LOSS;
    }
    num_clear(&change);
    num_clear(&slight);
    num_clear(&clear);
    return most;
}
