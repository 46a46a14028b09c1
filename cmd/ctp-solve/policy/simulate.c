#include "policy/simulate.h"

#include "base/threads.h"
#include "belief/astar.h"
#include "belief/routes.h"
#include "belief/weather.h"

enum {
    DRAWING_WORK = 300000000,  /* that one trip may spend on drawing good weather */
    PILOT_WORK = 30000000,     /* for the first trips, which run on one thread */
    SHORT_PILOT_WORK = 100000, /* the same, if they need not settle the number of trips */
    THREAD_WORK = 500000,      /* less than this is not worth starting threads for */
    BATCH_WORK = 100000000,    /* for each thread, between reports of progress */
    FEWEST_RUNS = 10,          /* however little work is allowed */
};

/* What one thread works with. */
struct worker {
    struct belief_policy *policy;
    struct belief b;
    struct astar astar;
    uint64_t *crossings;
};

struct simulator {
    struct simulation *s;
    const struct problem *problem;
    const double *least;
    struct goal_distances to_goal; /* by the least costs */
    struct worker *workers;
    int threads;
    size_t begun, room; /* of the trips */
    atomic_bool too_rare;
};

static double cost_in(const struct simulator *sim, uint64_t weather, uint32_t edge, uint32_t way)
{
    return sim->least[weather_state(sim->problem->map, weather, edge) + way];
}

/* The distance from the start to a goal; or for a trial, the length of any route. */
static double hindsight(const struct simulator *sim, struct worker *w, uint64_t weather)
{
    const struct map *map = w->b.map;
    uint32_t node = astar_begin(&w->astar, map->query->start);
    double greed = sim->s->is_trial ? 1000 : 1;

    for (; node != NONE && !query_is_goal(map->query, node);
         node = astar_next(&w->astar, &w->b.effort)) {
        FOR_ARCS (arc, map->out, node) {
            if (sim->s->is_trial && w->astar.cost[arc->node] < HUGE_VAL)
                continue;
            w->b.effort.spent += 8;
            if (w->astar.cost[arc->node] <= w->astar.cost[node])
                continue; /* no cost could help, so none is drawn */
            astar_offer(&w->astar, arc,
                        w->astar.cost[node] + cost_in(sim, weather, arc->edge, arc->way),
                        greed * sim->to_goal.distance[arc->node]);
        }
    }
    return node == NONE ? HUGE_VAL : w->astar.cost[node];
}

/* Draw until the weather counts, and fill in all of the trip but its cost. False if none does. */
static bool draw_weather(struct simulator *sim, struct worker *w, struct trip *trip,
                         uint64_t *weather)
{
    const struct problem *problem = sim->problem;
    uint64_t enough = w->b.effort.spent + DRAWING_WORK;
    double distance;

    trip->draws = 0;
    do {
        if (w->b.effort.spent > enough)
            sim->too_rare = true;
        if (sim->too_rare || effort_is_over(&w->b.effort))
            return false;
        trip->draws++;
        *weather = weather_next(problem->map, &w->b.coin);
        distance = hindsight(sim, w, *weather);
    } while (distance == HUGE_VAL && problem->conditioned);
    trip->has_route = distance < HUGE_VAL;
    trip->hindsight = fmin(distance, ticks_real(problem->give_up)) / (double)problem->model->scale;
    return true;
}

/* The cost of one trip, in ticks; NaN if it is cut short. */
static double drive(const struct simulator *sim, struct worker *w, uint64_t weather)
{
    struct belief *b = &w->b;
    const struct map *map = b->map;
    double cost = 0;

    while (!belief_arrived(b)) {
        enum step step = w->policy->decide(w->policy, b);

        b->effort.spent += 4;
        if (effort_is_over(&b->effort))
            return NAN;
        if (step == STEP_GIVE_UP || step == STEP_CIRCLE)
            return step == STEP_CIRCLE ? HUGE_VAL : cost + ticks_real(sim->problem->give_up);
        if (step == STEP_LOOK) {
            uint32_t edge = map->edge_of[b->route[0]];

            belief_see(b, edge, weather_state(map, weather, edge));
            continue;
        }
        for (const uint32_t *action = b->route; action < b->route + b->steps; action++) {
            cost += cost_in(sim, weather, map->edge_of[*action], map_way(map, *action));
            w->crossings[*action]++;
        }
        b->node = model_head(map->model, b->route[b->steps - 1]);
    }
    return cost;
}

static void run_trip(struct simulator *sim, struct worker *w, uint64_t index)
{
    const struct simulation *s = sim->s;
    struct trip *trip = &s->trips[index], drawn = {0};
    uint64_t weather = 0;

    belief_return(&w->b, sim->problem->query.start, 0);
    w->b.memory = 0;
    w->b.coin = rng_stream(s->seed, index);
    if (s->before) {
        drawn = s->before[index];
        for (uint32_t i = 0; i < drawn.draws; i++)
            weather = weather_next(w->b.map, &w->b.coin);
    } else if (!draw_weather(sim, w, &drawn, &weather)) {
        return;
    }
    drawn.cost = drive(sim, w, weather) / (double)sim->problem->model->scale;
    drawn.arrived = belief_arrived(&w->b);
    *trip = drawn;
}

static void add_worker(struct simulator *sim)
{
    struct belief_policy *policy = sim->s->policy;
    const struct map *map = sim->problem->map;

    sim->workers[sim->threads] =
        (struct worker){policy->copy ? policy->copy(policy) : policy, belief_new(map, UNLIMITED),
                        astar_new(map), mem_zeroed(map->model->actions, sizeof(uint64_t))};
    sim->threads++;
}

/* Make room for the trips up to this one. Each costs NaN until it is finished. */
static void begin_trips(struct simulator *sim, uint64_t end)
{
    sim->s->trips = mem_grow(sim->s->trips, &sim->room, end, sizeof *sim->s->trips);
    while (sim->begun < end)
        sim->s->trips[sim->begun++].cost = NAN;
}

static void foresee(double work)
{
    limit_foresee(work / WORK_PER_SECOND / omp_get_max_threads(),
                  "fewer --runs or --samples would be quicker, and so would --algorithm detour");
}

/* The edges on the optimist's route: about as many as a trip has decisions. */
static double count_steps(const struct simulator *sim, struct belief *b)
{
    if (sim->to_goal.distance[b->node] == FAR)
        return 0;
    distances_route(&sim->to_goal, b);
    return b->steps;
}

/* Make the first trips, and from their work settle how many more. False if one is cut short. */
static bool run_pilot(struct simulator *sim)
{
    struct simulation *s = sim->s;
    struct effort *effort = &sim->workers->b.effort;
    uint64_t most = s->allowed == UNLIMITED ? SHORT_PILOT_WORK : PILOT_WORK;
    uint64_t enough = s->allowed / 4 < most ? s->allowed / 4 : most;
    double guess = s->policy->decision_work * count_steps(sim, &sim->workers->b);

    if (s->most_per_trip && guess > 10 * (double)s->most_per_trip)
        return false;
    if (s->allowed == UNLIMITED && guess > WORK_PER_SECOND)
        foresee(guess * (double)s->runs);
    for (effort->spent = 0; s->finished < s->runs && effort->spent <= enough; s->finished++) {
        effort->allowed = s->most_per_trip ? effort->spent + s->most_per_trip : UNLIMITED;
        begin_trips(sim, s->finished + 1);
        run_trip(sim, sim->workers, s->finished);
        if (isnan(s->trips[s->finished].cost))
            return false;
    }
    effort->allowed = UNLIMITED;
    s->work_per_trip = 1 + effort->spent / s->finished;

    uint64_t affordable = s->allowed / s->work_per_trip;
    if (affordable < s->finished || affordable < FEWEST_RUNS)
        affordable = s->finished > FEWEST_RUNS ? s->finished : FEWEST_RUNS;
    if (affordable < s->runs)
        s->runs = affordable;
    foresee((double)s->work_per_trip * (double)s->runs);
    return true;
}

static void run_batch(struct simulator *sim, uint64_t first, uint64_t end)
{
    begin_trips(sim, end);
    if (sim->threads == 1) { /* a policy with no copy may fail, as it cannot on a thread */
        for (uint64_t i = first; i < end; i++)
            run_trip(sim, sim->workers, i);
        return;
    }
#pragma omp parallel num_threads(sim->threads)
    {
        struct worker own = sim->workers[omp_get_thread_num()];

#pragma omp for schedule(dynamic)
        for (uint64_t i = first; i < end; i++)
            run_trip(sim, &own, i);
        sim->workers[omp_get_thread_num()] = own;
    }
}

static void run_trips(void *context)
{
    struct simulator *sim = context;
    struct simulation *s = sim->s;

    add_worker(sim);
    distances_measure(&sim->to_goal, &sim->workers->b, sim->least, sim->workers->b.state, NONE);
    if (!run_pilot(sim))
        return;

    bool is_long = s->runs - s->finished > THREAD_WORK / s->work_per_trip;
    while (is_long && s->policy->copy && sim->threads < omp_get_max_threads() &&
           s->finished + (uint64_t)sim->threads < s->runs)
        add_worker(sim);

    uint64_t batch = (uint64_t)sim->threads * (8 + BATCH_WORK / s->work_per_trip);
    for (uint64_t first = s->finished; first < s->runs && !sim->too_rare; first += batch) {
        limit_progress((double)first, (double)s->runs);
        run_batch(sim, first, batch < s->runs - first ? first + batch : s->runs);
    }
}

void simulate(struct simulation *s)
{
    const struct problem *problem = s->policy->problem;
    const struct map *map = problem->map;
    struct simulator sim = {s, problem, lengths_least(map), distances_new(map),
                            mem_alloc((size_t)omp_get_max_threads(), sizeof(struct worker))};
    struct fault fault;

    s->crossings = mem_zeroed(map->model->actions, sizeof *s->crossings);

    bool whole = attempt(run_trips, &sim, &fault);
    while (s->finished < sim.begun && !isnan(s->trips[s->finished].cost))
        s->finished++;
    for (uint32_t a = 0; a < map->model->actions && s->finished > 0; a++) {
        for (int i = 0; i < sim.threads; i++)
            s->crossings[a] += (double)sim.workers[i].crossings[a];
        s->crossings[a] /= (double)s->finished;
    }
    if (!whole)
        fail_again(&fault);
    if (s->finished < s->runs)
        limit_check();
    if (sim.too_rare)
        fail(FAIL_METHOD, "good weather is too rare to be drawn; use --give-up, or search");
}

struct figure mean_of_trips(const struct trip *trips, uint64_t count, enum trip_costs which)
{
    double sum = 0, squares = 0, n = 0;

    for (int pass = 0; pass < 2; pass++) {
        for (const struct trip *trip = trips; trip < trips + count; trip++) {
            double cost = which == HINDSIGHT_COSTS ? trip->hindsight : trip->cost;

            if (which == COSTS_ON_ARRIVAL && !trip->arrived)
                continue;
            if (pass == 0) {
                sum += cost;
                n++;
            } else {
                squares += (cost - sum / n) * (cost - sum / n);
            }
        }
    }
    return (struct figure){n > 0 ? sum / n : NAN, n > 1 ? sqrt(squares / (n - 1) / n) : NAN};
}

/* The error is that of the sample with one more hit and one more miss. */
struct figure share_of(uint64_t hits, uint64_t count)
{
    double n = (double)count + 2, p = ((double)hits + 1) / n;

    return (struct figure){(double)hits / (double)count, sqrt(p * (1 - p) / n)};
}
