/*
 * The Dijkstra-like method, for costs that are not negative (section 5.3).
 *
 * Nodes settle in order of value, goals first. An action is priced only when all its outcomes have
 * settled, so the opponent can never force a cycle, and cycles of cost 0 do no harm, though the
 * paper's Assumption 5.1 rules them out. The paper scans the actions at each step; we count each
 * action's settled outcomes instead. Time O(m log n) and space O(n + m), for n nodes and m rows.
 */
#include "labels.h"

#define HEAP_KEY ticks
#include "heap.h"

void dijkstra(struct labels *labels)
{
    const struct model *model = labels->model;
    struct incoming in = labels_incoming(labels);
    struct heap candidates = heap_new(model->nodes); /* the paper's V */
    uint32_t *settled = mem_zeroed(model->actions, sizeof *settled);

    for (uint32_t x = 0; x < model->nodes; x++)
        if (labels->value[x] != TICKS_INF)
            heap_set(&candidates, x, labels->value[x]);
    while (candidates.count > 0) {
        uint32_t y = heap_pop(&candidates);

        limit_check();
        labels->settled = labels->value[y];
        labels->updates++;
        trace_settling(labels, y);
        for (uint32_t i = in.first[y]; i < in.first[y + 1]; i++) {
            uint32_t a = in.at[i].action, x = model->from[a];

            if (++settled[a] < model->first_outcome[a + 1] - model->first_outcome[a])
                continue;
            ticks value = price(model, a, labels->value);
            if (value < labels->value[x]) {
                labels_set(labels, x, (struct choice){value, a});
                heap_set(&candidates, x, value);
            }
        }
    }
    heap_free(&candidates);
    mem_free(settled);
}
