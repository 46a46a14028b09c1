# Hedge. `make` builds the tools into build/bin; README.md lists the other targets.

CFLAGS ?= -O2 -g
BUILD ?= build

PREFIX ?= /usr/local
prefix ?= $(PREFIX)
bindir ?= $(prefix)/bin
datadir ?= $(prefix)/share
mandir ?= $(datadir)/man
completiondir ?= $(datadir)/bash-completion/completions

VERSION := $(shell sed -n 's/.*HEDGE_VERSION "\(.*\)"/\1/p' lib/cli/options.h)
TOOLS := $(patsubst cmd/%/main.c,%,$(wildcard cmd/*/main.c))
PROGRAMS := $(TOOLS:%=$(BUILD)/bin/%)
LIB_UNITS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/test_*.c))
TOOL_UNITS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*-solve.c))
UNITS := $(LIB_UNITS) $(TOOL_UNITS)
PAGES := $(notdir $(wildcard man/*.[1-9]))

# A file named NAME.num.c is compiled twice: for doubles, and for fractions (lib/base/arith.h).
sources = $(sort $(wildcard $1/*.c $1/*/*.c $1/*/*/*.c))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources,$1)) \
	$(patsubst %.num.c,$(BUILD)/obj/%.exact.o,$(filter %.num.c,$(call sources,$1)))
front = $(foreach name,main auto report,$(BUILD)/obj/cmd/$1/$(name).o)

# A tool's files, and its unit test, name its headers from the tool's own folder.
own_folder = $(foreach tool,$(TOOLS),$(if $(findstring /$(tool),$<),-Icmd/$(tool)))

# These are looked up when first used, which may be after `make deps` has installed them.
once = $(eval $1 := $$(shell $2))$($1)
LIB_CFLAGS = $(call once,LIB_CFLAGS,pkg-config --cflags jansson gmp 2>/dev/null)
LIB_LIBS = $(call once,LIB_LIBS,pkg-config --libs jansson gmp 2>/dev/null || echo -ljansson -lgmp)
OPENMP = $(call once,OPENMP,echo 'int main(void) { return 0; }' | \
	$(CC) -fopenmp -include omp.h -x c -o /dev/null - 2>/dev/null && echo -fopenmp)

# Fused multiply-adds would make the last digits depend on the processor.
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -ffp-contract=off \
	-Ilib -I$(BUILD)/gen $(LIB_CFLAGS)
WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers -Wno-unknown-pragmas
COMPILE = $(CC) $(own_folder) $(LANGUAGE) $(OPENMP) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(OPENMP) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIB_LIBS) -lamd -lm -pthread $(LDLIBS)

# The tools, and the scripts that try them, are found through these.
RUN = HEDGE_BUILD='$(abspath $(BUILD))' PATH='$(abspath $(BUILD))/bin':"$$PATH" \
	PYTHONDONTWRITEBYTECODE=1

# Building

all: $(PROGRAMS)

-include $(wildcard cmd/*/rules.mk)

# With `make -j deps test`, nothing is compiled until the packages are there.
$(BUILD)/obj/%.o: %.c | $(filter deps deps-all,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/obj/%.exact.o: %.num.c | $(filter deps deps-all,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(COMPILE) -DARITH_EXACT -MMD -MP -c -o $@ $<

$(BUILD)/libhedge.a: $(call objects,lib)
	rm -f $@
	$(AR) rcs $@ $^

.SECONDEXPANSION:
$(PROGRAMS): $(BUILD)/bin/%: $$(call objects,cmd/$$*) $(BUILD)/libhedge.a
	@mkdir -p $(@D)
	$(LINK)

$(TOOL_UNITS): $(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o \
		$$(filter-out $$(call front,$$*),$$(call objects,cmd/$$*)) $(BUILD)/libhedge.a
	@mkdir -p $(@D)
	$(LINK)

$(LIB_UNITS): $(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libhedge.a
	@mkdir -p $(@D)
	$(LINK)

clean:
	rm -rf $(BUILD)

# Packages: what building, the demo, the tests and the papers need; and what only developers do.

PACKAGES = gcc libc6-dev pkg-config libjansson-dev libgmp-dev libsuitesparse-dev bats python3 jq \
	graphviz gnuplot-nox parallel procps time gzip
MORE_PACKAGES = g++ liblemon-dev clang libclang-rt-dev libomp-dev clang-format clang-tidy \
	shellcheck flake8 mandoc git openssh-server openssh-client rsync

deps:
	@.ci/install-packages $(PACKAGES)

deps-all:
	@.ci/install-packages $(PACKAGES) $(MORE_PACKAGES)

# Trying it

demo: all
	@$(RUN) sh data/demo.sh

picture: all
	$(BUILD)/bin/rsmdp-solve --format dot data/town.edges | dot -Tsvg -o data/town.svg

papers: all
	$(RUN) python3 tests/papers/reproduce --output $(BUILD)/papers $(if $(FULL),--full) $(ONLY)

# Checking it. ONLY picks test files, benchmarks, papers, fuzz targets or paths to lint.

test check: all $(UNITS)
	@$(RUN) tests/run $(or $(ONLY),tests)

test-ssh test-install: test-%: all
	@$(RUN) tests/run tests/system/$*.bats

# The real networks of tests/real/README.md, which are not ours to ship.
test-real: all
	@$(RUN) HEDGE_DATA='$(abspath $(or $(DATA),$(error give DATA=DIRECTORY)))' tests/run tests/real

SANITIZE = -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# Most tests run a tool for a moment, so its start is what counts. These flags halve that. Undefined
# behaviour is then shown as an illegal instruction, with its stack; QUICK_START= gives it in words.
QUICK_START = -fsanitize-undefined-trap-on-error -fno-pie -no-pie \
	$(if $(findstring clang,$(shell $(CC) --version)),-Qunused-arguments,-static-libasan)

# These test a shell recipe, the completion and the papers' script, which the sanitizers cannot see.
SCRIPT_TESTS = tests/batch.bats tests/options.bats tests/papers.bats

# The sanitizers' own exit status is 1, which a test could take for bad input.
test-sanitized:
	HEDGE_SANITIZED=1 ASAN_OPTIONS=exitcode=99:handle_sigill=1 UBSAN_OPTIONS=exitcode=99 \
		$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='-Og $(SANITIZE) $(QUICK_START)' test \
		ONLY='$(or $(ONLY),$(filter-out $(SCRIPT_TESTS),$(wildcard tests/*.bats)))'

# Under the sanitizers, optimising costs more time than it saves, except in the inner loops.
ifdef HEDGE_SANITIZED
$(BUILD)/obj/cmd/rsmdp-solve/kernel/loops_%.o: override CFLAGS += -O2
$(BUILD)/obj/cmd/rsmdp-solve/times/grid/sweep.o: override CFLAGS += -O2
endif

bench: all
	$(RUN) $(if $(DATA),HEDGE_DATA='$(abspath $(DATA))') python3 tests/bench/run.py $(BUILD) $(ONLY)

FUZZ_SECONDS ?= 600

fuzz:
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang OPENMP= \
		CFLAGS='-O1 $(SANITIZE) -fsanitize=fuzzer-no-link' $(BUILD)/fuzz/fuzzer
	tests/fuzz/run $(BUILD)/fuzz $(FUZZ_SECONDS) $(ONLY)

$(BUILD)/fuzzer: $(BUILD)/obj/tests/fuzz/fuzzer.o $(BUILD)/libhedge.a
	$(LINK) -fsanitize=fuzzer

lint: $(GENERATED)
	.ci/lint '$(LANGUAGE) -fopenmp $(WARNINGS)' $(ONLY)

# Installing

page_dir = $(DESTDIR)$(mandir)/man$(subst .,,$(suffix $1))
papers_dir = $(DESTDIR)$(datadir)/hedge/papers

install: all
	install -d '$(DESTDIR)$(bindir)' '$(DESTDIR)$(datadir)/hedge' '$(DESTDIR)$(completiondir)'
	install -m 755 $(PROGRAMS) '$(DESTDIR)$(bindir)'
	install -m 644 data/*.edges '$(DESTDIR)$(datadir)/hedge'
	install -d '$(papers_dir)'
	install -m 644 tests/papers/*.py '$(papers_dir)'
	install -m 755 tests/papers/reproduce '$(papers_dir)'
	$(foreach page,$(PAGES),install -d '$(call page_dir,$(page))' && \
		install -m 644 man/$(page) '$(call page_dir,$(page))' &&) true
	$(foreach tool,$(TOOLS),install -m 644 cmd/completion.bash '$(DESTDIR)$(completiondir)/$(tool)' &&) true

uninstall:
	rm -f $(foreach tool,$(TOOLS),'$(DESTDIR)$(bindir)/$(tool)' '$(DESTDIR)$(completiondir)/$(tool)')
	rm -f $(foreach page,$(PAGES),'$(call page_dir,$(page))/$(page)')
	rm -f $(foreach file,$(notdir $(wildcard data/*.edges)),'$(DESTDIR)$(datadir)/hedge/$(file)')
	rm -f $(foreach file,reproduce $(notdir $(wildcard tests/papers/*.py)),'$(papers_dir)/$(file)')
	rmdir '$(papers_dir)' '$(DESTDIR)$(datadir)/hedge' 2>/dev/null || true

SOURCES = Makefile README.md cmd data lib man tests .ci .clang-format .clang-tidy .flake8 .gitignore

dist:
	rm -rf $(BUILD)/hedge-$(VERSION)
	mkdir -p $(BUILD)/hedge-$(VERSION)
	cp -R $(SOURCES) $(BUILD)/hedge-$(VERSION)
	tar -C $(BUILD) --exclude __pycache__ -czf $(BUILD)/hedge-$(VERSION).tar.gz hedge-$(VERSION)
	rm -rf $(BUILD)/hedge-$(VERSION)

.PHONY: all clean deps deps-all demo picture papers test check test-ssh test-install test-real \
	test-sanitized bench fuzz lint install uninstall dist
.DELETE_ON_ERROR:

-include $(wildcard $(addprefix $(BUILD)/obj/*/*/,*.d */*.d */*/*.d))
