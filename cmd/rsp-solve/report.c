/* The result: the question, the verdict on the policy, the route that is forced, and the tables. */
#include "rsp.h"

const struct table nodes_table = {"nodes", {{"node"}, {"value"}, {"action"}}};

/*
 * A route from the start to a goal that takes a worst outcome at each step. It is found breadth
 * first, since such steps can also circle for free. Returns its last node, or NONE if there is no
 * such route, and leaves the way back in before[].
 */
static uint32_t find_route(const struct labels *labels, uint32_t *before)
{
    const struct model *model = labels->model;
    LIST(uint32_t) queue = {0};

    if (ticks_abs(labels->value[model->start]) != TICKS_INF)
        PUSH(queue, model->start);
    for (size_t next = 0; next < queue.count; next++) {
        uint32_t x = queue.at[next], a = labels->action[x];

        if (model_is_goal(model, x))
            return x;
        for (uint32_t o = model->first_outcome[a]; o < model->first_outcome[a + 1]; o++) {
            uint32_t y = model->to[o];

            if (before[y] == NONE && y != model->start &&
                extend(model->cost[o], labels->value[y]) == labels->value[x]) {
                before[y] = x;
                PUSH(queue, y);
            }
        }
    }
    return NONE;
}

static void write_route(const struct labels *labels, struct writer *w)
{
    const struct model *model = labels->model;
    uint32_t *before = mem_indices(model->nodes, NONE);
    LIST(uint32_t) route = {0};

    for (uint32_t x = find_route(labels, before); x != NONE; x = before[x])
        PUSH(route, x);
    write_key(w, "route");
    if (route.count == 0) {
        write_name(w, NULL);
        return;
    }
    write_list(w);
    while (route.count > 0)
        write_name(w, model_node_name(model, route.at[--route.count]));
    write_list_end(w);
}

static void write_verdict(const struct verdict *verdict, const struct model *model,
                          struct writer *w)
{
    const struct walk *witness = &verdict->witness;

    write_key(w, "proper");
    write_bool(w, verdict->proper);
    write_key(w, "regular");
    write_bool(w, verdict->regular);
    if (witness->lasso.count > 0) {
        write_key(w, "cycle");
        write_list(w);
        for (size_t i = witness->stem; i < witness->lasso.count; i++)
            write_name(w, model_node_name(model, witness->lasso.at[i]));
        write_name(w, model_node_name(model, witness->lasso.at[witness->stem]));
        write_list_end(w);
        write_key(w, "cycle_cost");
        write_ticks(w, witness->cycle_cost, model->scale);
    }
    if (verdict->dead_end != NONE) {
        write_key(w, "dead_end");
        write_name(w, model_node_name(model, verdict->dead_end));
    }
}

static void write_setting(struct writer *w, const char *key, struct ratio setting)
{
    if (ratio_given(setting)) {
        write_key(w, key);
        write_exact(w, setting.num, setting.den);
    }
}

static bool is_answered(const struct problem *problem, uint32_t node)
{
    return !problem->from_start || problem->labels.value[node] != TICKS_INF ||
           node == problem->model->start;
}

void report(const struct problem *problem, struct writer *w)
{
    const struct model *model = problem->model;
    const struct labels *labels = &problem->labels;

    write_key(w, "objective");
    write_name(w, problem->question->objective == OBJECTIVE_PROPER ? "proper" : "minimax");
    write_setting(w, "perturb", problem->question->perturb);
    write_setting(w, "initial", problem->question->initial);
    if (problem->base.text) {
        write_key(w, "base_value");
        write_value(w, problem->base);
    }
    if (problem->verdict.given)
        write_verdict(&problem->verdict, model, w);
    if (model->start != NONE)
        write_route(labels, w);

    if (problem->job->wants_policy) {
        write_table(w, &nodes_table, !labels->trace);
        for (uint32_t x = 0; x < model->nodes; x++) {
            if (!is_answered(problem, x))
                continue;
            write_name(w, model_node_name(model, x));
            write_ticks(w, labels->value[x], model->scale);
            write_name(w, labels->action[x] == NONE ? NULL
                                                    : model_action_name(model, labels->action[x]));
        }
    }
    if (labels->trace)
        trace_write(labels->trace, w);
}

void draw(const struct problem *problem, struct picture *picture)
{
    const struct model *model = problem->model;
    char text[NUMBER_TEXT];

    for (uint32_t x = 0; x < model->nodes; x++) {
        if (problem->labels.action[x] != NONE)
            picture_mark(picture, problem->labels.action[x], NULL);
        if (is_answered(problem, x) && !model_is_goal(model, x))
            picture_note(
                picture, x,
                mem_format("value %s", ticks_text(text, problem->labels.value[x], model->scale)));
    }
}
