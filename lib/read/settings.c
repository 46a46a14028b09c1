/* Settings and labels, and the nodes that they name. */
#include <stdlib.h>
#include <string.h>

#include "draft.h"

enum { MODEL_VERSION = 1, MAX_MENTIONS = 10000000 };

static const char *const model_keys[] = {
    "start", "goal", "no_through", "directed", "version", "node", "label", "escaped",
};
static const char *const question_keys[] = {
    "horizon",   "stopping", "distribution", "first_step",   "budget",
    "objective", "resample", "give_up",      "good_weather",
};

static bool is_among(const char *key, const char *const *keys, size_t count)
{
    while (count-- > 0)
        if (strcmp(key, keys[count]) == 0)
            return true;
    return false;
}

bool draft_is_setting(const char *key)
{
    return is_among(key, model_keys, COUNT(model_keys)) ||
           is_among(key, question_keys, COUNT(question_keys));
}

static _Noreturn void unknown_setting(const char *key, size_t line)
{
    struct names known = {0};

    for (size_t i = 0; i < COUNT(model_keys); i++)
        names_add_string(&known, model_keys[i]);
    for (size_t i = 0; i < COUNT(question_keys); i++)
        names_add_string(&known, question_keys[i]);

    const char *hint = names_suggest(&known, key);
    fail_at(line, "unknown setting '%s'%s", key,
            *hint ? hint : mem_format("; the settings are %s", names_list(&known)));
}

static bool truth_of(const char *key, const char *value, size_t line)
{
    bool truth = false;
    const char *wrong = option_set(&(struct option_row){key, .flag = &truth}, value);

    if (wrong)
        fail_at(line, "%s '%s' %s", key, value, wrong);
    return truth;
}

static void check_version(const char *value, size_t line)
{
    struct ratio version;

    if (ratio_parse(value, &version) || version.den != 1 || version.num != MODEL_VERSION)
        fail_at(line,
                "the model has version %s, and this release reads version %d; use a later "
                "release of Hedge",
                value, MODEL_VERSION);
}

static void check_agrees(const char *key, const char *before, const char *value, size_t line)
{
    if (before && strcmp(before, value) != 0)
        fail_at(line, "%s is set twice, to '%s' and to '%s'; keep one", key, before, value);
}

static void set_direction(struct draft *draft, bool directed, size_t line)
{
    if (draft->direction == (directed ? DIRECTION_BOTH_WAYS : DIRECTION_ONE_WAY))
        fail_at(line, "the model is said to be both directed and undirected; make it one or the "
                      "other, writing a two-way edge as two rows");
    draft->direction = directed ? DIRECTION_ONE_WAY : DIRECTION_BOTH_WAYS;
}

static void set_question(struct model *model, const char *key, const char *value, size_t line)
{
    for (size_t i = 0; i < model->settings.count; i++) {
        if (strcmp(model->settings.at[i].key, key) == 0) {
            check_agrees(key, model->settings.at[i].value, value, line);
            return;
        }
    }
    PUSH(model->settings, (struct setting){mem_format("%s", key), mem_format("%s", value), line});
}

static struct mention mention(const struct draft *draft, const char *name, size_t line)
{
    if (draft->goals.count + draft->no_through.count >= MAX_MENTIONS)
        fail_at(line, "more than 10 million nodes are named in settings, which is the limit");
    return (struct mention){mem_format("%s", name), line};
}

void draft_setting(struct draft *draft, const char *key, const char *value, size_t line)
{
    if (!draft_is_setting(key))
        unknown_setting(key, line);
    if (!*value && strcmp(key, "resample") != 0 && strcmp(key, "good_weather") != 0)
        fail_at(line, "the setting %s lacks its value", key);

    if (strcmp(key, "start") == 0) {
        check_agrees(key, draft->start.name, value, line);
        if (!draft->start.name)
            draft->start = mention(draft, value, line);
    } else if (strcmp(key, "goal") == 0) {
        PUSH(draft->goals, mention(draft, value, line));
    } else if (strcmp(key, "no_through") == 0) {
        PUSH(draft->no_through, mention(draft, value, line));
    } else if (strcmp(key, "node") == 0) {
        draft_node(draft, value, line);
    } else if (strcmp(key, "directed") == 0) {
        set_direction(draft, truth_of(key, value, line), line);
    } else if (strcmp(key, "escaped") == 0) {
        draft->escaped = truth_of(key, value, line);
    } else if (strcmp(key, "version") == 0) {
        check_version(value, line);
    } else {
        set_question(draft->model, key, *value ? value : "true", line);
    }
}

void draft_label(struct draft *draft, const char *label, const char *node, size_t line)
{
    struct model *model = draft->model;
    uint32_t name = names_add_string(&model->label_names, label);

    if (model->labels.count >= MAX_OUTCOMES)
        fail_at(line, "there are more than 250 million labels, which is the limit");
    if (node)
        PUSH(model->labels, (struct label){name, draft_node(draft, node, line)});
}

/* A node of a NetworkX grid is named "[0, 1]", however the user spaces it. */
static const char *respace_list(const char *name)
{
    char *spaced = mem_alloc(2 * strlen(name) + 1, 1), *out = spaced;

    for (; *name; name++) {
        if (*name != ' ')
            *out++ = *name;
        if (*name == ',')
            *out++ = ' ';
    }
    *out = '\0';
    return spaced;
}

static uint32_t find_node(struct draft *draft, const char *name)
{
    uint32_t node = names_find(&draft->model->node_names, name);

    if (node != NONE || !*name)
        return node;
    if (*name == '[')
        return names_find(&draft->model->node_names, respace_list(name));

    uint64_t number = strtoull(name, NULL, 10);
    bool declared = number >= draft->first_number && number - draft->first_number < draft->numbers;
    if (declared && strcmp(name, mem_format("%llu", (unsigned long long)number)) == 0)
        return draft_node(draft, name, 0);
    return NONE;
}

static uint32_t need_node(struct draft *draft, const char *role, struct mention named)
{
    const struct model *model = draft->model;
    uint32_t node = find_node(draft, named.name);

    if (node != NONE)
        return node;

    const char *hint = names_suggest(&model->node_names, named.name);
    if (model->label_names.count > 0)
        hint = mem_format("; its labels are %s", names_list(&model->label_names));
    fail_at(named.line, "the %s '%s' is not a node of the model%s", role, named.name,
            *hint ? hint : "; check the name, or declare a node without edges by #@node");
}

/* The nodes that a name stands for: that node, or else all those with that label. */
typedef LIST(uint32_t) node_list;
static void add_nodes(struct draft *draft, const char *role, struct mention named, node_list *nodes)
{
    const struct model *model = draft->model;
    uint32_t label = names_find(&model->label_names, named.name);

    if (label == NONE || find_node(draft, named.name) != NONE) {
        PUSH(*nodes, need_node(draft, role, named));
        return;
    }
    for (size_t i = 0; i < model->labels.count; i++)
        if (model->labels.at[i].name == label)
            PUSH(*nodes, model->labels.at[i].node);
}

static void find_start(struct draft *draft)
{
    const struct read_options *options = draft->options;
    struct mention named = options->start ? (struct mention){options->start} : draft->start;
    node_list nodes = {0};

    if (!named.name && names_find(&draft->model->label_names, "init") != NONE)
        add_nodes(draft, "start", (struct mention){"init"}, &nodes);
    else if (named.name)
        add_nodes(draft, "start", named, &nodes);

    if (nodes.count == 1)
        draft->model->start = nodes.at[0];
    else if (named.name || (nodes.count > 1 && options->needs_start))
        fail_at(named.line, "%zu states have the label '%s'; choose the start with --start",
                nodes.count, named.name ? named.name : "init");
    else if (options->needs_start)
        fail(FAIL_USAGE, "there is no start; name it with --start or #@start");
}

static void find_goals(struct draft *draft, node_list *nodes)
{
    const struct read_options *options = draft->options;
    const struct names *labels = &draft->model->label_names;

    for (size_t i = 0; i < options->goals.count; i++)
        add_nodes(draft, "goal", (struct mention){options->goals.at[i]}, nodes);
    for (size_t i = 0; i < draft->goals.count && options->goals.count == 0; i++)
        add_nodes(draft, "goal", draft->goals.at[i], nodes);
    if (options->needs_goal && options->goals.count + draft->goals.count == 0)
        fail(FAIL_USAGE, "there is no goal; name it with --goal or #@goal%s%s",
             labels->count ? "; the labels are " : "", names_list(labels));
}

void draft_mark_nodes(struct draft *draft)
{
    struct model *model = draft->model;
    node_list goals = {0}, no_through = {0};

    find_start(draft);
    if (!draft->options->no_goals)
        find_goals(draft, &goals);
    for (size_t i = 0; i < draft->no_through.count; i++)
        add_nodes(draft, "no_through node", draft->no_through.at[i], &no_through);

    model->nodes = model->node_names.count;
    model->node_flags = mem_zeroed(model->nodes, sizeof *model->node_flags);
    for (size_t i = 0; i < goals.count; i++) {
        model->goals += !model_is_goal(model, goals.at[i]);
        model->node_flags[goals.at[i]] |= NODE_GOAL;
    }
    for (size_t i = 0; i < no_through.count; i++)
        model->node_flags[no_through.at[i]] |= NODE_NO_THROUGH;
}
