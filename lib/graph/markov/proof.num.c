/*
 * The proof that a policy is within the tolerance of the best. It is a bound u on the states, such
 * that for every action the mean of reward + u(next) - u(state) is at most 0. Then no policy earns
 * more than u, however long it stays. Each term may be off by 2^-47 of itself (arc_worth()), which
 * is as if the probabilities and rewards were rounded, and does not add up over a stay.
 *
 * That test needs the differences of u, which may be far smaller than u. So policy iteration goes
 * on with each value as the sum of two numbers, the second from a step of iterative refinement.
 * Differences that are too small even for that are made 0: the states are merged, as if a traveller
 * could move among them at will. That can only raise the values, so they remain a bound. It raises
 * them very little on the plateaus of an ordinary model, where a traveller can wait for 1e50 steps
 * and gain nothing. Where a tiny gain compounds, it raises them much, and the proof fails.
 * It can then be tried with no merging.
 */
#include "iteration.h"

enum {
    LEVEL = 16, /* neighbours are merged if their values are within so many times the noise */
    MERGED_MARGIN = 4, /* for the improvement that follows, likewise */
    MOST_ROUNDS = 200,
    IDLE_ROUNDS = 16, /* that may gain nothing but noise, with no states merged */
};

/* An error below this is no more than that of solving a chain. */
static const double rounding_error = 1e-13;

struct proof {
    struct iteration *whole;     /* of the process to be proved */
    struct iteration *iteration; /* that again, or that of the last quotient */
    uint32_t *state; /* by state of the whole, its state in the quotient; NULL if none yet */
    struct price price;
    num best, gap, bar;
    double error; /* the greatest share by which the values are above the policy's */
    bool is_low;  /* some are below it, so states that are level now may not be in the end */
};

static uint32_t find_root(uint32_t *parent, uint32_t s)
{
    while (parent[s] != s)
        s = parent[s] = parent[parent[s]];
    return s;
}

/* Number the sets of states that arcs of no reward join at one level. Returns their count. */
static uint32_t find_levels(struct proof *proof, uint32_t *set)
{
    const struct iteration *it = proof->iteration;
    const struct process_shape *shape = &it->process->shape;
    uint32_t count = 0;

    for (uint32_t s = 0; s < shape->states; s++)
        set[s] = s;
    for (uint32_t s = 0; s < shape->states; s++) {
        uint32_t end = shape->first_arc[shape->first_action[s + 1]];

        limit_check();
        num_set_int(&proof->gap, LEVEL);
        num_mul(&proof->gap, &proof->gap, &it->noise);
        iteration_share(it, &proof->bar, &proof->gap, &it->trial[s]);
        for (uint32_t k = shape->first_arc[shape->first_action[s]]; k < end; k++) {
            if (shape->to[k] == NONE || num_sign(&it->process->reward[k]) != 0)
                continue;
            value_step(&proof->gap, it->trial, s, shape->to[k]);
            num_abs(&proof->gap, &proof->gap);
            if (num_less(&proof->gap, &proof->bar)) {
                uint32_t a = find_root(set, s), b = find_root(set, shape->to[k]);

                set[a > b ? a : b] = a > b ? b : a;
            }
        }
    }
    /* A parent comes before its child, so it has its number by then. */
    for (uint32_t s = 0; s < shape->states; s++)
        set[s] = set[s] == s ? count++ : set[set[s]];
    return count;
}

/* Whether an action only moves within a set of states, for nothing. */
static bool is_idle(const struct process *process, uint32_t action, const uint32_t *set,
                    uint32_t within)
{
    const struct process_shape *shape = &process->shape;

    for (uint32_t k = shape->first_arc[action]; k < shape->first_arc[action + 1]; k++)
        if (shape->to[k] == NONE || set[shape->to[k]] != within || num_sign(&process->reward[k]))
            return false;
    return true;
}

/* The process with each set as one state. An opponent is held to the rankings as they stand. */
static struct process *make_quotient(const struct process *whole, const uint32_t *set,
                                     uint32_t count)
{
    const struct process_shape *shape = &whole->shape;
    struct process *quotient = process_new(count, shape->actions, shape->arcs,
                                           shape->opposed ? NULL : whole->weigh, whole->context);
    uint32_t *first = mem_indices(count, NONE), *next = mem_alloc(shape->states, sizeof *next);

    quotient->shape.floor = shape->floor;
    for (uint32_t s = shape->states; s-- > 0;) {
        next[s] = first[set[s]];
        first[set[s]] = s;
    }
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t s = first[i]; s != NONE; s = next[s])
            for (uint32_t a = shape->first_action[s]; a < shape->first_action[s + 1]; a++)
                if (!is_idle(whole, a, set, i))
                    process_copy_action(quotient, whole, a, set, a == shape->choice[s]);
        process_end_state(quotient);
    }
    mem_free(first);
    mem_free(next);
    return quotient;
}

/* Choose the best of the actions that leave a merged state, even if all seem to lose. */
static void choose_way_out(struct proof *proof, uint32_t s)
{
    const struct process *process = proof->iteration->process;
    bool found = false;

    for (uint32_t a = process->shape.first_action[s]; a < process->shape.first_action[s + 1]; a++) {
        price_action(proof->iteration, s, a, process_probs(process, a), &proof->price);
        if (num_sign(&proof->price.leave) == 0)
            continue;
        num_div(&proof->gap, &proof->price.gain, &proof->price.leave);
        if (!found || num_less(&proof->best, &proof->gap)) {
            num_swap(&proof->best, &proof->gap);
            process->shape.choice[s] = a;
            found = true;
        }
    }
}

static void leave_quotient(struct proof *proof)
{
    if (proof->iteration == proof->whole)
        return;
    proof->whole->process->rounds += proof->iteration->process->rounds;
    process_free(proof->iteration->process);
}

/* Go on with a quotient, if any states are level or one is called for. Returns whether it did. */
static bool merge_levels(struct proof *proof, bool is_needed)
{
    const struct iteration *old = proof->iteration;
    uint32_t states = old->process->shape.states, *set = mem_alloc(states, sizeof *set);
    uint32_t count = find_levels(proof, set);

    if (count == states && !is_needed) {
        mem_free(set);
        return false;
    }
    struct iteration *merged =
        iteration_start(make_quotient(old->process, set, count), old->precision);
    uint32_t *members = mem_indices(count, 0);

    for (uint32_t s = 0; s < states; s++)
        if (members[set[s]]++ == 0 || num_less(&merged->trial[set[s]], &old->trial[s]))
            num_set(&merged->trial[set[s]], &old->trial[s]);
    leave_quotient(proof);
    proof->iteration = merged;
    for (uint32_t i = 0; i < count; i++)
        if (members[i] > 1)
            choose_way_out(proof, i);
    mem_free(members);

    if (!proof->state) {
        proof->state = set;
        return true;
    }
    for (uint32_t s = 0; s < proof->whole->process->shape.states; s++)
        proof->state[s] = set[proof->state[s]];
    mem_free(set);
    return true;
}

/* Take the values as a base, with trial values of 0 on top of it. */
static void set_base(struct iteration *it)
{
    it->base = it->trial;
    it->trial = nums_new(it->process->shape.states);
}

static void drop_base(struct iteration *it)
{
    nums_free(it->trial, it->process->shape.states);
    it->trial = it->base;
    it->base = NULL;
}

/* Make the trial values the error of the base. Its residuals are taken with no shade. */
static void refine(struct proof *proof)
{
    struct iteration *it = proof->iteration;
    const struct process *process = it->process;
    const struct process_shape *shape = &process->shape;

    for (uint32_t s = 0; s < shape->states; s++) {
        uint32_t action = shape->choice[s];

        for (uint32_t k = shape->first_arc[action]; k < shape->first_arc[action + 1]; k++) {
            value_step(&proof->gap, it->base, s, shape->to[k]);
            num_add(&proof->gap, &proof->gap, &process->reward[k]);
            num_add_product(&it->trial[s], &process->prob[k], &proof->gap);
        }
    }
    chain_solve(it->chain, it->trial);
}

/* Whether the values, with their base if they have one, are near those of the kept policy. */
static bool is_within_tolerance(struct proof *proof)
{
    const struct iteration *it = proof->iteration;
    const struct process *whole = proof->whole->process;

    proof->error = 0;
    proof->is_low = false;
    for (uint32_t s = 0; s < whole->shape.states; s++) {
        uint32_t i = proof->state ? proof->state[s] : s;

        num_sub(&proof->gap, &it->trial[i], &whole->value[s]);
        if (it->base)
            num_add(&proof->gap, &proof->gap, &it->base[i]);
        iteration_share(it, &proof->bar, &it->tolerance, &whole->value[s]);
        num_div(&proof->gap, &proof->gap, &proof->bar);
        proof->error = fmax(proof->error, num_to_double(&proof->gap) * TOLERANCE);
        proof->is_low |= num_to_double(&proof->gap) < -1;
    }
    return proof->error < TOLERANCE;
}

/* Hold an opponent to the best answer to the values, at every action. */
static void fix_rankings(struct iteration *it)
{
    const struct process_shape *shape = &it->process->shape;

    for (uint32_t s = 0; s < shape->states; s++)
        for (uint32_t a = shape->first_action[s]; a < shape->first_action[s + 1]; a++) {
            if (!process_ranks(it->process, a))
                continue;
            iteration_rank(it, s, a);
            iteration_adopt_rank(it, a);
        }
}

static bool find_bound(struct proof *proof, bool merges)
{
    bool is_opposed = proof->whole->process->shape.opposed;

    if (is_opposed)
        fix_rankings(proof->whole);
    else if (!proof->whole->chain)
        iteration_evaluate(proof->whole);
    for (int round = 0, idle = 0; round < MOST_ROUNDS; round++) {
        if (merges && !proof->is_low && merge_levels(proof, is_opposed && round == 0)) {
            iteration_improve(proof->iteration, MERGED_MARGIN);
        } else {
            struct iteration *it = proof->iteration;

            set_base(it);
            refine(proof);

            bool changed = iteration_improve(it, 0);
            bool is_proved = !changed && !it->is_loose && is_within_tolerance(proof);

            drop_base(it);
            if (!changed)
                return is_proved;
        }
        if (iteration_evaluate(proof->iteration) != CHAIN_ABSORBS)
            return false;
        if (proof->iteration != proof->whole) {
            if (!is_within_tolerance(proof))
                return false;
            continue;
        }
        enum progress progress = iteration_progress(proof->whole);

        if (progress == PROGRESS_LOSS || (progress == PROGRESS_NONE && ++idle == IDLE_ROUNDS))
            return false;
        iteration_keep_policy(proof->whole);
    }
    return false;
}

bool iteration_prove(struct iteration *it, bool merges)
{
    struct proof proof = {it, it};
    num *numbers[] = {&proof.price.gain, &proof.price.leave, &proof.best, &proof.gap, &proof.bar};

    for (size_t i = 0; i < COUNT(numbers); i++)
        num_init(numbers[i]);

    bool is_proved = find_bound(&proof, merges);

    leave_quotient(&proof);
    mem_free(proof.state);
    for (size_t i = 0; i < COUNT(numbers); i++)
        num_clear(numbers[i]);
    if (is_proved && proof.error > rounding_error)
        it->process->error += proof.error;
    if (!is_proved) {
        iteration_restore_policy(it);
        for (uint32_t s = 0; s < it->process->shape.states; s++)
            num_set(&it->trial[s], &it->process->value[s]);
    }
    return is_proved;
}
