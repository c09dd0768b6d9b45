/* Decentralized graph colouring by learning, as Pedrero et al. use it.
 *
 * Each node keeps a probability for every colour and sees only whether it clashes with a neighbour.
 * With no clash it becomes certain of its colour. After a clash it shifts weight to the other
 * colours. Then it draws its colour again. A barrier ends each iteration.
 *
 * Colours change in place, so the result depends on timing. A node rewrites its probabilities even
 * when it has settled, but stores its colour only on a change: conflicts fade as the colouring
 * converges. With -store always they do not. */
#include <inttypes.h>

#include "harness/driver/workload.h"
#include "kernels/common/shares.h"
#include "kernels/dgca/colouring.h"

enum { MAX_COLOURS = 256, ROW_UNIT = 64 };

enum { STORE_CHANGED, STORE_ALWAYS };
static const char *const store_names[] = {"changed", "always", NULL};

static int64_t nodes, adjacency, chunk = 1;
static int store;
static struct colouring state = {.colour_count = 5};
static uint32_t *first_neighbour, *neighbours;

static void read_graph(const char *path) {
    state.graph = edges_read(path);
    nodes = state.graph.nodes;
    const int64_t mean_degree = (2 * state.graph.count + nodes - 1) / nodes;
    adjacency = mean_degree < MAX_COLOURS ? mean_degree : MAX_COLOURS - 1;
    note_outcome("nodes=%" PRId64, nodes);
}

static void list_neighbours(const struct edge *edges, int64_t count) {
    first_neighbour = sync_alloc((size_t)nodes + 1, sizeof *first_neighbour);
    neighbours = sync_alloc(2 * (size_t)count, sizeof *neighbours);
    for (int64_t i = 0; i < count; i++) {
        first_neighbour[edges[i].low]++;
        first_neighbour[edges[i].high]++;
    }
    for (int64_t node = 0; node < nodes; node++)
        first_neighbour[node + 1] += first_neighbour[node];
    for (int64_t i = 0; i < count; i++) {
        neighbours[--first_neighbour[edges[i].low]] = edges[i].high;
        neighbours[--first_neighbour[edges[i].high]] = edges[i].low;
    }
}

static void set_start(int threads) {
    state.row_length = (state.colour_count + ROW_UNIT - 1) / ROW_UNIT * ROW_UNIT;
    state.colours = sync_alloc((size_t)nodes, sizeof *state.colours);
    state.weights = sync_alloc((size_t)(nodes * state.row_length), sizeof *state.weights);
    for (int64_t node = 0; node < nodes; node++) {
        state.colours[node].value = first_colour(&state, node);
        for (int64_t colour = 0; colour < state.colour_count; colour++)
            state.weights[node * state.row_length + colour] = 1 / (float)state.colour_count;
    }
    state.colourers = sync_alloc((size_t)threads, sizeof *state.colourers);
    for (int thread = 0; thread < threads; thread++) {
        const struct sync_range share = share_rounded_down(nodes, thread, threads);
        const int64_t updates = (share.end - share.begin) * state.iterations;
        state.colourers[thread] = (struct colourer){
            first_random(&state, thread), sync_alloc((size_t)updates / 64 + 1, sizeof(uint64_t))};
    }
}

static void setup(const struct setup *setup) {
    if (state.colour_count == 1)
        fail(EXIT_USAGE, "-K: a colouring needs at least 2 colours");
    state.seed = setup->seed;
    if (setup->input)
        read_graph(setup->input);
    else
        state.graph = edges_generate(nodes, adjacency, setup->seed);
    note_outcome("edges=%" PRId64, state.graph.count);
    if (state.colour_count == 0)
        state.colour_count = adjacency + 1;
    list_neighbours(state.graph.edges, state.graph.count);
    set_start(sync_thread_count());
}

/* Where a chunk is no transaction, threads race for the colours, and C wants atomics for that.
 * Software TM refuses them even on a path that it never takes, unless they are in a pure function.
 */
SYNC_PURE static uint32_t load_racing(const uint32_t *colour) {
    return sync_atomic_load(colour);
}

SYNC_PURE static void store_racing(struct padded_colour *colour, uint32_t value) {
    sync_atomic_store(&colour->value, value);
}

static bool has_clash(int64_t node, uint32_t own, bool racing) {
    bool clash = false;
    for (uint32_t i = first_neighbour[node]; i < first_neighbour[node + 1]; i++) {
        const uint32_t *colour = &state.colours[neighbours[i]].value;
        clash |= (racing ? load_racing(colour) : *colour) == own;
    }
    return clash;
}

static uint32_t learn_and_draw(float *weight, uint32_t own, bool clash, double draw) {
    const uint32_t count = (uint32_t)state.colour_count;
    const float gain = LEARNING_RATE / (float)(count - 1);
    float cumulative = 0;
    uint32_t chosen = 0;
    for (uint32_t colour = 0; colour < count; colour++) {
        if (clash)
            weight[colour] = (1 - LEARNING_RATE) * weight[colour] + (colour == own ? 0 : gain);
        else
            weight[colour] = colour == own ? 1.0F : 0;
        cumulative += weight[colour];
        chosen += cumulative <= draw && colour + 1 < count;
    }
    return chosen;
}

static void update_node(struct colourer *self, int64_t node, int64_t update, bool racing) {
    struct padded_colour *colour = &state.colours[node];
    const uint32_t own = colour->value;
    const bool clash = has_clash(node, own, racing);
    if (clash)
        self->clashes[update / 64] |= UINT64_C(1) << update % 64;
    const uint32_t chosen = learn_and_draw(&state.weights[node * state.row_length], own, clash,
                                           random_unit(&self->random));
    if (chosen == own && store == STORE_CHANGED)
        return;
    if (racing)
        store_racing(colour, chosen);
    else
        colour->value = chosen;
}

static void work(int thread, int threads) {
    struct colourer *self = &state.colourers[thread];
    const struct sync_range mine = share_rounded_down(nodes, thread, threads);
    const bool racing = sync_form() != SYNC_FORM_REGION || !sync_traits.sees_chunks;
    for (int64_t iteration = 0; iteration < state.iterations; iteration++) {
        const int64_t earlier = iteration * (mine.end - mine.begin);
        for (int64_t first = mine.begin; first < mine.end; first += chunk) {
            const int64_t last = first + chunk < mine.end ? first + chunk : mine.end;
            SYNC_CHUNK_BEGIN(SYNC_LIKELY_IMMUTABLE)
                for (int64_t node = first; node < last; node++)
                    update_node(self, node, earlier + node - mine.begin, racing);
            SYNC_CHUNK_END()
        }
        sync_barrier_speculative();
    }
}

static bool verify(void) {
    const struct edge *edges = state.graph.edges;
    int64_t clashing = 0;
    for (int64_t i = 0; i < state.graph.count; i++)
        clashing += state.colours[edges[i].low].value == state.colours[edges[i].high].value;
    note_outcome("clashing_edges=%" PRId64, clashing);
    return colouring_is_possible(&state);
}

static void corrupt(void) {
    uint32_t *last = &state.colours[nodes - 1].value;
    *last = (*last + 1) % (uint32_t)state.colour_count;
}

const struct workload workload = {
    .name = "dgca",
    .summary = "decentralized graph colouring, with a barrier for each iteration",
    .revision = 3,
    .options =
        (const struct option_spec[]){
            {INTEGER_OPTION("-N", &nodes, 2, MAX_NODES, "nodes"), .for_generator = true},
            {INTEGER_OPTION("-A", &adjacency, 1, MAX_COLOURS - 1, "most neighbours of a node"),
             .for_generator = true},
            {INTEGER_OPTION("-T", &state.iterations, 1, 100000000, "iterations")},
            {INTEGER_OPTION("-C", &chunk, 1, 10000000, "nodes in a chunk")},
            {INTEGER_OPTION("-K", &state.colour_count, 0, MAX_COLOURS, "colours; 0 is A + 1")},
            {CHOICE_OPTION("-store", &store, store_names, "when a node writes its colour")},
            {0},
        },
    .sizes = {"-N500 -A8 -T20", "-N500 -A8 -T100", "-N1K -A8 -T500", "-N8K -A8 -T4K"},
    .input_help = "a graph: DIMACS, Matrix Market, or an edge on each line",
    .input_defaults = "-K0",
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
