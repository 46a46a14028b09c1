/* What a method finds, and what is then made of its policy (answer/answer.h). */
#ifndef CTP_SOLUTION_H
#define CTP_SOLUTION_H

#include "model/result.h"
#include "problem/cost.h"
#include "problem/problem.h"

/* A number that is exact if its standard error is 0, and unknown if it is NaN. */
struct figure {
    double value, standard_error;
};

#define NO_FIGURE ((struct figure){NAN, NAN})

/* One simulated trip. */
struct trip {
    double cost;
    double hindsight; /* the cost to one who knew the weather */
    uint32_t draws;   /* the weathers drawn for it; all but the last were bad */
    bool has_route, arrived;
};

struct cost_chance {
    double cost, prob;
};

typedef LIST(struct cost_chance) cost_list;

/* Costs here are in the user's units. Any part may be missing. */
struct solution {
    struct result result;

    /* The policy is a ranking with a value for each node, or else has memory. */
    struct ranked_pair *ranking;
    double *values; /* set only if the ranking is to be shown */
    struct belief_policy *policy;
    struct decision_dag *decisions;
    bool lacks_table; /* its decisions are known to be too many, or left to chance */
    bool is_trivial;  /* it gives up at once, since the trip is over or hopeless */

    /* The policy's settings. */
    uint64_t samples;    /* that each decision draws */
    const char *penalty; /* of detour */
    double penalty_weight;
    bool shortest_first; /* of paths-commit */

    struct trip *trips;
    uint64_t trip_count, trip_work; /* of them all */
    double *crossings;              /* by action, on the average one of those trips */

    /* Actions at the start, or NONE. */
    uint32_t next;           /* given the observed costs */
    uint32_t first_move;     /* whatever is seen there */
    uint32_t preferred_move; /* if each edge there has its least cost */
    bool knows_next, knows_first_move;

    struct figure reachable, arrival, cost_given_arrival;
    const char *arrival_policy; /* the method that they describe, if not the result's */
    bool cost_is_sampled;       /* so its standard error counts, even if it is 0 */
    bool has_sampled;           /* trips other than those above were made for some figure */
    cost_list costs;            /* rising */
    uint64_t cost_samples;      /* 0 if they are exact */

    double upper_so_far; /* a bound on the optimum, in case a limit is reached */
    bool fell_back;      /* the optimum took more work than was allowed */
    bool is_unproved;    /* resample could not prove its policy optimal at every node */
    bool cut_off;        /* the value is infinite because the goal can be cut off */
};

static inline struct solution solution_new(const char *algorithm)
{
    return (struct solution){
        .result = {.algorithm = algorithm},
        .next = NONE,
        .first_move = NONE,
        .preferred_move = NONE,
        .reachable = NO_FIGURE,
        .arrival = NO_FIGURE,
        .cost_given_arrival = NO_FIGURE,
        .upper_so_far = HUGE_VAL,
    };
}

/* Set the value, from ticks. */
static inline void solution_set(struct solution *solution, const struct problem *problem,
                                enum status status, const num *value)
{
    solution->result.status = status;
    solution->result.value = cost_value(value, problem->model);
}

/* Declare a method that is compiled for doubles and for fractions. */
#define METHOD_BOTH(name)                                                                \
    ARITH_BOTH(enum outcome, name, const struct problem *problem, struct limits *limits, \
               struct solution *solution)

#endif
