#include "datastructs/common/deque_benchmark.h"

#include <stdlib.h>

#include "datastructs/common/classic_options.h"
#include "datastructs/common/deque_log.h"
#include "datastructs/common/reclamation.h"

static struct deque_log run = {.prefill = 1024, .push_percent = 50};

static const struct deque_form *form;
static struct concurrent_deque *deque;

const struct option_spec deque_benchmark_options[] = {
    CLASSIC_OPTIONS(&run.operations, "operations, over all threads"),
    {INTEGER_OPTION("-f", &run.prefill, 0, 100000000, "pushes before timing")},
    {INTEGER_OPTION("-u", &run.push_percent, 0, 100, "percent of pushes; the rest are pops")},
    RECLAMATION_OPTION,
    {0},
};

void deque_benchmark_setup(enum deque_use use, uint64_t seed) {
    run.use = use;
    run.stream = random_stream(seed, 0).state;
    run.popped = sync_alloc((size_t)run.operations, sizeof *run.popped);
    form = deque_form(use);
    deque = sync_alloc(1, sizeof *deque);
    form->init(deque);
    for (int64_t step = 0; step < run.prefill; step++)
        form->push(deque, deque_step_at(&run, step).end, step);
}

void deque_benchmark_work(int thread, int threads) {
    const struct sync_range mine = sync_share(run.operations, thread, threads);
    int32_t *answer = &run.popped[mine.begin];
    const int64_t past_last = run.prefill + mine.end;
    for (int64_t step = run.prefill + mine.begin; step < past_last; step++) {
        const struct deque_step operation = deque_step_at(&run, step);
        int64_t value;
        if (operation.pushes)
            form->push(deque, operation.end, step);
        else
            *answer++ = form->pop(deque, operation.end, &value) ? (int32_t)value : DEQUE_WAS_EMPTY;
    }
}

/* Stops at one value too many, in case a race has made a cycle. */
bool deque_benchmark_verify(void) {
    const int64_t most = run.prefill + run.operations + 1;
    int32_t *left = scratch_alloc((size_t)most, sizeof *left);
    int64_t count = 0;
    for (int64_t value; count < most && form->pop(deque, DEQUE_FRONT, &value);)
        left[count++] = (int32_t)value;
    const bool right = deque_log_verify(&run, left, count);
    free(left);
    return right;
}

void deque_benchmark_corrupt(void) {
    int64_t value;
    if (!form->pop(deque, DEQUE_FRONT, &value))
        form->push(deque, deque_end_for(run.use, true, false), 0);
}
