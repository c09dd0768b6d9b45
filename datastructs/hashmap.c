/* The hash map of the mcas-benchmarks: a fixed table of linked lists, where a key is its own hash
 * and its own value. As there, one mutex guards the whole table unless -l asks for more. */
#include <inttypes.h>

#include "datastructs/common/concurrent_list.h"
#include "datastructs/common/set_benchmark.h"

static int64_t bucket_count = 10000, lock_count = 1;

static const struct list_form *form;
static struct table {
    struct concurrent_list *buckets;
    struct padded_lock {
        alignas(SYNC_LINE) sync_lock lock;
    } * locks;
} tables[SET_INSTANCES];

static void create(int instance) {
    struct table *table = &tables[instance];
    table->buckets = sync_alloc((size_t)bucket_count, sizeof *table->buckets);
    for (int64_t i = 0; i < bucket_count; i++)
        list_init(&table->buckets[i]);
    table->locks = sync_alloc((size_t)lock_count, sizeof *table->locks);
}

static struct concurrent_list *bucket_of(int instance, int64_t key) {
    return &tables[instance].buckets[key % bucket_count];
}

static sync_lock *lock_of(int instance, int64_t key) {
    return &tables[instance].locks[key % bucket_count % lock_count].lock;
}

static int64_t count(int instance, int64_t key) {
    int64_t value;
    return form->find(bucket_of(instance, key), lock_of(instance, key), key, &value) &&
           value == key;
}

static bool insert(int instance, int64_t key) {
    return !form->insert(bucket_of(instance, key), lock_of(instance, key), key, key, true);
}

static bool remove_key(int instance, int64_t key) {
    return form->remove(bucket_of(instance, key), lock_of(instance, key), key);
}

static bool survey(int instance, int64_t *copies) {
    for (int64_t i = 0; i < bucket_count; i++) {
        const struct concurrent_list *bucket = &tables[instance].buckets[i];
        if (!list_verify(bucket, set_options.key_range))
            return false;
        for (const struct list_node *node = bucket->head.next; node != &bucket->tail;
             node = node->next) {
            if (node->key < 0 || node->key >= set_options.key_range ||
                bucket_of(instance, node->key) != bucket || node->value != node->key)
                return wrong("key %" PRId64 " has the wrong bucket or value", node->key);
            copies[node->key]++;
        }
    }
    return true;
}

static void setup(const struct setup *setup) {
    form = list_form();
    set_benchmark_setup(
        &(struct set){create, count, insert, remove_key, survey, .keeps_duplicates = false},
        setup->seed);
}

const struct workload workload = {
    .name = "hashmap",
    .summary = "lookups, insertions and removals in a chained hash table",
    .revision = 2,
    .options =
        (const struct option_spec[]){
            SET_OPTIONS,
            {INTEGER_OPTION("-b", &bucket_count, 1, 100000000, "buckets")},
            {INTEGER_OPTION("-l", &lock_count, 1, 1000000, "mutexes, dealt over the buckets")},
            {0},
        },
    .sizes = {"-o4K", "-o30K", "-o100K", "-o10M"},
    .setup = setup,
    .work = set_benchmark_work,
    .verify = set_benchmark_verify,
    .corrupt = set_benchmark_corrupt,
};
