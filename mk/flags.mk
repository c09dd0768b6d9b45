# The compiler's flags for each flavour, and the commands that take them. A flavour's flags follow
# the user's, and so undo those that it cannot live with, even if they are the compiler's defaults.

# Without contraction, floating-point results are the same for every compiler and target.
language_flags := -std=c11 -D_GNU_SOURCE -I. -pthread -ffp-contract=off -fno-math-errno \
    -Wall -Wextra -Wstrict-prototypes -Wmissing-prototypes
sanitize_flags := $(if $(SANITIZE),-g -fsanitize=$(SANITIZE) -fno-sanitize-recover=all)

# The flags $2, less those that the compiler $1 complains of. One trial names all that are errors, and
# only the next those that are warnings.
known_to = $(call after_trial,$1,$(call after_trial,$1,$2))
after_trial = $(filter-out $(shell LC_ALL=C $1 $2 -S -x c /dev/null -o /dev/null 2>&1 | \
    sed -n "s/^[^']*'\(-[^']*\)'.*/\1/p"),$2)
# Sets the variable $1 to $2 where it is first used, so that an idle make tries no compiler.
once = $(eval $1 := $$2)$($1)

# Neither the rewriter nor GCC's TM can work at link time, and other variants must not gain by it.
unlinked := -fno-lto
# Arch and Fedora define the macro with -Wp, which comes after any plain -U.
unfortified := -U_FORTIFY_SOURCE -Wp,-U_FORTIFY_SOURCE

flags_native := -Isync/native $(target_flags) $(unlinked) $(sanitize_flags) \
    $(if $(MAD),-DMAD_HEADER='"$(MAD)"')
# GCC turns a zeroing loop into a memset that escapes the transaction, unless told not to. It also
# holds unsafe a fortified memset, the filling of a new variable, and under -fPIC any function that
# a library could replace.
flags_stm = $(call once,flags_stm,-Isync/native $(target_flags) $(unlinked) -DSYNC_STM -fgnu-tm \
    -fno-tree-loop-distribute-patterns -Wno-clobbered $(unfortified) -fno-semantic-interposition \
    $(call known_to,$(CC),-ftrivial-auto-var-init=uninitialized))
# Fields that are stored singly and then loaded as one vector would stall the host.
flags_model := -Isync/sim $(unlinked) -fcf-protection=none -fno-function-sections \
    -fno-tree-vectorize -fno-tree-slp-vectorize

# Hardening adds instructions, which would count. The second list is for the compilers that have them.
unhardened := $(unfortified) -fno-stack-protector -fno-stack-clash-protection -fno-stack-check \
    -fcf-protection=none -fomit-frame-pointer -fno-exceptions -fplt
unhardened_if_known := -fno-hardened -ftrivial-auto-var-init=uninitialized -fzero-call-used-regs=skip \
    -fno-harden-compares -fno-harden-conditional-branches -fno-harden-control-flow-redundancy \
    -mharden-sls=none -mindirect-branch=keep -mfunction-return=keep -mno-retpoline \
    -mno-speculative-load-hardening

# Scalar code for the baseline processor, from the compiler $1. $2 is what -march alone would tune it
# for. Line numbers are for --conflicts.
simulated_flags = -Isync/sim -march=x86-64 -mtune=$2 -mno-avx -mno-sse3 -mno-red-zone -fPIE -fno-common \
    -mno-tls-direct-seg-refs \
    $(unlinked) -fno-data-sections -fno-tree-vectorize -fno-tree-slp-vectorize $(unhardened) \
    $(call known_to,$1,$(unhardened_if_known)) -g1
flags_sim = $(call once,flags_sim,$(call simulated_flags,$(CC),$(if $(is_clang),x86-64,generic)))
# All of them, the user's included, since those may be meant for another compiler.
flags_tap = $(call once,flags_tap,$(call known_to,$(tap_cc),$(call user_flags,sim)) \
    $(call simulated_flags,$(tap_cc),x86-64))

# Fedora's annobin plugin writes notes about sections that the rewriter moves.
user_flags = $(filter-out $(if $(filter sim,$1),-specs=%annobin-cc1),$(CPPFLAGS) $(CFLAGS))
compile = $(CC) $(language_flags) $(call user_flags,$1) $(flags_$1) $(file_flags) \
    -MMD -MP -MT $@ -MF $(@:.o=.d)
link_flags = $(CFLAGS) $(LDFLAGS) $(sanitize_flags) -pthread

# A call into the section sim_model is an operation of the simulated hardware, and no library call.
objcopy = $(call once,objcopy,$(shell $(CC) -print-prog-name=objcopy))
code_sections := .text $(foreach heat,hot unlikely,.text.$(heat) .text.$(heat).)
finish_model = && $(objcopy) $(foreach name,$(code_sections),--rename-section $(name)=sim_model) $@

rewriter := sync/sim/instrument.awk $(sort $(wildcard sync/sim/instrument/*.awk))

# $1 compiles the first prerequisite, $2 assembles, and $3 is the source's name in an error.
instrumented = $(call step,CC) $1 -S $< -o $(@:.o=.plain.s) && \
    LC_ALL=C $(AWK) -v source=$3 $(rewriter:%=-f %) $(@:.o=.plain.s) > $(@:.o=.s) && \
    $2 -c $(@:.o=.s) -o $@

# Or the compiler would turn these loops into calls of themselves.
$(BUILD)/obj/sim/sync/sim/guest/string.o: file_flags := -ffreestanding \
    $(if $(is_clang),,-fno-tree-loop-distribute-patterns)
# The hook of a block calls these without saving the vector registers, which memmove would use too.
$(patsubst %,$(BUILD)/obj/model/sync/sim/cores/ooo/%.o,window predictor): file_flags := \
    -mgeneral-regs-only -ffreestanding $(if $(is_clang),,-fno-tree-loop-distribute-patterns)
