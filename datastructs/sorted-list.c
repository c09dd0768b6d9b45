/* The sorted list of the mcas-benchmarks, under one mutex. It keeps duplicates: an insertion always
 * adds a node, a removal takes out one match, and a lookup counts the matches. */
#include <inttypes.h>

#include "datastructs/common/concurrent_list.h"
#include "datastructs/common/set_benchmark.h"

static const struct list_form *form;
static struct guarded_list {
    struct concurrent_list list;
    alignas(SYNC_LINE) sync_lock lock;
} * lists[SET_INSTANCES];

static void create(int instance) {
    lists[instance] = sync_alloc(1, sizeof **lists);
    list_init(&lists[instance]->list);
}

static int64_t count(int instance, int64_t key) {
    return form->count(&lists[instance]->list, &lists[instance]->lock, key);
}

static bool insert(int instance, int64_t key) {
    return !form->insert(&lists[instance]->list, &lists[instance]->lock, key, key, false);
}

static bool remove_key(int instance, int64_t key) {
    return form->remove(&lists[instance]->list, &lists[instance]->lock, key);
}

static bool survey(int instance, int64_t *copies) {
    const struct concurrent_list *list = &lists[instance]->list;
    if (!list_verify(list, set_options.prefill + set_options.operations))
        return false;
    for (const struct list_node *node = list->head.next; node != &list->tail; node = node->next) {
        if (node->key < 0 || node->key >= set_options.key_range)
            return wrong("key %" PRId64 " was never inserted", node->key);
        copies[node->key]++;
    }
    return true;
}

static void setup(const struct setup *setup) {
    form = list_form();
    set_benchmark_setup(
        &(struct set){create, count, insert, remove_key, survey, .keeps_duplicates = true},
        setup->seed);
}

const struct workload workload = {
    .name = "sorted-list",
    .summary = "lookups, insertions and removals in a sorted linked list",
    .revision = 2,
    .options = (const struct option_spec[]){SET_OPTIONS, {0}},
    .sizes = {"-o1400 -k32 -f64", "-o2K -k256 -f1024", "-o100K -k256 -f1024",
              "-o300K -k256 -f1024"},
    .setup = setup,
    .work = set_benchmark_work,
    .verify = set_benchmark_verify,
    .corrupt = set_benchmark_corrupt,
};
