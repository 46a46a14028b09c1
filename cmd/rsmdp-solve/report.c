/* The result: the question as it took effect, and the policy, the table and the curve. */
#include <stdlib.h>

#include "rsmdp.h"

/* Each table has its exact values in a last column, under --exact. */
static const struct table curve_tables[] = {
    {"curve", {{"budget"}, {"value"}}},
    {"curve", {{"budget"}, {"value"}, {"exact"}}},
};
static const struct table bounded_curve_table = {"curve", {{"budget"}, {"value"}, {"upper"}}};
static const struct table pair_tables[] = {
    {"table", {{"state"}, {"budget"}, {"value"}}},
    {"table", {{"state"}, {"budget"}, {"value"}, {"exact"}}},
};

static void write_setting(struct writer *w, const char *key, struct ratio setting)
{
    if (ratio_given(setting)) {
        write_key(w, key);
        write_exact(w, setting.num, setting.den);
    }
}

static void write_finding(struct writer *w, const char *key, struct value value)
{
    if (value.text) {
        write_key(w, key);
        write_value(w, value);
    }
}

static void write_point(const struct problem *problem, const struct point *point, struct writer *w)
{
    write_ticks(w, point->budget, problem->model->scale);
    write_double(w, point->value);
    if (problem->question->exact)
        write_fraction(w, point->exact);
}

static void write_policy(const struct problem *problem, struct writer *w, bool main)
{
    const struct model *model = problem->model;
    const struct rules *policy = problem_policy(problem);

    write_table(w, &policy_table, main);
    for (uint32_t i = 0; i < policy->first[model->nodes]; i++) {
        write_name(w, model_node_name(model, policy->at[i].state));
        write_exact(w, policy->at[i].budget, model->scale);
        write_name(w, model_action_name(model, policy->at[i].action));
    }
}

static int by_budget_and_state(const void *left, const void *right)
{
    const struct point *a = left, *b = right;

    if (a->budget != b->budget)
        return a->budget < b->budget ? -1 : 1;
    return (a->state > b->state) - (a->state < b->state);
}

static void write_pairs(const struct problem *problem, struct writer *w, bool main)
{
    const struct record *record = problem->answer.safe;

    qsort(record->table.at, record->table.count, sizeof *record->table.at, by_budget_and_state);
    write_table(w, &pair_tables[problem->question->exact], main);
    for (size_t i = 0; i < record->table.count; i++) {
        write_name(w, model_node_name(problem->model, record->table.at[i].state));
        write_point(problem, &record->table.at[i], w);
    }
}

/* A row wherever either bound steps. The upper is followed only until it reaches a quantile. */
static void write_bounded_curve(const struct problem *problem, struct answer answer,
                                struct writer *w)
{
    const struct point *low = answer.safe->curve.at, *low_end = low + answer.safe->curve.count;
    const struct point *high = answer.hopeful->curve.at,
                       *high_end = high + answer.hopeful->curve.count;
    double lower = 0, upper = 0;

    write_table(w, &bounded_curve_table, true);
    while (low < low_end || high < high_end) {
        ticks budget = high == high_end || (low < low_end && low->budget < high->budget)
                           ? low->budget
                           : high->budget;

        if (low < low_end && low->budget == budget)
            lower = low++->value;
        if (high < high_end && high->budget == budget)
            upper = high++->value;
        write_ticks(w, budget, problem->model->scale);
        write_double(w, lower);
        write_double(w, budget > answer.hopeful->reached ? 1 : fmax(lower, upper));
    }
}

static void write_curve(const struct problem *problem, struct writer *w)
{
    struct answer answer = problem->trace.safe ? problem->trace : problem->answer;

    if (answer.hopeful) {
        write_bounded_curve(problem, answer, w);
        return;
    }
    write_table(w, &curve_tables[problem->question->exact], true);
    for (size_t i = 0; i < answer.safe->curve.count; i++)
        write_point(problem, &answer.safe->curve.at[i], w);
}

void report(const struct problem *problem, struct writer *w)
{
    const struct question *question = problem->question;
    const struct answer *answer = &problem->answer;
    ticks grid = answer->resolution ? answer->resolution : problem->trace.resolution;

    write_key(w, "objective");
    write_name(w, question->objective == OBJECTIVE_PROBABILITY ? "probability" : "expected-cost");
    write_setting(w, "budget", problem->budget);
    write_setting(w, "budget_factor", question->factor);
    write_finding(w, "expected_cost", problem->expected_cost);
    write_setting(w, "quantile", question->quantile);
    if (ratio_given(question->quantile) && (record_is_done(answer->safe) || !problem->follows))
        write_finding(w, "probability", value_of_double(answer->safe->value));
    write_setting(w, "resolution",
                  grid ? (struct ratio){grid, problem->model->scale} : question->resolution);
    write_finding(w, "computed", problem->computed);
    if (problem->at_quantile.runs) {
        write_finding(w, "simulated", value_of_double(problem->at_quantile.mean));
        write_finding(w, "simulated_stderr", value_of_double(problem->at_quantile.standard_error));
    }

    /* In text the last of these is the main table, so that gnuplot sees a curve and comments. */
    if (problem->job->wants_policy)
        write_policy(problem, w, !question->table && !question->curve);
    if (question->table)
        write_pairs(problem, w, !question->curve);
    if (question->curve)
        write_curve(problem, w);
}
