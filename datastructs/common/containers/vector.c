#include "datastructs/common/containers/vector.h"

struct plain_vector {
    void **items;
    int count, capacity;
};

struct plain_vector *plain_vector_create(void) {
    struct plain_vector *vector = sync_new(sizeof *vector);
    *vector = (struct plain_vector){0};
    return vector;
}

int plain_vector_count(const struct plain_vector *vector) {
    return vector->count;
}

void *plain_vector_at(const struct plain_vector *vector, int index) {
    return vector->items[index];
}

void plain_vector_append(struct plain_vector *vector, void *item) {
    if (vector->count == vector->capacity) {
        vector->capacity = vector->capacity ? 2 * vector->capacity : 1;
        void **items = sync_new((size_t)vector->capacity * sizeof *items);
        for (int i = 0; i < vector->count; i++)
            items[i] = vector->items[i];
        sync_delete(vector->items);
        vector->items = items;
    }
    vector->items[vector->count++] = item;
}

void plain_vector_clear(struct plain_vector *vector) {
    vector->count = 0;
}

void plain_vector_copy(struct plain_vector *to, const struct plain_vector *from) {
    plain_vector_clear(to);
    for (int i = 0; i < from->count; i++)
        plain_vector_append(to, from->items[i]);
}

/* By insertion. The C library's qsort would abort a hardware transaction on the simulator. */
void plain_vector_sort(struct plain_vector *vector, item_order *order) {
    void **items = vector->items;
    for (int i = 1; i < vector->count; i++) {
        void *item = items[i];
        int place = i;
        for (; place > 0 && order(items[place - 1], item) > 0; place--)
            items[place] = items[place - 1];
        items[place] = item;
    }
}
