/*
 * usage: plain_rsmdp FILE BUDGET
 *
 * The loop that anyone would write for the best chance within a budget: one budget at a time, over
 * all the states, each with a ring of its last values. It reads what graph-gen random-mdp writes.
 * States go successors first along the free outcomes, and those on a free cycle are swept until
 * they settle.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct outcome {
    int to, cost;
    double prob;
};

static struct outcome *outcomes;
static int *first_action, *first_outcome, *order, *mark;
static char *is_goal;
static int states, actions, rows, start, dearest, ordered, cycles[1 << 16], cycle_count;

static void *grown(void *array, int count, size_t size)
{
    if (count & (count - 1))
        return array;
    array = realloc(array, (2 * (size_t)count + 2) * size);
    if (!array)
        exit(1);
    return array;
}

static void read_model(FILE *in)
{
    char line[256], name[32], last_name[32] = "";
    int from, last_from = -1, *goals = NULL, goal_count = 0, *owner = NULL;
    struct outcome o;

    while (fgets(line, sizeof line, in)) {
        if (sscanf(line, "%d %d %d %31s %lf", &from, &o.to, &o.cost, name, &o.prob) != 5) {
            if (strncmp(line, "#@start", 7) == 0)
                start = atoi(line + 7);
            if (strncmp(line, "#@goal", 6) == 0) {
                goals = grown(goals, goal_count, sizeof *goals);
                goals[goal_count] = atoi(line + 6);
                states = goals[goal_count++] + 1;
            }
            continue;
        }
        if (from != last_from || strcmp(name, last_name) != 0) {
            first_outcome = grown(first_outcome, actions, sizeof *first_outcome);
            owner = grown(owner, actions, sizeof *owner);
            first_outcome[actions] = rows;
            owner[actions++] = last_from = from;
            strcpy(last_name, name);
        }
        outcomes = grown(outcomes, rows, sizeof *outcomes);
        outcomes[rows++] = o;
        dearest = o.cost > dearest ? o.cost : dearest;
    }
    if (!owner || !goals)
        exit(1);
    first_outcome[actions] = rows;
    first_action = calloc((size_t)states + 1, sizeof *first_action);
    is_goal = calloc((size_t)states + 1, 1);
    for (int a = 0; a < actions; a++)
        first_action[owner[a] + 1]++;
    for (int s = 0; s < states; s++)
        first_action[s + 1] += first_action[s];
    while (goal_count > 0)
        is_goal[goals[--goal_count]] = 1;
    free(goals);
    free(owner);
}

/* Depth first along the free outcomes, which are few. Notes the span of each cycle's states. */
static void visit(int s) /* NOLINT(misc-no-recursion) */
{
    int begin = ordered;

    mark[s] = 1;
    for (int k = first_outcome[first_action[s]]; k < first_outcome[first_action[s + 1]]; k++) {
        if (outcomes[k].cost == 0 && mark[outcomes[k].to] == 0)
            visit(outcomes[k].to);
        else if (outcomes[k].cost == 0 && mark[outcomes[k].to] == 1)
            mark[outcomes[k].to] = 2;
    }
    order[ordered++] = s;
    if (mark[s] == 2) {
        cycles[cycle_count++] = begin;
        cycles[cycle_count++] = ordered;
    }
    mark[s] = 3;
}

/* Returns the sum of the values, by which to tell that they have settled. */
static inline double sweep(double *value, int ring, int budget, int begin, int end)
{
    int now = budget % ring;
    double total = 0;

    for (int i = begin; i < end; i++) {
        int s = order[i];
        double best = is_goal[s];

        for (int a = first_action[s]; a < first_action[s + 1]; a++) {
            double sum = 0;

            for (int k = first_outcome[a]; k < first_outcome[a + 1]; k++) {
                struct outcome o = outcomes[k];
                int then = now - o.cost + (ring & -(now < o.cost)); /* a branch is twice as slow */

                sum += o.prob * value[(long)o.to * ring + then];
            }
            best = sum > best ? sum : best;
        }
        total += value[(long)s * ring + now] = best;
    }
    return total;
}

int main(int argc, char **argv)
{
    FILE *in = argc == 3 ? fopen(argv[1], "r") : NULL;

    if (!in)
        return 2;
    read_model(in);
    fclose(in);
    order = calloc((size_t)states + 1, sizeof *order);
    mark = calloc((size_t)states + 1, sizeof *mark);
    for (int s = 0; s < states; s++)
        if (!mark[s])
            visit(s);

    /* A power of two would spare the wrap, but crowd the cache's sets and be slower. */
    int budget = atoi(argv[2]), ring = dearest + 1;
    double *value = calloc((size_t)states * (size_t)ring + 1, sizeof *value);

    for (int b = 0; b <= budget; b++) {
        int done = 0;

        for (int c = 0; c < cycle_count; c += 2) {
            double now = sweep(value, ring, b, done, cycles[c + 1]), before = -1;

            while (now - before > 1e-15 || before - now > 1e-15) {
                before = now;
                now = sweep(value, ring, b, cycles[c], cycles[c + 1]);
            }
            done = cycles[c + 1];
        }
        sweep(value, ring, b, done, states);
    }
    printf("%.17g\n", value[(long)start * ring + budget % ring]);
    free(value);
    return 0;
}
