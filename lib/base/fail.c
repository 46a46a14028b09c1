#include "fail.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "task.h"
#include "text.h"
#include "threads.h"

struct catcher {
    jmp_buf resume;
    struct fault *fault;
    int level; /* of parallel regions, which no jump may leave */
};

const char *program_name = "hedge";
static int progress_width; /* of the line now on the terminal; guarded by the lock of stderr */

const char *fail_blame(const char *file)
{
    const char *before = this_task->blamed;

    this_task->blamed = file;
    return before;
}

/* Join the place and the message. Cut one that is too long in the middle: the mend comes last. */
static void compose(struct fault *fault, size_t line, const char *lead, const char *format,
                    va_list arguments)
{
    static const char gap[] = " ... ";
    enum { ROOM = sizeof fault->message, TAIL = ROOM / 4 };
    char *whole = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&whole, &length);

    strcpy(fault->message, "out of memory");
    if (!out)
        return;
    if (this_task->blamed)
        fprintf(out, line ? "%s:%zu: " : "%s: ", this_task->blamed, line);
    fputs(lead, out);
    vfprintf(out, format, arguments);
    if (fclose(out) == 0 && length < ROOM)
        memcpy(fault->message, whole, length + 1);
    else if (length >= ROOM)
        snprintf(fault->message, ROOM, "%.*s%s%s", (int)(ROOM - TAIL - sizeof gap), whole, gap,
                 whole + length - TAIL);
    free(whole);
}

void fault_print(const struct fault *fault)
{
    flockfile(stderr);
    progress_wipe();
    fprintf(stderr, "%s: ", program_name);
    text_put_message(stderr, fault->message);
    fputc('\n', stderr);
    funlockfile(stderr);
}

void fail_again(const struct fault *fault)
{
    struct catcher *catcher = this_task->catcher;

    if (!catcher || omp_get_level() > catcher->level) {
        fault_print(fault);
        exit((int)fault->status);
    }
    *catcher->fault = *fault;
    longjmp(catcher->resume, 1);
}

void fail(enum failure status, const char *format, ...)
{
    struct fault fault = {status};
    va_list arguments;

    va_start(arguments, format);
    compose(&fault, 0, "", format, arguments);
    va_end(arguments);
    fail_again(&fault);
}

void fail_at(size_t line, const char *format, ...)
{
    struct fault fault = {FAIL_INPUT};
    va_list arguments;

    va_start(arguments, format);
    compose(&fault, line, "", format, arguments);
    va_end(arguments);
    fail_again(&fault);
}

void warning(size_t line, const char *format, ...)
{
    struct fault fault;
    va_list arguments;

    va_start(arguments, format);
    compose(&fault, line, "warning: ", format, arguments);
    va_end(arguments);
    fault_print(&fault);
}

bool attempt(void (*work)(void *context), void *context, struct fault *fault)
{
    struct catcher here = {.fault = fault, .level = omp_get_level()}, *outer = this_task->catcher;
    const char *file = this_task->blamed;

    if (setjmp(here.resume)) {
        this_task->catcher = outer;
        this_task->blamed = file;
        return false;
    }
    this_task->catcher = &here;
    work(context);
    this_task->catcher = outer;
    return true;
}

bool progress_is_shown(void)
{
    static _Thread_local int is_terminal = -1;

    if (is_terminal < 0)
        is_terminal = isatty(STDERR_FILENO);
    return is_terminal;
}

void progress_show(const char *format, ...)
{
    char line[64];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    flockfile(stderr);
    progress_wipe();
    progress_width = fprintf(stderr, "%s: %s", program_name, line);
    funlockfile(stderr);
}

void progress_wipe(void)
{
    flockfile(stderr);
    if (progress_width > 0)
        fprintf(stderr, "\r%*s\r", progress_width, "");
    progress_width = 0;
    funlockfile(stderr);
}
