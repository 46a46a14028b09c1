CFLAGS ?= -O2 -g
BUILD ?= build

TOOLS := $(notdir $(wildcard cmd/*))
PROGRAMS := $(TOOLS:%=$(BUILD)/bin/%)
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $1/*.c $1/*/*.c))

# These are looked up when first used, which may be after `make deps` has installed them.
once = $(eval $1 := $$(shell $2))$($1)
LIB_CFLAGS = $(call once,LIB_CFLAGS,pkg-config --cflags jansson gmp 2>/dev/null)
LIB_LIBS = $(call once,LIB_LIBS,pkg-config --libs jansson gmp 2>/dev/null || echo -ljansson -lgmp)
OPENMP = $(call once,OPENMP,echo 'int main(void) { return 0; }' | \
	$(CC) -fopenmp -include omp.h -x c -o /dev/null - 2>/dev/null && echo -fopenmp)

# Fused multiply-adds would make the last digits depend on the processor.
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -ffp-contract=off -Ilib $(LIB_CFLAGS)
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers -Wno-unknown-pragmas
COMPILE = $(CC) $(LANGUAGE) $(OPENMP) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(OPENMP) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIB_LIBS) -lm $(LDLIBS)

all: $(PROGRAMS)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/libhedge.a: $(call objects,lib)
	rm -f $@
	$(AR) rcs $@ $^

.SECONDEXPANSION:
$(PROGRAMS): $(BUILD)/bin/%: $$(call objects,cmd/$$*) $(BUILD)/libhedge.a
	@mkdir -p $(@D)
	$(LINK)

bench: all
	python3 tests/bench/run.py $(BUILD) $(ONLY)

# `make lint ONLY=cmd/rsp-solve` checks one part of the tree.
lint:
	.ci/lint '$(LANGUAGE) -fopenmp $(WARNINGS)' $(ONLY)

clean:
	rm -rf $(BUILD)

.PHONY: all bench lint clean
.DELETE_ON_ERROR:

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
