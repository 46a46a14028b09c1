/* Inside policy_iteration.h: what the iteration, its proof and its wider numbers share. */
#ifndef HEDGE_MARKOV_ITERATION_H
#define HEDGE_MARKOV_ITERATION_H

#include "graph/adjacency.h"
#include "graph/markov_chain.h"
#include "graph/policy_iteration.h"
#include "precision.h"

#define process_copy_action ARITH(process_copy_action)
#define iteration_start ARITH(iteration_start)
#define iteration_stop ARITH(iteration_stop)
#define iteration_forget_policy ARITH(iteration_forget_policy)
#define iteration_evaluate ARITH(iteration_evaluate)
#define iteration_keep_policy ARITH(iteration_keep_policy)
#define iteration_restore_policy ARITH(iteration_restore_policy)
#define iteration_progress ARITH(iteration_progress)
#define iteration_rank ARITH(iteration_rank)
#define iteration_adopt_rank ARITH(iteration_adopt_rank)
#define iteration_set_ranking ARITH(iteration_set_ranking)
#define iteration_improve ARITH(iteration_improve)
#define iteration_run ARITH(iteration_run)
#define iteration_prove ARITH(iteration_prove)

/* The share by which a value that is called optimal may be below the best. */
#define TOLERANCE 0x1p-31

struct iteration {
    struct process *process;
    struct precision *precision;
    struct adjacency in; /* the reverse index, made when first needed */

    /* Of the policy. They are NULL once that has changed. */
    struct chain *chain;
    struct process *answer; /* the opponent's process */

    /* By state: the values being worked on are trial, or base + trial where base is set. */
    num *trial, *base;

    uint32_t *kept_choice, *kept_ranking; /* the policy that process->value is of */
    bool has_kept;

    /* Shares of a number. They are 0 in exact fractions. */
    num noise; /* a few units in its last place */
    num near;  /* values so close may be equal */
    num shade; /* see arc_worth() */
    num tolerance, floor;

    /* Raised by iteration_improve(). */
    bool is_tied;  /* some choice was close */
    bool is_loose; /* some action that was not newly chosen has a gain above 0 */

    /* What iteration_rank() found, and its scratch space, by arc of one action. */
    uint32_t widest, *ranking;
    num *prob, *worth;
    const num **sorted;
};

/* process.num.c */

/* Add another process's action as it stands, with its arcs led through a map of states, if any. */
void process_copy_action(struct process *process, const struct process *whole, uint32_t action,
                         const uint32_t *map, double merit);

/* Give a process the space to be solved in, or take that away. */
struct iteration *iteration_start(struct process *process, struct precision *precision);
void iteration_stop(struct process *process);

void iteration_forget_policy(struct iteration *it);
void iteration_set_ranking(struct iteration *it, uint32_t action, const uint32_t *ranking);

/* Make the trial values the process's, and note the policy; or go back to that policy. */
void iteration_keep_policy(struct iteration *it);
void iteration_restore_policy(struct iteration *it);

/* Find the policy's values, as the trial ones, under the rankings as they stand. */
enum chain_outcome iteration_evaluate(struct iteration *it);

/* The most that a trial value is above the kept one: nothing but noise, less than the tolerance, or
 * more. A loss anywhere comes before all. */
enum progress { PROGRESS_NONE, PROGRESS_SLIGHT, PROGRESS_CLEAR, PROGRESS_LOSS };

enum progress iteration_progress(const struct iteration *it);

/* improve.num.c */

/* Rank an action's arcs by the values. Returns their probabilities under that ranking. */
const num *iteration_rank(struct iteration *it, uint32_t state, uint32_t action);

/* Make that ranking the action's own. */
void iteration_adopt_rank(struct iteration *it, uint32_t action);

/*
 * Change the policy wherever that gains more than the margin, in units of the noise. Returns
 * whether it changed; only then have the trial values too.
 */
bool iteration_improve(struct iteration *it, long margin);

/* policy_iteration.num.c: the iteration and its proof, in its own precision. */
enum verdict iteration_run(struct iteration *it);

/* proof.num.c: whether the kept policy, which this may improve, is within the tolerance. */
bool iteration_prove(struct iteration *it, bool merges);

/* A process of doubles, as code in fractions can see it. */
struct process_in_doubles {
    struct process_shape shape;
    const double *prob, *reward;
    double *value;
    void (*weigh)(const void *context, uint32_t name, const uint32_t *ranking, uint32_t arcs,
                  double *prob);
    const void *context;
    bool *has_values;
    double *error;
    uint64_t *rounds, *effort;
};

/* wider.c: go on from its policy, in ever wider numbers. */
enum verdict solve_wider(struct process_in_doubles narrow);

static inline bool iteration_is_exact(const struct iteration *it)
{
    return NUM_IS_EXACT && !it->precision;
}

/* x = share * max(|value|, floor). */
static inline void iteration_share(const struct iteration *it, num *x, const num *share,
                                   const num *value)
{
    num_abs(x, value);
    num_mul(x, num_less(x, &it->floor) ? &it->floor : x, share);
}

/* x = value[to] - value[from], where leaving the process has the value 0. */
static inline void value_step(num *x, const num *value, uint32_t from, uint32_t to)
{
    if (to == NONE)
        num_negate(x, &value[from]);
    else
        num_sub(x, &value[to], &value[from]);
}

/* x -= the shade of a. */
static inline void take_shade(const struct iteration *it, num *x, const num *a)
{
    num shade;

    num_init(&shade);
    num_abs(&shade, a);
    num_mul(&shade, &shade, &it->shade);
    num_sub(x, x, &shade);
    num_clear(&shade);
}

/*
 * Add the step of the trial values to a worth that has the base's. The two steps may cancel, so the
 * shade is of their sum, and what rounding or underflow may have lost counts as a gain.
 */
static inline void add_trial_step(const struct iteration *it, uint32_t state, uint32_t to,
                                  num *step, num *worth)
{
    num fine;

    num_init(&fine);
    value_step(&fine, it->trial, state, to);
    num_add(worth, worth, &fine);
    num_add(step, step, &fine);
    take_shade(it, worth, step);
    num_abs(&fine, &fine);
    num_add_product(worth, &fine, &it->noise);
    ARITH_EITHER(*worth += *step != 0 || fine != 0 ? 0x1p-960 : 0, (void)0);
    num_clear(&fine);
}

/*
 * What taking an arc gains over its state's value. Near values are subtracted exactly, so this is
 * accurate however small it is. Its terms count a shade less than they are, so that their rounding
 * never makes a gain.
 */
static inline __attribute__((always_inline)) void
arc_worth(const struct iteration *it, uint32_t state, uint32_t arc, num *worth)
{
    const num *reward = &it->process->reward[arc];
    uint32_t to = it->process->shape.to[arc];
    num step;

    num_init(&step);
    value_step(&step, it->base ? it->base : it->trial, state, to);
    num_add(worth, &step, reward);
    if (it->base)
        add_trial_step(it, state, to, &step, worth);
    else if (it->process->shape.opposed) /* once rounded, another ranking may be a shade worse */
        take_shade(it, worth, &step);
    if (!iteration_is_exact(it) && num_sign(reward) != 0)
        take_shade(it, worth, reward);
    num_clear(&step);
}

/* An action, repeated until it leaves its state, gains gain / leave over that state's value. */
struct price {
    num gain;  /* the mean worth of its arcs */
    num leave; /* the chance that it leads elsewhere */
};

static inline void price_action(const struct iteration *it, uint32_t state, uint32_t action,
                                const num *prob, struct price *price)
{
    const struct process_shape *shape = &it->process->shape;
    uint32_t first = shape->first_arc[action], end = shape->first_arc[action + 1];
    num worth, gain, leave;

    precision_spend(it->precision, 2 * (end - first));
    num_init(&worth);
    num_init(&gain);
    num_init(&leave);
    for (uint32_t k = first; k < end; k++, prob++) {
        arc_worth(it, state, k, &worth);
        num_add_product(&gain, prob, &worth);
        if (shape->to[k] != state)
            num_add(&leave, &leave, prob);
    }
    num_swap(&price->gain, &gain);
    num_swap(&price->leave, &leave);
    num_clear(&worth);
    num_clear(&gain);
    num_clear(&leave);
}

/* Whether an action's probabilities come from a ranking. */
static inline bool process_ranks(const struct process *process, uint32_t action)
{
    return process->weigh && process->shape.ranking[process->shape.first_arc[action]] != NONE;
}

/* An action's probabilities as they stand. */
static inline const num *process_probs(const struct process *process, uint32_t action)
{
    return &process->prob[process->shape.first_arc[action]];
}

#endif
