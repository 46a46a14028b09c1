/* The answer in the user's terms: times and not steps, and the model's units and names. */
#include "efh.h"

static const struct table stops_table = {"stops", {{"time"}, {"prob"}, {"exact_prob"}}};

static void to_units(mpq_t count, const struct graph *graph)
{
    mpq_t scale;

    mpq_init(scale);
    ticks_to_mpq(scale, graph->scale, 1);
    mpq_div(count, count, scale);
    mpq_clear(scale);
}

struct value value_in_units(const struct problem *problem, const mpq_t count)
{
    mpq_t units;

    mpq_init(units);
    mpq_set(units, count);
    to_units(units, &problem->graph);

    struct value value = value_of_rational(units);
    mpq_clear(units);
    return value;
}

static struct value value_of_amount(const struct problem *problem, struct amount amount)
{
    mpq_t count;

    mpq_init(count);
    amount_to_mpq(count, amount);
    return value_in_units(problem, count);
}

/* The most that the best plan can be worth. No plan beats the heaviest edge at every step. */
static struct amount ceiling_of(const struct problem *problem)
{
    struct line steepest = {{0, 0}, {problem->graph.heaviest, 1}};

    if (!problem->job->limit.status)
        return problem->answer.value;

    struct amount most =
        problem->ceiling.den ? problem->ceiling : line_at(steepest, problem->horizon);
    return amount_compare(most, problem->answer.value) > 0 ? most : problem->answer.value;
}

void report_result(const struct problem *problem)
{
    struct job *job = problem->job;

    job->result.status = job->limit.status ? STATUS_BOUNDED
                         : job->policy     ? STATUS_EVALUATED
                                           : STATUS_OPTIMAL;
    if (!ratio_given(problem->horizon))
        return;
    job->result.value = value_of_amount(problem, problem->answer.value);
    if (job->limit.status) {
        struct value hope = value_of_amount(problem, ceiling_of(problem));

        job->result.lower = problem->question->minimize ? hope : job->result.value;
        job->result.upper = problem->question->minimize ? job->result.value : hope;
    }
}

static bool meets_threshold(const struct problem *problem, struct amount amount)
{
    const struct question *q = problem->question;
    mpq_t value, threshold;

    mpq_inits(value, threshold, NULL);
    amount_to_mpq(value, amount);
    to_units(value, &problem->graph);
    ticks_to_mpq(threshold, q->threshold.num, q->threshold.den);
    return q->minimize ? mpq_cmp(value, threshold) <= 0 : mpq_cmp(value, threshold) >= 0;
}

/* Between two bounds, the answer may be open. */
static void report_threshold(const struct problem *problem, struct writer *w)
{
    bool met = meets_threshold(problem, problem->answer.value);

    write_key(w, "threshold");
    write_exact(w, problem->question->threshold.num, problem->question->threshold.den);
    write_key(w, "meets_threshold");
    if (met == meets_threshold(problem, ceiling_of(problem)))
        write_bool(w, met);
    else
        write_name(w, NULL);
}

static void report_question(const struct problem *problem, struct writer *w)
{
    static const char *const stopping[] = {"worst", "best", "fixed", "given"};
    const struct question *q = problem->question;
    struct ratio horizon = problem->horizon;

    write_key(w, "stopping");
    write_name(w, stopping[problem->stopping]);
    if (problem->stopping == STOP_GIVEN) {
        write_key(w, "distribution");
        write_name(w, q->distribution);
    }
    write_key(w, "horizon");
    if (ratio_given(horizon))
        write_exact(w, horizon.num - problem->earliest * horizon.den, horizon.den);
    else
        write_name(w, NULL);
    write_key(w, "first_step");
    write_count(w, (uint64_t)q->first_step);
    write_key(w, "minimize");
    write_bool(w, q->minimize);
    write_key(w, "dead_ends");
    write_name(w, q->dead_ends == DEAD_ENDS_STAY ? "stay" : "avoid");
    write_key(w, "stationary");
    write_bool(w, q->stationary);
}

static void report_stops(const struct problem *problem, struct writer *w)
{
    struct stops stops = stops_of(problem);

    write_table(w, &stops_table, false);
    for (size_t i = 0; i < stops.count; i++) {
        struct value prob = value_of_ticks(stops.at[i].mass, stops_total(stops));
        ticks step = stops.at[i].step;

        write_ticks(w, step == TICKS_INF ? step : step - problem->earliest, 1);
        write_value(w, prob);
        write_name(w, prob.exact);
    }
}

static void report_plan(const struct problem *problem, struct writer *w, bool main)
{
    const struct plan *plan = &problem->answer.plan;
    const struct graph *graph = &problem->graph;

    write_table(w, &plan_table, main);
    for (const struct leg *leg = plan->legs.at; leg < plan->legs.at + plan->legs.count; leg++) {
        write_list(w);
        for (size_t i = leg->begin; i <= leg->end; i++)
            write_name(
                w, model_node_name(problem->job->model, graph->node[plan_vertex(plan, graph, i)]));
        write_list_end(w);
        if (leg->repeat == FOREVER)
            write_name(w, "forever");
        else
            write_count(w, leg->repeat);
    }
}

void report(const struct problem *problem, struct writer *w)
{
    /* A curve that a limit cut short would pass for the whole. */
    bool curve = problem->question->curve && !problem->job->limit.status;

    report_question(problem, w);
    if (ratio_given(problem->question->threshold))
        report_threshold(problem, w);
    if (ratio_given(problem->horizon))
        report_stops(problem, w);
    if (ratio_given(problem->horizon) && problem->job->wants_policy)
        report_plan(problem, w, !problem->question->curve);
    if (curve)
        report_curve(problem, w);
}
