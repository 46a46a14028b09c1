#include "text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "fail.h"

size_t text_utf8_length(const char *text, size_t size)
{
    const unsigned char *byte = (const unsigned char *)text;

    if (byte[0] < 0x80)
        return 1;
    if (byte[0] < 0xc2 || byte[0] > 0xf4)
        return 0;

    /* The second byte's range rules out long forms, surrogates, and what is past U+10FFFF. */
    size_t length = byte[0] < 0xe0 ? 2 : byte[0] < 0xf0 ? 3 : 4;
    int low = byte[0] == 0xe0 ? 0xa0 : byte[0] == 0xf0 ? 0x90 : 0x80;
    int high = byte[0] == 0xed ? 0x9f : byte[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf)
        if (i >= size || byte[i] < low || byte[i] > high)
            return 0;
    return length;
}

/* One character of a string. File names and arguments may hold bytes that are not UTF-8. */
struct character {
    size_t length;
    long code; /* or -1 for such a byte */
};

static struct character character_at(const char *text)
{
    struct character c = {1, (unsigned char)*text};

    if (c.code < 0x80)
        return c;
    c.length = text_utf8_length(text, 4);
    if (c.length == 0)
        return (struct character){1, -1};
    c.code &= 0x7f >> c.length;
    for (size_t i = 1; i < c.length; i++)
        c.code = c.code << 6 | (text[i] & 0x3f);
    return c;
}

/* What can break a line, drive a terminal, turn the text around, or pass for a byte order mark. */
static bool is_control(long code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xfeff;
}

static void put_bytes(FILE *out, const char *text, size_t length)
{
    while (length-- > 0)
        putc_unlocked(*text++, out);
}

static void put_escaped(FILE *out, const char *text, size_t length)
{
    static const char plain[] = "\\\t\n\r", letter[] = "\\tnr";
    const char *known = strchr(plain, *text);

    if (known)
        fprintf(out, "\\%c", letter[known - plain]);
    for (size_t i = 0; !known && i < length; i++)
        fprintf(out, "\\x%02x", (unsigned char)text[i]);
}

/* A spreadsheet takes -5 for a number and a lone - for text, but -a for a formula. */
static bool needs_guard(const char *name)
{
    switch (name[0]) {
    case '-':
        return name[1 + strspn(name + 1, "0123456789.")];
    case 'N':
        return strcmp(name, "NA") == 0;
    default:
        return name[0] && strchr("#%=+@\"", name[0]);
    }
}

static bool cell_must_escape(const char *name, const char *at, struct character c,
                             const char *separators)
{
    if (c.code == ' ' || c.code == 0xa0) /* readers trim these */
        if (at == name || !at[c.length])
            return true;
    return is_control(c.code) || c.code == '\\' ||
           (separators && *separators && c.length == 1 && strchr(separators, *at));
}

void text_put_cell(FILE *out, const char *name, const char *separators)
{
    if (needs_guard(name) && !(separators && strchr(separators, *name)))
        putc_unlocked('\\', out);
    for (const char *at = name; *at;) {
        struct character c = character_at(at);

        (cell_must_escape(name, at, c, separators) ? put_escaped : put_bytes)(out, at, c.length);
        at += c.length;
    }
}

bool text_needs_escape(const char *name, const char *separators)
{
    for (const char *at = name; *at; at += character_at(at).length)
        if (cell_must_escape(name, at, character_at(at), separators))
            return true;
    return needs_guard(name);
}

bool text_unescape(char *cell)
{
    char *out = cell;

    for (const char *in = cell; *in; in++, out++) {
        if (*in != '\\' || !in[1]) {
            *out = *in;
        } else if (*++in == 'x' && strspn(in + 1, "0123456789abcdefABCDEF") >= 2) {
            *out = (char)strtol((char[]){in[1], in[2], '\0'}, NULL, 16);
            in += 2;
        } else {
            *out = (char)(*in == 't' ? '\t' : *in == 'n' ? '\n' : *in == 'r' ? '\r' : *in);
        }
    }
    *out = '\0';

    while (cell < out && character_at(cell).code > 0)
        cell += character_at(cell).length;
    return cell == out;
}

void text_put_json(FILE *out, const char *name)
{
    putc_unlocked('"', out);
    while (*name >= '#' && *name < 0x7f && *name != '\\') /* most names are all such */
        putc_unlocked(*name++, out);
    while (*name) {
        struct character c = character_at(name);

        if (c.code == '"' || c.code == '\\')
            putc_unlocked('\\', out);
        if (is_control(c.code))
            fprintf(out, "\\u%04lx", c.code < 0 ? 0xfffd : (unsigned long)c.code);
        else
            put_bytes(out, name, c.length);
        name += c.length;
    }
    putc_unlocked('"', out);
}

static bool is_formula(const char *name)
{
    name += strspn(name, " \t\r\n");
    return *name && strchr("=+-@", *name) && needs_guard(name);
}

void text_put_csv(FILE *out, const char *name)
{
    bool guarded = is_formula(name) || (*name && strchr("\t\r'", *name));
    bool quoted = guarded || strchr("0123456789.- #", *name) || strpbrk(name, ",;\"\t\r\n") ||
                  name[strlen(name) - 1] == ' ' || strcmp(name, "NA") == 0;

    fputs(guarded ? "\"'" : quoted ? "\"" : "", out);
    while (*name) {
        struct character c = character_at(name);

        if (c.code == '"')
            putc_unlocked('"', out);
        (is_control(c.code) && !strchr("\t\r\n", *name) ? put_escaped : put_bytes)(out, name,
                                                                                   c.length);
        name += c.length;
    }
    fputs(quoted ? "\"" : "", out);
}

/* Without a locale there is no wcwidth(), so these are the main ranges of marks and wide signs. */
static size_t character_width(long code)
{
    static const long ranges[][3] = {
        {0x300, 0x36f, 0},     {0x200b, 0x200f, 0},   {0xfe00, 0xfe0f, 0}, {0x1100, 0x115f, 2},
        {0x2e80, 0xa4cf, 2},   {0xac00, 0xd7a3, 2},   {0xf900, 0xfaff, 2}, {0xff00, 0xff60, 2},
        {0x1f300, 0x1faff, 2}, {0x20000, 0x3fffd, 2},
    };

    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return (size_t)ranges[i][2];
    return 1;
}

size_t text_width(const char *text, size_t length)
{
    size_t width = 0;

    for (const char *end = text + length; text < end; text += character_at(text).length)
        width += character_width(character_at(text).code);
    return width;
}

void text_put_message(FILE *out, const char *message)
{
    while (*message) {
        struct character c = character_at(message);

        (is_control(c.code) ? put_escaped : put_bytes)(out, message, c.length);
        message += c.length;
    }
}

/* No later result could be written either, so this does not unwind. */
static _Noreturn void output_failed(void)
{
    fprintf(stderr, "%s: cannot write the output: %s\n", program_name,
            strerror(errno ? errno : EIO));
    _Exit(FAIL_INPUT);
}

void output_flush(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        output_failed();
}

void output_close(void)
{
    output_flush();
    if (fclose(stdout) != 0)
        output_failed();
}
