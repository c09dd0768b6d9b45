/* The binary search tree of the mcas-benchmarks: unbalanced, and under one mutex. */
#include "datastructs/common/concurrent_bst.h"
#include "datastructs/common/set_benchmark.h"

static int64_t marks_way;
static const struct bst_form *form;
static struct concurrent_bst *trees[SET_INSTANCES];

static void create(int instance) {
    trees[instance] = bst_create();
}

static int64_t count(int instance, int64_t key) {
    return form->contains(trees[instance], (int32_t)key);
}

static bool insert(int instance, int64_t key) {
    return !form->insert(trees[instance], (int32_t)key);
}

static bool remove_key(int instance, int64_t key) {
    return form->remove(trees[instance], (int32_t)key);
}

static bool survey(int instance, int64_t *copies) {
    return bst_survey(trees[instance], set_options.key_range, copies);
}

static void setup(const struct setup *setup) {
    form = marks_way && sync_form() == SYNC_FORM_REGION ? &bst_marking : bst_form();
    set_benchmark_setup(
        &(struct set){create, count, insert, remove_key, survey, .keeps_duplicates = false},
        setup->seed);
}

const struct workload workload = {
    .name = "bst",
    .summary = "lookups, insertions and removals in a binary search tree",
    .revision = 2,
    .options =
        (const struct option_spec[]){
            SET_OPTIONS,
            {INTEGER_OPTION("-w", &marks_way, 0, 1,
                            "1: an insertion in a region writes each node that it passes")},
            {0},
        },
    .sizes = {"-o2K", "-o20K", "-o100K", "-o10M"},
    .setup = setup,
    .work = set_benchmark_work,
    .verify = set_benchmark_verify,
    .corrupt = set_benchmark_corrupt,
};
