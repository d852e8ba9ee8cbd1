# `make` builds build/tabg; `make help` lists the rest.

BUILD ?= build
CFLAGS ?= -O2 -g
CXXFLAGS ?= $(CFLAGS)
JOBS ?= $(shell nproc)

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla -Wwrite-strings
INCLUDES = -D_GNU_SOURCE -Iinclude -Isrc -I. -isystem /usr/include/libxml2
COMMON_FLAGS = -pthread -fPIC -fvisibility=hidden $(WARNINGS) $(INCLUDES) $(CPPFLAGS)
ALL_CFLAGS = -std=c11 -Wstrict-prototypes -Wmissing-prototypes $(COMMON_FLAGS) $(CFLAGS)
ALL_CXXFLAGS = -std=c++17 $(COMMON_FLAGS) $(CXXFLAGS)
LIBS = -l:libunistring.a -lgmp -ljansson -lm -pthread
MODULE_LIBS = -lxerces-c -lxml2 -lstdc++
SANITIZE = -O1 -g1  -fsanitize=address,undefined -fno-sanitize-recover=undefined

BUILD_PACKAGES = build-essential pkg-config libz3-dev libgmp-dev libjansson-dev libxml2-dev \
	libxerces-c-dev libunistring-dev
TEST_PACKAGES = libcmocka-dev z3 cvc5 mona parallel graphviz libxml2-utils w3c-sgml-lib \
	docbook-xml procps time
LINT_PACKAGES = clang clang-format clang-tidy libclang-rt-dev cppcheck shellcheck git groff-base

find = $(sort $(shell find $(1) -name '$(2)'))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(basename $(1)))
asked = $(filter $(1),$(MAKECMDGOALS))

CLI_SOURCES := $(call find,src/cli,*.c)
# What needs Xerces or libxml2 is a module, which only work on XML loads.
MODULE := tabg-xml.so
MODULE_SOURCES := $(addprefix src/front/xml/xerces/,glue.cpp catalog.c resources.c)
LIB_SOURCES := $(filter-out $(CLI_SOURCES) $(MODULE_SOURCES),$(call find,src z3glue,*.c))
PROGRAM_SOURCES := $(CLI_SOURCES) $(filter-out src/api/%,$(LIB_SOURCES))
SUPPORT_SOURCES := $(call find,tests/support,*.c)
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(call find,tests,test_*.c))
C_FILES := $(call find,include src z3glue tests docs,*.[ch]) $(call find,src,*.cpp)

TESTS ?= $(TEST_PROGRAMS) $(call find,tests,test_*.sh)
BENCHES ?= $(wildcard tests/bench/bench_*.sh)
FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 300
FILES ?= $(C_FILES)

# A first build uses every core without being asked. A -j on the command line still wins.
ifeq ($(MAKELEVEL)$(call asked,clean),0)
MAKEFLAGS += $(if $(call asked,demo test install deb),-j$(JOBS))
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory

.PHONY: all help setup setup-lint demo test test-asan test-tsan test-docs bench fuzz
.PHONY: format tidy cppcheck clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/tabg library manual ## build the program, the libraries and the man page

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | expand -t 12

setup: ## install the Debian packages to build and test; with `demo`, only those to build
	@src/package/apt-install $(BUILD_PACKAGES) \
		$(if $(filter-out setup demo,$(MAKECMDGOALS)),$(TEST_PACKAGES), \
			$(if $(call asked,demo),,$(TEST_PACKAGES)))

setup-lint: setup ## the same, and the packages to lint and fuzz
	@src/package/apt-install $(LINT_PACKAGES)

$(BUILD)/obj/%.o: %.c | $(call asked,setup)
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/%.o: %.cpp | $(call asked,setup)
	@mkdir -p $(@D)
	@echo "c++ $<"
	@$(CXX) $(ALL_CXXFLAGS) -MMD -MP -c $< -o $@

# The assembler embeds these, which the compiler's dependencies do not show.
$(BUILD)/obj/src/batch/page.o: src/batch/page.css src/batch/page.js

$(BUILD)/$(MODULE): $(call objects,$(MODULE_SOURCES))
	@$(CXX) $(CXXFLAGS) $(LDFLAGS) -shared $^ $(MODULE_LIBS) -pthread -o $@

# A program finds the module beside itself.
$(BUILD)/tests/$(MODULE): | $(BUILD)/$(MODULE)
	@mkdir -p $(@D)
	@ln -sfr $| $@

$(BUILD)/tabg: $(call objects,$(PROGRAM_SOURCES)) | $(BUILD)/$(MODULE)
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

# The program as the tests run it, with the costly invariants checked too.
$(BUILD)/tests/tabg: $(call objects,$(PROGRAM_SOURCES) tests/support/invariants.c) | $(BUILD)/tests/$(MODULE)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(call objects,$(SUPPORT_SOURCES) $(LIB_SOURCES)) | $(BUILD)/$(MODULE)
	@mkdir -p $(@D)
	@ln -sfr $| $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -lcmocka -o $@

$(BUILD)/fuzz_%: $(call objects,tests/fuzz/fuzz_%.c tests/support/invariants.c $(filter-out %/main.c,$(CLI_SOURCES)) $(LIB_SOURCES) $(MODULE_SOURCES))
	@$(CXX) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $^ $(LIBS) $(MODULE_LIBS) -o $@

demo: $(BUILD)/tabg ## solve the paper's menu example
	$(BUILD)/tabg solve instances/examples/menu.tabg

test: $(BUILD)/tabg $(BUILD)/tests/tabg $(TESTS) ## run the tests, or those in TESTS
	@TABG=$(BUILD)/tests/tabg JOBS=$(JOBS) tests/run.sh $(TESTS)

# A sanitizer's usual exit code, 1, is also that of a failed check, which some tests expect.
# GCC 12's runtime can misread the size of a thread-local block, and then crashes in its leak check.
test-asan: | $(call asked,setup) ## the same under ASan and UBSan
	@ASAN_OPTIONS=exitcode=99:intercept_tls_get_addr=0 \
		UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
		$(MAKE) -j$(JOBS) BUILD=$(BUILD)/asan CFLAGS='$(SANITIZE)' test

test-tsan: | $(call asked,setup) ## run the test of threads under TSan
	@$(MAKE) -j$(JOBS) BUILD=$(BUILD)/tsan CFLAGS='-O0 -g1 -fsanitize=thread' \
		TESTS=$(BUILD)/tsan/tests/api/test_threads test

test-docs: $(BUILD)/tabg ## run the examples in the README and docs/, or in PAGES
	@TABG=$(BUILD)/tabg tests/docs/examples.sh $(or $(PAGES),$(wildcard README.md docs/*.md))

bench: $(BUILD)/tabg ## run the benchmarks, or those in BENCHES
	@set -e; for bench in $(BENCHES); do echo "== $$bench"; TABG=$(BUILD)/tabg $$bench; done

fuzz: | $(call asked,setup) ## fuzz each parser, or those in FUZZERS, for FUZZ_SECONDS
	@$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CXX=clang++ CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' \
		$(FUZZERS:%=$(BUILD)/fuzz/fuzz_%)
	@tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZERS)

format: ## lay out all C files, or those in FILES, with clang-format
	@clang-format -i $(FILES)

tidy: ## lint them with clang-tidy
	@printf '%s\n' $(filter %.c,$(FILES)) | xargs -r -P $(if $(filter file,$(origin FILES)),$(JOBS),1) \
		-I{} clang-tidy --quiet {} -- -std=c11 -fno-caret-diagnostics $(INCLUDES)
	@$(foreach file,$(filter %.cpp,$(FILES)),clang-tidy --quiet $(file) -- -std=c++17 -fno-caret-diagnostics $(INCLUDES) &&) :

cppcheck: ## lint the sources among them with cppcheck
	@cppcheck -j $(JOBS) --quiet --error-exitcode=1 --std=c11 --enable=warning,style,performance,portability \
		--inline-suppr --suppressions-list=.ci/cppcheck-suppressions -D_GNU_SOURCE -Iinclude -Isrc -I. \
		$(filter src/%.c src/%.cpp z3glue/%.c,$(FILES))

clean: ## remove all that was built
	rm -rf $(BUILD)

include src/package/package.mk

-include $(patsubst %.o,%.d,$(call objects,$(filter %.c %.cpp,$(C_FILES))))
