/*
 * Policy improvement. A choice is changed only for a gain above 0, since a tie could close a cycle
 * that is never left. What a state gains is passed on at once to those that lead to it, which saves
 * most of the evaluations.
 */
#include <stdlib.h>

#include "iteration.h"

/* If more than one state in so many has risen, a sweep in order is the quickest. */
enum { MANY_ONE_IN = 8 };

/* So many are sorted by insertion. */
enum { FEW_ARCS = 24 };

/* The greatest worth first, and equals as they were added. */
static int compare_worths(const void *left, const void *right)
{
    const num *a = *(const num *const *)left, *b = *(const num *const *)right;
    int order = num_compare(b, a);

    return order ? order : (a > b) - (a < b);
}

/* Most lists are short, and nearly in order from the last time. */
static void sort_worths(const num **sorted, uint32_t count)
{
    if (count > FEW_ARCS) {
        qsort(sorted, count, sizeof *sorted, compare_worths);
        return;
    }
    for (uint32_t i = 1, j; i < count; i++) {
        const num *worth = sorted[i];

        for (j = i; j > 0 && compare_worths(&worth, &sorted[j - 1]) < 0; j--)
            sorted[j] = sorted[j - 1];
        sorted[j] = worth;
    }
}

/* Whether two of the sorted worths are so near that rounding may have ordered them. */
static bool has_near_worths(const struct iteration *it, uint32_t state, uint32_t count)
{
    bool found = false;
    num near, gap;

    num_init(&near);
    num_init(&gap);
    iteration_share(it, &near, &it->near, &it->trial[state]);
    for (uint32_t i = 1; i < count && !found; i++) {
        num_sub(&gap, it->sorted[i - 1], it->sorted[i]);
        found = num_less(&gap, &near);
    }
    num_clear(&near);
    num_clear(&gap);
    return found;
}

const num *iteration_rank(struct iteration *it, uint32_t state, uint32_t action)
{
    const struct process *process = it->process;
    const struct process_shape *shape = &process->shape;
    uint32_t first = shape->first_arc[action], count = shape->first_arc[action + 1] - first;
    bool is_same = true;

    for (uint32_t i = 0; i < count; i++) {
        uint32_t arc = it->ranking[i] = shape->ranking[first + i];

        arc_worth(it, state, first + arc, &it->worth[arc]);
        if (shape->opposed)
            num_negate(&it->worth[arc], &it->worth[arc]);
        it->sorted[i] = &it->worth[arc];
        is_same &= i == 0 || compare_worths(&it->sorted[i - 1], &it->sorted[i]) < 0;
    }
    if (!shape->opposed && !it->is_tied)
        it->is_tied = !is_same || has_near_worths(it, state, count);
    if (is_same)
        return process_probs(process, action);

    sort_worths(it->sorted, count);
    for (uint32_t i = 0; i < count; i++)
        it->ranking[i] = (uint32_t)(it->sorted[i] - it->worth);
    process->weigh(process->context, shape->name[action], it->ranking, count, it->prob);
    return it->prob;
}

void iteration_adopt_rank(struct iteration *it, uint32_t action)
{
    struct process *process = it->process;
    uint32_t first = process->shape.first_arc[action];
    uint32_t count = process->shape.first_arc[action + 1] - first;

    if (!process_ranks(process, action) ||
        memcmp(&process->shape.ranking[first], it->ranking, count * sizeof *it->ranking) == 0)
        return;
    for (uint32_t i = 0; i < count; i++) {
        process->shape.ranking[first + i] = it->ranking[i];
        num_swap(&process->prob[first + i], &it->prob[i]);
    }
}

struct sweep {
    struct iteration *iteration;
    num margin;
    struct price price;

    /* The states to look at, or NULL for all; and those whose value has risen in this sweep. */
    uint32_t *open, opened;
    uint32_t *risen, rises;

    /* For one state. */
    num best; /* what its choice gains */
    num bar;  /* what another must gain to be chosen */
    num tie;  /* what another must gain to be close */
    num scaled;
};

/* Price an action under its ranking as it stands, or the best. */
static inline __attribute__((always_inline)) void find_price(struct sweep *sweep, uint32_t state,
                                                             uint32_t action, bool reranks)
{
    struct iteration *it = sweep->iteration;

    price_action(it, state, action,
                 reranks && process_ranks(it->process, action) ? iteration_rank(it, state, action)
                                                               : process_probs(it->process, action),
                 &sweep->price);
    if (num_sign(&sweep->price.leave) == 0)
        num_set_int(&sweep->price.leave, 1);
}

static inline bool price_is_above(struct sweep *sweep, const num *gain)
{
    num_mul(&sweep->scaled, gain, &sweep->price.leave);
    return num_less(&sweep->scaled, &sweep->price.gain);
}

/*
 * A value must not be raised too far. So a little of the gain is held back, for its rounding; and
 * since an opponent would not let a loop repeat as it is priced, only one step of that counts.
 */
static inline void accept_price(struct sweep *sweep, uint32_t state)
{
    const struct iteration *it = sweep->iteration;

    if (num_sign(&sweep->price.gain) < 0)
        num_set_int(&sweep->price.gain, 0);
    num_div(&sweep->bar, &sweep->price.gain, &sweep->price.leave);
    num_set(&sweep->best, it->process->shape.opposed ? &sweep->price.gain : &sweep->bar);
    num_mul(&sweep->scaled, &sweep->best, &it->near);
    num_sub(&sweep->best, &sweep->best, &sweep->scaled);
    num_abs(&sweep->scaled, &it->trial[state]);
    num_add(&sweep->scaled, &sweep->scaled, &sweep->bar);
    num_add_product(&sweep->bar, &sweep->scaled, &sweep->margin);
}

/* Returns whether the state's choice changed. */
static inline bool improve_state(struct sweep *sweep, uint32_t s)
{
    struct iteration *it = sweep->iteration;
    const struct process_shape *shape = &it->process->shape;
    uint32_t held = shape->choice[s];
    bool changed = false;

    find_price(sweep, s, held, shape->opposed);
    it->is_loose |= num_sign(&sweep->price.gain) > 0;
    accept_price(sweep, s);
    iteration_share(it, &sweep->tie, &it->near, &it->trial[s]);
    num_negate(&sweep->tie, &sweep->tie);
    for (uint32_t a = shape->first_action[s]; a < shape->first_action[s + 1]; a++) {
        if (a == held && (shape->opposed || !process_ranks(it->process, a)))
            continue;
        find_price(sweep, s, a, true);
        if (!price_is_above(sweep, &sweep->bar)) {
            it->is_tied |= a != held && price_is_above(sweep, &sweep->tie);
            it->is_loose |= num_sign(&sweep->price.gain) > 0;
            continue;
        }
        accept_price(sweep, s);
        shape->choice[s] = a;
        iteration_adopt_rank(it, a);
        changed = true;
    }
    return changed;
}

/* Raise a state's value by what it gains. If that is more than noise, others may gain too. */
static inline void raise_value(struct sweep *sweep, uint32_t s)
{
    struct iteration *it = sweep->iteration;

    num_add(&it->trial[s], &it->trial[s], &sweep->best);
    precision_round(it->precision, &it->trial[s]);
    num_abs(&sweep->scaled, &it->trial[s]);
    num_mul(&sweep->scaled, &sweep->scaled, &it->noise);
    if (num_less(&sweep->scaled, &sweep->best))
        sweep->risen[sweep->rises++] = s;
}

/* The next sweep is over the states that lead to those that rose; or if they are many, over all. */
static void plan_sweep(struct sweep *sweep, uint32_t *open, bool *is_open)
{
    struct iteration *it = sweep->iteration;
    const struct process_shape *shape = &it->process->shape;
    uint32_t states = shape->states, rises = sweep->rises;

    sweep->rises = 0;
    sweep->open = rises > states / MANY_ONE_IN ? NULL : open;
    sweep->opened = sweep->open ? 0 : states;
    if (!sweep->open || rises == 0)
        return;
    if (!it->in.first)
        it->in = adjacency_in(
            (struct digraph){states, shape->first_action, shape->first_arc, shape->to}, NULL);
    for (uint32_t i = 0; i < rises; i++)
        FOR_NEIGHBOURS (from, it->in, sweep->risen[i])
            if (!is_open[from->node])
                is_open[open[sweep->opened++] = from->node] = true;
    for (uint32_t i = 0; i < sweep->opened; i++)
        is_open[open[i]] = false;
}

/*
 * Sweep over every state, and go on for as long as choices change. Work is counted in actions,
 * since a merged state may have most of them, and be open in every sweep. Exact fractions get one
 * sweep, since they would grow with each.
 */
static bool run_sweeps(struct sweep *sweep)
{
    const struct process_shape *shape = &sweep->iteration->process->shape;
    uint64_t actions = shape->actions, looks = 0, end = actions;
    uint64_t most = actions * (iteration_is_exact(sweep->iteration) ? 1 : shape->sweeps);
    uint32_t *open = NULL;
    bool *is_open = NULL, changed = false;

    while (sweep->opened > 0) {
        for (uint32_t i = 0; i < sweep->opened; i++) {
            uint32_t s = sweep->open ? sweep->open[i] : i;

            limit_check();
            looks += shape->first_action[s + 1] - shape->first_action[s];
            if (improve_state(sweep, s)) {
                changed = true;
                end = looks + actions;
            }
            if (changed)
                raise_value(sweep, s);
        }
        if (looks >= end || looks >= most)
            break;
        if (!open) {
            open = mem_alloc(shape->states, sizeof *open);
            is_open = mem_zeroed(shape->states, sizeof *is_open);
        }
        plan_sweep(sweep, open, is_open);
    }
    mem_free(open);
    mem_free(is_open);
    return changed;
}

bool iteration_improve(struct iteration *it, long margin)
{
    uint32_t states = it->process->shape.states;
    struct sweep sweep = {it, .opened = states, .risen = mem_alloc(states, sizeof *sweep.risen)};
    num *numbers[] = {&sweep.margin, &sweep.price.gain, &sweep.price.leave, &sweep.best,
                      &sweep.bar,    &sweep.tie,        &sweep.scaled};

    for (size_t i = 0; i < COUNT(numbers); i++)
        num_init(numbers[i]);
    num_set_int(&sweep.margin, margin);
    num_mul(&sweep.margin, &sweep.margin, &it->noise);
    it->is_tied = it->is_loose = false;

    bool changed = run_sweeps(&sweep);

    for (size_t i = 0; i < COUNT(numbers); i++)
        num_clear(numbers[i]);
    mem_free(sweep.risen);
    if (changed)
        iteration_forget_policy(it);
    return changed;
}
