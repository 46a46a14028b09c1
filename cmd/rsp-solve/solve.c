/* From a model and a question to a result: the set-up, the method, and the bounds at a limit. */
#include "rsp.h"

/* Make the cost of every outcome that enters a barred node infinite. */
static void close_barred(struct model *model)
{
    uint32_t node = 0;

    while (node < model->nodes && !model_is_barred(model, node))
        node++;
    if (node == model->nodes)
        return;
    for (uint32_t outcome = 0; outcome < model->outcomes; outcome++)
        if (model_is_barred(model, model->to[outcome]))
            model->cost[outcome] = TICKS_INF;
}

/* Section 4's perturbed problem: every step costs delta more. */
static void perturb(struct model *model, ticks delta)
{
    for (uint32_t o = 0; o < model->outcomes; o++)
        model->cost[o] = extend(model->cost[o], delta);
    model->min_cost = ticks_add(model->min_cost, delta);
    model->max_cost = ticks_add(model->max_cost, delta);
}

struct policy_reader {
    struct labels *labels;
    bool *listed;
};

static void read_node(void *context, const struct cell *row)
{
    struct policy_reader *reader = context;
    const struct model *model = reader->labels->model;
    const struct cell *node = &row[0], *action = &row[2];
    uint32_t x = model_find_node(model, cell_text(node), node->line);

    if (reader->listed[x])
        fail_at(node->line, "node '%s' has a second row; a policy gives it one action", node->text);
    reader->listed[x] = true;
    if (action->count > 0 || action->text) {
        uint32_t a = model_find_action(model, x, cell_text(action), action->line);

        reader->labels->action[x] = model_is_goal(model, x) ? NONE : a;
    }
}

static void read_policy(const struct job *job, struct labels *labels)
{
    struct policy_reader reader = {labels, mem_zeroed(job->model->nodes, sizeof(bool))};

    policy_read(job->policy, &nodes_table, read_node, &reader);
    mem_free(reader.listed);
}

/* Give the labels the values of their policy where it is proper, and no action where it is not. */
static void keep_proper_part(struct labels *labels)
{
    for (uint32_t x = 0; x < labels->model->nodes; x++)
        labels->value[x] = model_is_goal(labels->model, x) ? 0 : TICKS_INF;
    evaluate_proper(labels);
    for (uint32_t x = 0; x < labels->model->nodes; x++)
        if (labels->value[x] == TICKS_INF)
            labels->action[x] = NONE;
}

void optimize(struct problem *problem, descent *descend)
{
    problem->status = STATUS_OPTIMAL;
    if (problem->job->policy)
        keep_proper_part(&problem->labels);
    if (ratio_given(problem->question->initial)) {
        initial_solve(problem, descend);
    } else if (problem->question->objective == OBJECTIVE_PROPER) {
        proper_solve(&problem->labels, descend);
    } else {
        minimax_solve(&problem->labels, descend);
        if (problem->job->wants_report)
            judge_policy(problem);
    }
}

static bool only_evaluates(const struct job *job)
{
    return job->policy && !job->algorithm;
}

static void run(void *context)
{
    struct problem *problem = context;

    if (only_evaluates(problem->job)) {
        problem->job->result.algorithm = "policy";
        problem->status = STATUS_EVALUATED;
        judge_policy(problem);
    } else {
        job_run_method(problem->job, problem);
    }
}

/* What no policy can beat, however little was done before a limit. */
static ticks lower_bound(const struct problem *problem)
{
    const struct model *model = problem->model;
    ticks known = model->min_cost >= 0 ? 0 : -TICKS_INF;

    if (problem->question->objective == OBJECTIVE_MINIMAX)
        return known;

    /* A proper route has fewer steps than there are nodes. */
    ticks steepest;
    if (known < 0 && !__builtin_mul_overflow(model->min_cost, model->nodes, &steepest))
        known = steepest;
    if (problem->labels.settled > known)
        known = problem->labels.settled;
    return problem->lower > known ? problem->lower : known;
}

/* After a limit, the policy as it stands is the safe end wherever it is proper. */
static void salvage(struct problem *problem)
{
    const struct model *model = problem->model;
    struct labels *labels = &problem->labels;
    struct result *result = &problem->job->result;

    *labels = (struct labels){.model = model,
                              .value = labels->value,
                              .action = labels->action,
                              .settled = labels->settled,
                              .updates = labels->updates,
                              .evaluations = labels->evaluations};
    keep_proper_part(labels);
    problem->verdict.given = false;
    problem->status = STATUS_BOUNDED;
    if (model->start != NONE) {
        ticks upper = labels->value[model->start], lower = lower_bound(problem);

        result->lower = value_of_ticks(lower < upper ? lower : upper, model->scale);
        result->upper = value_of_ticks(upper, model->scale);
    }
}

struct problem *solve(struct job *job)
{
    const struct question *question = job->tool->question;
    struct model *model = job->model;
    struct problem *problem = mem_alloc(1, sizeof *problem);

    *problem = (struct problem){.job = job,
                                .question = question,
                                .model = model,
                                .initial = TICKS_INF,
                                .lower = -TICKS_INF};
    close_barred(model);
    if (ratio_given(question->perturb))
        perturb(model, model_ticks(model, question->perturb));
    if (question->initial.den != 0)
        problem->initial = model_ticks(model, question->initial);

    struct labels *labels = &problem->labels;
    *labels = labels_new(model);
    labels->seed = job->seed;
    if (job->policy)
        read_policy(job, labels);
    if (question->trace)
        labels->trace = trace_new(model);

    uint64_t mark = mem_mark();
    if (!job_try(job, run, problem)) {
        mem_release(mark); /* it may be memory that ran out */
        problem->base = (struct value){0};
        salvage(problem);
    }
    job->result.status = problem->status;
    if (model->start != NONE)
        job->result.value = value_of_ticks(labels->value[model->start], model->scale);
    job_count(job, "updates", labels->updates);
    job_count(job, "evaluations", labels->evaluations);
    if (problem->from_start)
        job_count(job, "subproblems", problem->subproblems);
    return problem;
}
