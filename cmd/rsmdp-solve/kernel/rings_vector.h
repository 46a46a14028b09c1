/*
 * Equation 7 for a block of budgets at once. An arc is a load and a multiply-add for the whole
 * block, and the choice of action a maximum.
 */
#ifndef RSMDP_RINGS_VECTOR_H
#define RSMDP_RINGS_VECTOR_H

#include "rings.h"
#include "vector.h"

/* The arcs of the state so many places on are fetched while this one is worked on. */
enum { VECTORS = BLOCK / LANES, AHEAD = 3 };

INLINE void prefetch(const struct rings *rings, const struct schedule *schedule, uint32_t place,
                     int64_t budget, int width)
{
    const double *own = &rings->values[ring_index(rings->ring[place], budget)];
    uint32_t end = schedule->first_arc[schedule->first_action[place + 1]];

    __builtin_prefetch(&rings->arcs[end + ARCS_AHEAD]);
    for (uint32_t k = schedule->first_arc[schedule->first_action[place]]; k < end; k++) {
        struct ring_arc arc = rings->arcs[k];
        const double *at = &rings->values[ring_index(arc.to, budget - arc.cost)];

        for (int lane = 0; lane < width; lane += LINE)
            __builtin_prefetch(at + lane);
        __builtin_prefetch(at + width - 1);
    }
    for (int lane = 0; lane < width; lane += LINE)
        __builtin_prefetch(own + lane, 1);
}

/* Returns false, having stored nothing, if the action held is beaten somewhere in the block. */
INLINE bool update_place(const struct rings *rings, const struct schedule *schedule, uint32_t place,
                         int64_t budget, int width, bool with_policy)
{
    const size_t vectors = (size_t)width / LANES;
    vector best[VECTORS], kept[VECTORS], zero = {0};

    EACH(v, vectors, best[v] = kept[v] = vector_of(NO_PRICE));
    for (uint32_t a = schedule->first_action[place]; a < schedule->first_action[place + 1]; a++) {
        vector price[VECTORS];

        EACH(v, vectors, price[v] = zero);
        for (uint32_t k = schedule->first_arc[a]; k < schedule->first_arc[a + 1]; k++) {
            struct ring_arc arc = rings->arcs[k];
            const vector *worth =
                (const vector *)&rings->values[ring_index(arc.to, budget - arc.cost)];

            EACH(v, vectors, price[v] += arc.prob * worth[v]);
        }
        if (with_policy && a == schedule->held[place])
            EACH(v, vectors, kept[v] = price[v]);
        EACH(v, vectors, best[v] = vector_max(price[v], best[v]));
    }
    if (with_policy) {
        mask beaten = {0};

        EACH(v, vectors, beaten |= vector_beats(best[v], kept[v]));
        if (mask_any(beaten))
            return false;
    }

    double *own = &rings->values[ring_index(rings->ring[place], budget)];
    vector *at = (vector *)own, *copy = (vector *)(own + ring_copy(rings->ring[place], budget));

    if (budget >= schedule->guaranteed[place])
        EACH(v, vectors, best[v] = vector_of(1));
    EACH(v, vectors, at[v] = copy[v] = vector_to_chance(best[v]));
    return true;
}

INLINE void update_places(const struct store *store, const uint32_t *places, size_t count,
                          int64_t budget, int width, bool with_policy)
{
    const struct rings rings = *(const struct rings *)store;
    const struct schedule schedule = *store->schedule;
    int shift = __builtin_ctz(schedule.width / (uint32_t)width);
    size_t part = ((size_t)1 << shift) - 1;

    /* A block that is wider than the loop is taken in parts, all of one place before the next. */
    for (size_t i = 0; i < count << shift; i++) {
        const uint32_t *place = &places[i >> shift];
        int64_t from = budget + (int64_t)(i & part) * width, sure = schedule.guaranteed[*place];
        bool becomes_sure = from < sure && sure < from + width;

        if (i + AHEAD < count << shift)
            prefetch(&rings, &schedule, places[(i + AHEAD) >> shift],
                     budget + (int64_t)((i + AHEAD) & part) * width, width);
        if (becomes_sure || !update_place(&rings, &schedule, *place, from, width, with_policy))
            for (int lane = 0; lane < width; lane++)
                store->update_budget(store, place, 1, from + lane);
    }
}

INLINE void update_width(const struct store *store, const uint32_t *places, size_t count,
                         int64_t budget, int width)
{
    if (store->schedule->held)
        update_places(store, places, count, budget, width, true);
    else
        update_places(store, places, count, budget, width, false);
}

/* The loop is compiled for each width, with a policy and without. */
static TARGET void rings_update(const struct store *store, const uint32_t *places, size_t count,
                                int64_t budget)
{
    if (store->schedule->width >= BLOCK)
        update_width(store, places, count, budget, BLOCK);
    else if (store->schedule->width == BLOCK / 2)
        update_width(store, places, count, budget, BLOCK / 2);
    else if (LANES <= NARROWEST)
        update_width(store, places, count, budget, NARROWEST);
}

#endif
