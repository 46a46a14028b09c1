/*
 * Each separator is tried on the first rows. The one under which most of them make sense wins,
 * and a header that names both ends counts for more than any number of rows. On a tie the earlier
 * wins, so the bar is tried last: it also parts the outcomes of a distribution.
 */
#include "dialect.h"

#include <string.h>
#include <strings.h>

#include "base/clock.h"
#include "read/table/records.h"

enum { SAMPLE_ROWS = 60, HEADER_WITHIN = 30, HEADER_SCORE = 1000, CHOSEN_SCORE = 500 };

/* The first rows, cut by one separator. */
struct sample {
    struct cells rows[SAMPLE_ROWS];
    size_t count;
};

bool dialect_is_rule(const char *line)
{
    size_t length = strspn(line, "-+|: "), dashes = 0, bars = 0;

    for (size_t i = 0; i < length; i++) {
        dashes += line[i] == '-';
        bars += line[i] == '|' || line[i] == '+';
    }
    return (!line[length] || line[length] == '\n') && bars > 0 && dashes >= 2;
}

bool dialect_is_number(const char *cell)
{
    const char *p = cell + (*cell == '-' || *cell == '+');

    if (strncmp(cell, "\xe2\x88\x92", 3) == 0) /* a typographer's minus */
        p = cell + 3;
    if (*cell == '{')
        return true;
    if (strncasecmp(p, "inf", 3) == 0)
        return !p[3] || p[3] == ':' || strcasecmp(p, "infinity") == 0;
    if (!strchr("0123456789.", *p) || !strpbrk(p, "0123456789"))
        return false;
    return !p[strspn(p, "0123456789.,eE+-/\xc2\xa0\xe2\x80\xaf")] ||
           (strchr(p, ':') && !p[strspn(p, "0123456789.,eE+-/:|% inf[]")]);
}

bool dialect_is_cost(const char *cell)
{
    const char *bracket = strchr(cell, '(');

    if (!bracket || *cell == '{')
        return dialect_is_number(cell) || clock_duration(cell, 1, &(struct ratio){0});

    return cells_opens_law(cell, bracket);
}

void dialect_drop_comment(const struct layout *layout, struct cells *cells)
{
    for (int i = 2; (size_t)i < cells->count; i++) {
        bool numeric = i == layout->column[ROLE_COST] || i == layout->column[ROLE_PROB];
        char *cell = cells->at[i], *mark = numeric || *cell == '#' ? strchr(cell, '#') : NULL;

        if (!mark || cells->quoted[i] || *cell == '{')
            continue;
        if (mark == cell && (i >= layout->width || cell[1] == ' ')) {
            cells->count = (size_t)i;
        } else if (mark > cell && mark[-1] == ' ') {
            while (mark > cell && mark[-1] == ' ')
                *--mark = '\0';
            cells->count = (size_t)i + 1;
        }
    }
}

static void take_sample(struct sample *sample, struct input *in, char separator)
{
    const char *text = input_peek(in);
    size_t length = input_left(in), whole = length;

    while (in->fd >= 0 && whole > 0 && text[whole - 1] != '\n')
        whole--;
    struct input *copy = input_of_text(text, whole ? whole : length);
    copy->line = copy->busy_line = in->line;

    sample->count = 0;
    for (char *line; sample->count < SAMPLE_ROWS && (line = input_line(copy));) {
        struct cells *row = &sample->rows[sample->count];

        if (dialect_is_comment(line) || strncmp(line, "\"#@", 3) == 0)
            continue;
        *row = (struct cells){separator, .lenient = true};
        cells_split(row, copy, line, true);
        sample->count += row->count > 0;
    }
}

/* 2 for a row with both ends and a cost; 1 for one with both ends, and no place for a cost. */
static int sense_of(const struct dialect *dialect, struct cells *row)
{
    const int *column = dialect->layout.column;

    if (dialect->separator != ' ')
        dialect_drop_comment(&dialect->layout, row);
    const char *from = cells_get(row, column[ROLE_FROM]), *to = cells_get(row, column[ROLE_TO]);
    const char *cost = cells_get(row, column[ROLE_COST]);

    if (row->wrong || !from || !to)
        return 0;
    /* In "0,0 0,1" the commas belong to the names. */
    if (dialect->separator == ',' && !row->quoted[column[ROLE_TO]] && strchr(to, ' ') &&
        !to[strspn(to, "0123456789 ()[]-.")])
        return 0;
    if (cost && !columns_have(&dialect->layout, ROLE_DEPARTURE))
        return dialect_is_cost(cost) ? 2 : 0;
    return column[ROLE_COST] == NO_COLUMN || (dialect->positional && row->count == 2);
}

/* If a bar stands alone in a row, it is the separator. */
static bool has_bar(const struct cells *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (strcmp(row->at[i], "|") == 0)
            return true;
    return false;
}

/* "u v 3" names both ends, but it is data. */
static bool is_header(const struct dialect *dialect, const struct model_builder *builder,
                      const struct cells *row)
{
    bool may_be = builder->options->column.count > 0;

    for (size_t i = 0; i < row->count && !may_be; i++)
        may_be =
            (*row->at[i] < '0' || *row->at[i] > '9') && columns_is_alias(ROLE_FROM, row->at[i]);
    if (!may_be || row->wrong || has_bar(row))
        return false;

    struct layout layout = columns_by_name(builder, (const char *const *)row->at, row->count);
    if (!columns_name_ends(&layout))
        return false;

    /* Without a header, so many numbers would be refused. */
    bool too_many = dialect->positional &&
                    (row->count > 5 || (row->count == 4 && dialect_is_number(row->at[3])));

    for (size_t i = 0; i < row->count; i++)
        if (!columns_have(&layout, ROLE_COST) && !too_many && dialect_is_cost(row->at[i]))
            return false;
    return layout.column[ROLE_COST] != 3 || !dialect_is_cost(row->at[2]) ||
           dialect_is_cost(row->at[3]);
}

/* Whether a cell of this row is the name of a node in some other row of two cells. */
static bool names_a_node(const struct sample *sample, size_t row)
{
    for (size_t i = 0; i < sample->count; i++)
        for (size_t j = 0; j < 2 && i != row && sample->rows[i].count == 2; j++)
            if (strcmp(sample->rows[i].at[j], sample->rows[row].at[1 - j]) == 0)
                return true;
    return false;
}

/* R names each row in a column of its own, which its header does not count. */
static bool has_row_names(const struct sample *sample, size_t header, const struct layout *layout)
{
    bool plainly = false;

    for (size_t i = header + 1; i < sample->count && *sample->rows[header].at[0]; i++) {
        const struct cells *row = &sample->rows[i];
        const char *cost = cells_get(row, layout->column[ROLE_COST]);
        uint64_t number;

        if (row->width != sample->rows[header].width + 1 || !whole_parse(row->at[0], &number))
            return false;
        plainly |=
            (row->quoted[0] && sample->rows[header].quoted[0]) || (cost && !dialect_is_cost(cost));
    }
    return plainly;
}

/* How wide a header is: it may end in columns that have no name, if the rows fill them. */
static size_t header_width(const struct sample *sample, size_t header)
{
    size_t width = sample->rows[header].count;

    for (size_t i = header + 1; i < sample->count; i++)
        if (sample->rows[i].count > width && sample->rows[i].count <= sample->rows[header].width)
            width = sample->rows[i].count;
    return width;
}

static void use_header(struct dialect *dialect, const struct model_builder *builder,
                       const struct sample *sample, size_t header)
{
    const struct cells *row = &sample->rows[header];
    size_t width = header_width(sample, header);
    const char **names = mem_alloc(width + 1, sizeof *names);

    dialect->header_line = row->line;
    dialect->first_line = row->line + 1;
    if (builder->options->columns)
        return;

    names[0] = "";
    memcpy(names + 1, row->at, width * sizeof *names);
    dialect->positional = false;
    dialect->header = names + 1;
    dialect->layout = columns_by_name(builder, dialect->header, width);
    if (has_row_names(sample, header, &dialect->layout))
        dialect->layout = columns_by_name(builder, --dialect->header, width + 1);
}

/* A header whose names do not matter: one that --columns overrides, or SNAP's "NodeId NodeId". */
static bool is_other_header(const struct dialect *dialect, const struct sample *sample, size_t i)
{
    const struct cells *row = &sample->rows[i];
    const char *cost = cells_get(row, dialect->layout.column[ROLE_COST]);
    const char *next =
        i + 1 < sample->count ? cells_get(row + 1, dialect->layout.column[ROLE_COST]) : NULL;

    if (dialect->positional)
        return row->count == 2 && strcmp(row->at[0], "NodeId") == 0 &&
               strcmp(row->at[1], "NodeId") == 0;
    return cost && next && dialect_is_cost(next) && !dialect_is_cost(cost) &&
           !strchr("0123456789+-.", *cost) && strcasecmp(cost, "nan") != 0 &&
           strcmp(cost, "NA") != 0;
}

/*
 * Lines before a header are titles. If they look like rows, dropping them could lose edges; but
 * between spaces "Road times 2024" looks like one, so a single such line only gets a warning.
 */
static void check_titles(struct dialect *dialect, size_t rows_before, size_t last_line)
{
    dialect->doubtful_title = last_line;
    if (rows_before > (dialect->separator == ' ') && !dialect->layout.wrong)
        dialect->layout.wrong = mem_format(
            "this header comes after what looks like a row, at line %zu; move the header "
            "to the top, or put # before the titles",
            last_line);
}

/* Whether the row holds a name that was given to --column. */
static bool holds_choice(const struct read_options *options, const struct cells *row)
{
    for (enum role role = 0; role < OPTION_ROLES; role++) {
        const char *chosen = columns_chosen(options, role);

        for (size_t i = 0; choice_is_name(chosen) && i < row->count; i++)
            if (columns_match(row->at[i], chosen))
                return true;
    }
    return false;
}

/* Whether a row could not be data: it has a third cell, and nothing like a cost. */
static bool is_all_words(const struct read_options *options, const struct cells *row)
{
    if (row->count < 3 || !*row->at[2] ||
        (row->count == 3 && choice_is_none(columns_chosen(options, ROLE_COST))))
        return false;
    for (size_t i = 0; i < row->count; i++)
        if (dialect_is_cost(row->at[i]) || (i >= 2 && records_is_gap(row->at[i])))
            return false;
    return true;
}

/*
 * Find a header that does not name both ends: a row with a name that was given to --column, or a
 * first row of words. The message then asks for the ends. Returns a score for it, or 0.
 */
static int judge_unknown_header(struct dialect *dialect, const struct model_builder *builder,
                                const struct sample *sample)
{
    const struct cells *row = sample->rows, *end = row + sample->count;
    int alike = 0;

    while (row < end && (row->count < 2 || !holds_choice(builder->options, row)))
        row++;

    bool chosen = row < end;
    for (row = chosen ? row : sample->rows; row < end && row->count < 2;)
        row++;
    if (row == end || row->wrong || has_bar(row) || !dialect->positional)
        return 0;
    for (const struct cells *later = row + 1; later < end; later++)
        alike += later->width == row->width;
    if (!chosen && (alike == 0 || !is_all_words(builder->options, row)))
        return 0;

    use_header(dialect, builder, sample, (size_t)(row - sample->rows));
    if (!chosen && row->count == 3 && !row->quoted[2] && !columns_have(&dialect->layout, ROLE_COST))
        dialect->layout.wrong =
            mem_format("%s; if this line is a row, its cost '%s' is not a number",
                       dialect->layout.wrong, row->at[2]);
    return (chosen ? CHOSEN_SCORE : 1) + alike;
}

static int judge(struct dialect *dialect, const struct model_builder *builder,
                 struct sample *sample)
{
    size_t first = 0, rows_before = 0, pairs_before = 0, last_line = 0;
    int score = 0;

    for (size_t i = 0; i < sample->count && i < HEADER_WITHIN && !score; i++) {
        struct cells *row = &sample->rows[i];

        dialect->has_costs |= row->count > 2;
        if (is_header(dialect, builder, row) &&
            (row->count > 2 || (pairs_before == 0 && (i == 0 || !names_a_node(sample, i))))) {
            if (row->count == 2 && names_a_node(sample, i))
                dialect->doubtful_header = true;
            use_header(dialect, builder, sample, i);
            check_titles(dialect, rows_before, last_line);
            score = HEADER_SCORE;
            first = i + 1;
        } else if (i == 0 && is_other_header(dialect, sample, i)) {
            dialect->first_line = row->line + 1;
            first = 1;
        } else {
            int sense = sense_of(dialect, row);

            rows_before += sense == 2;
            pairs_before += sense == 1 && (dialect->separator != ' ' || i > 0);
            last_line = sense == 2 ? row->line : last_line;
        }
    }
    for (size_t i = first; i < sample->count; i++)
        score += sense_of(dialect, &sample->rows[i]);

    int unknown = first == 0 ? judge_unknown_header(dialect, builder, sample) : 0;
    return unknown > score ? unknown : score;
}

struct dialect dialect_find(const struct model_builder *builder)
{
    const char *order = builder->options->columns, *head = input_peek(builder->input);
    const struct dialect plain = {
        .layout = columns_by_order(order ? order : "from,to,cost,action,prob"),
        .positional = !order,
    };
    bool told = strncmp(head, "sep=", 4) == 0 && head[4] && head[5] == '\n'; /* as Excel is */
    struct sample *sample = mem_alloc(1, sizeof *sample);
    struct dialect best = plain;
    int best_score = -1;

    for (const char *c = told ? mem_format("%c", head[4]) : "\t;, |"; *c; c++) {
        struct dialect dialect = plain;

        if (!told && *c != ' ' && !strchr(input_rest(builder->input), *c))
            continue;
        dialect.separator = *c;
        dialect.first_line = told ? builder->input->line + 2 : 0;
        take_sample(sample, builder->input, *c);

        /* Where nothing makes sense, the message is best under a separator that at least occurs. */
        int score = 2 * judge(&dialect, builder, sample);
        if (score == 0 && sample->count > 0 && sample->rows[0].count > 1)
            score = 1;
        if (score > best_score) {
            best = dialect;
            best_score = score;
        }
        if (score == 2 * (HEADER_SCORE + 2 * ((int)sample->count - 1)))
            break; /* a header, and every row makes sense */
    }
    mem_free(sample);
    return best;
}
