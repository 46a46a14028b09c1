#include "check.h"

static void allocate(void *bytes)
{
    mem_alloc(*(size_t *)bytes, 1);
}

/* A block keeps its contents as it passes from malloc() to pages of its own, and back. */
static void test_resizing(void)
{
    char *block = mem_format("kept");

    for (size_t size = 8; size < 1 << 24; size *= 3) {
        block = mem_resize(block, size, 1);
        block[size - 1] = 1;
        CHECK((uintptr_t)block % 16 == 0);
    }
    CHECK_TEXT(mem_resize(block, 5, 1), "kept");
}

int main(void)
{
    mem_init();
    char *older = mem_format("older");
    size_t available = mem_available();
    uint64_t mark = mem_mark();

    test_resizing();
    mem_set_limit(1 << 20);
    CHECK(status_of(allocate, &(size_t){1 << 19}) == 0);
    CHECK(status_of(allocate, &(size_t){1 << 19}) == FAIL_LIMIT);
    mem_set_limit(0);
    CHECK(status_of(allocate, &(size_t){SIZE_MAX}) == FAIL_LIMIT);
    mem_release(mark);
    CHECK(mem_available() == available);
    CHECK_TEXT(older, "older");
}
