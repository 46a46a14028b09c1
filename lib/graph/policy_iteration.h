/*
 * The greatest expected reward until a decision process is left, over the policies that surely
 * leave it, in either kind of number (arith.h). A chance is a reward for leaving at a goal; for the
 * least of anything, negate the rewards.
 *
 *     struct process *process = process_new(states, most_actions, most_arcs, NULL, NULL);
 *     for (each state, in order: it is quickest with those nearest the way out first) {
 *         for (each of its actions) {
 *             for (each of its arcs)
 *                 process_add_arc(process, to, &prob, &reward);
 *             process_end_action(process, name, merit);
 *         }
 *         process_end_state(process);
 *     }
 *     process_solve(process);
 *
 * The first policy takes the actions of most merit, and must surely leave. The rewards may be
 * changed and the process solved again, which starts from the last policy and reuses its work.
 *
 * An action's probabilities may be open to choice, if the best choice depends only on how its arcs
 * rank: an interval's free mass goes to the best outcomes, and a traveller takes the best road on
 * offer. The arcs of such an action are added with a NULL prob, in their first ranking.
 */
#ifndef HEDGE_POLICY_ITERATION_H
#define HEDGE_POLICY_ITERATION_H

#include "base/arith.h"
#include "base/names.h"

#define process_new ARITH(process_new)
#define process_add_arc ARITH(process_add_arc)
#define process_end_action ARITH(process_end_action)
#define process_end_state ARITH(process_end_state)
#define process_solve ARITH(process_solve)
#define process_free ARITH(process_free)

/* All of a process that is the same in either kind of number. */
struct process_shape {
    uint32_t states, actions, arcs;
    uint32_t *first_action;     /* by state */
    uint32_t *first_arc, *name; /* by action */
    uint32_t *to;               /* by arc; NONE leaves the process */

    /* The policy. */
    uint32_t *choice;  /* by state, its action */
    uint32_t *ranking; /* each action's arcs, numbered from 0, most favoured first; or NONE */

    /* These may be set before the first solve. */
    bool opposed; /* an opponent ranks the arcs; then any ranking must give each arc some chance */
    double floor; /* a value's error is a share of its size, or of this if that is more */
    uint32_t sweeps; /* looks at every action between evaluations; more, where those are slow */
};

/* Fill prob[] for the arcs of the action with this name. */
typedef void process_weigher(const void *context, uint32_t name, const uint32_t *ranking,
                             uint32_t arcs, num *prob);

struct process {
    struct process_shape shape;
    num *prob, *reward; /* by arc */
    process_weigher *weigh;
    const void *context;

    /* What the last solve found. The values are attained, even if it was stopped at a limit. */
    num *value;      /* by state, once has_values is set */
    bool has_values; /* a policy has been evaluated */
    double error;    /* the share by which the best values may be higher, beyond rounding */
    uint64_t rounds; /* the policies that it evaluated */

    double merit;                /* the most of the state being added */
    uint64_t wider_effort;       /* what all solves have spent on wider numbers */
    struct iteration *iteration; /* what is kept between solves */
};

enum verdict {
    VERDICT_OPTIMAL,  /* the error is proved to be under 5e-10, and is mostly 0 */
    VERDICT_UNPROVED, /* the error is infinite; never in fractions */
    VERDICT_UNBOUNDED /* the policy stays for ever on cycles that earn a reward */
};

struct process *process_new(uint32_t states, size_t most_actions, size_t most_arcs,
                            process_weigher *weigh, const void *context);

/* A NULL reward is 0. */
void process_add_arc(struct process *process, uint32_t to, const num *prob, const num *reward);
void process_end_action(struct process *process, uint32_t name, double merit);
void process_end_state(struct process *process);

/* Fails with FAIL_METHOD if a value is beyond the range of doubles. */
enum verdict process_solve(struct process *process);

void process_free(struct process *process);

/* The name of a state's action. */
static inline uint32_t process_choice(const struct process *process, uint32_t state)
{
    return process->shape.name[process->shape.choice[state]];
}

#endif
