/* Learns the structure of a Bayesian network by hill climbing, with the flags and the transactions
 * of STAMP's bayes. The score is the records' log-likelihood, less a penalty for each edge.
 *
 * Threads first list the best single parent for a range of variables, even if it is not worth its
 * penalty. Then each takes the best waiting move, makes it, and lists the next move for the same
 * variable, until it finds none waiting. The result and the amount of work both depend on the
 * interleaving. */
#include <inttypes.h>
#include <math.h>

#include "apps/bayes/agenda.h"
#include "apps/bayes/network.h"
#include "harness/driver/workload.h"
#include "inputs/portable_math.h"

/* With -q below 1, moves that lose could go on for ever. */
enum { MAX_TURNS = 4 * MAX_VARIABLES };

static int64_t parent_chances, parent_percent, insertion_weight, parent_limit;
static double quality = 1;

static struct records records;
static const struct adtree *tree;
static struct rules rules;
static const struct network *network;
static struct learner *learners; /* by thread */

static struct {
    alignas(SYNC_LINE) double likelihood;
    int64_t edges;
    alignas(SYNC_LINE) sync_lock lock;
} totals;

/* A variable's latest search. Only the thread that holds its move writes this. */
static struct search {
    alignas(SYNC_LINE) struct view view;
    double gain_needed;
    int64_t turns;
    bool done;
} searches[MAX_VARIABLES];

static void setup(const struct setup *setup) {
    records_generate(&records, parent_chances, parent_percent, setup->seed);
    rules.variables = UINT64_MAX >> (MAX_VARIABLES - records.variables);
    rules.parent_limit = parent_limit < 0 ? MAX_VARIABLES : parent_limit;
    rules.edge_penalty = portable_log((double)records.count) / 2;
    rules.insertion_penalty = (double)insertion_weight * rules.edge_penalty;
    network = sync_form() == SYNC_FORM_REGION ? &network_in_regions : &network_without_locks;
    network->create((int)records.variables);
    tree = adtree_build(&records);
    learners = sync_alloc((size_t)sync_thread_count(), sizeof *learners);
}

static void list_if_worthwhile(struct move move, struct view view, double gain_needed) {
    struct search *search = &searches[move.to];
    search->view = view;
    search->gain_needed = gain_needed;
    const bool worthwhile = move.gain > gain_needed && search->turns < MAX_TURNS;
    search->turns += worthwhile;
    search->done = !worthwhile;
    if (worthwhile)
        agenda_add(move);
}

static void list_first_moves(struct learner *learner, struct sync_range mine) {
    double alone[MAX_VARIABLES];
    double sum = 0;
    for (int variable = (int)mine.begin; variable < mine.end; variable++) {
        sum += alone[variable] = scorer_likelihood(&learner->scorer, variable, 0);
        network->start(variable, alone[variable]);
    }
    sync_add(&totals.lock, &totals.likelihood, sum);
    for (int variable = (int)mine.begin; variable < mine.end; variable++) {
        const struct view view = {0, rules.variables & ~only(variable)};
        list_if_worthwhile(best_parent(learner, variable, view, alone[variable]), view,
                           -rules.insertion_penalty);
    }
}

static void add_to_edges(int64_t change) {
    if (sync_form() != SYNC_FORM_REGION) {
        sync_add(&totals.lock, &totals.edges, change);
        return;
    }
    SYNC_BEGIN(&totals.lock, SYNC_IMMUTABLE)
        totals.edges += change;
    SYNC_END()
}

/* One section. Returns the score. */
static double add_to_likelihood(double change) {
    double likelihood;
    int64_t edges;
    if (sync_form() == SYNC_FORM_REGION) {
        SYNC_BEGIN(&totals.lock, SYNC_IMMUTABLE)
            likelihood = totals.likelihood += change;
            edges = totals.edges;
        SYNC_END()
    } else {
        sync_operation_begin_unguarded();
        likelihood = sync_add(&totals.lock, &totals.likelihood, change) + change;
        edges = sync_read(&totals.lock, &totals.edges);
        sync_operation_end();
    }
    return likelihood - rules.edge_penalty * (double)edges;
}

/* Returns the change in likelihood. */
static double make_move(struct learner *learner, struct move move) {
    if (!network->apply(learner, move))
        return 0;
    const double change = network->rescore(learner, move.to);
    if (move.kind == REVERSAL)
        return change + network->rescore(learner, move.from);
    add_to_edges(move.kind == INSERTION ? 1 : -1);
    return change;
}

static struct move better(struct move first, struct move second) {
    return second.gain > first.gain ? second : first;
}

static void work(int thread, int threads) {
    struct learner *learner = &learners[thread];
    learner->rules = &rules;
    scorer_start(&learner->scorer, tree);
    list_first_moves(learner, sync_share(records.variables, thread, threads));
    sync_barrier_speculative();
    for (struct move move; agenda_take(&move);) {
        const double score = add_to_likelihood(make_move(learner, move));
        struct view view;
        struct move best = network->search(learner, INSERTION, move.to, &view);
        best = better(best, network->search(learner, REMOVAL, move.to, NULL));
        best = better(best, network->search(learner, REVERSAL, move.to, NULL));
        list_if_worthwhile(best, view, score / quality - score);
    }
}

/* No likelihood exceeds this scale, and none takes more than a few million roundings. */
static bool is_close(double value, double expected) {
    return fabs(value - expected) <= 1e-9 * (double)(records.count * records.variables);
}

/* The search for a variable may stop only when no parent that it could take is worth having.
 * After that, other variables' reversals may give it parents, but nothing takes one away. */
static bool search_was_complete(int variable, uint64_t final_parents) {
    const struct search *search = &searches[variable];
    if (!search->done)
        return wrong("a move for variable %d was lost", variable);
    const uint64_t parents = search->view.parents;
    if (parents & ~final_parents)
        return wrong("variable %d lost a parent after its last search", variable);
    const double enough = records_likelihood(&records, variable, parents) +
                          rules.insertion_penalty + search->gain_needed;
    for (uint64_t rest = search->view.candidates; rest && search->turns < MAX_TURNS;
         rest &= rest - 1) {
        const double offered =
            records_likelihood(&records, variable, parents | only(lowest_of(rest)));
        if (offered > enough && !is_close(offered, enough))
            return wrong("variable %d stopped without parent %d", variable, lowest_of(rest));
    }
    return true;
}

static bool variable_is_sound(int variable, const uint64_t *parents) {
    uint64_t children = 0;
    for (int other = 0; other < records.variables; other++)
        if (parents[other] & only(variable))
            children |= only(other);
    const struct state state = network->inspect(variable);
    if (state.children != children || size_of(parents[variable]) > rules.parent_limit + 1)
        return wrong("variable %d has the wrong children or too many parents", variable);
    if (!is_close(state.likelihood, records_likelihood(&records, variable, parents[variable])))
        return wrong("the likelihood of variable %d is not that of its parents", variable);
    return true;
}

static double score_of(const uint64_t *parents) {
    double score = 0;
    for (int variable = 0; variable < records.variables; variable++)
        score += records_likelihood(&records, variable, parents[variable]) -
                 rules.edge_penalty * size_of(parents[variable]);
    return score;
}

static bool verify(void) {
    uint64_t parents[MAX_VARIABLES] = {0};
    int64_t edge_count = 0;
    int64_t moves = 0;
    for (int variable = 0; variable < records.variables; variable++) {
        parents[variable] = network->inspect(variable).parents;
        edge_count += size_of(parents[variable]);
        moves += searches[variable].turns;
    }
    const double score = score_of(parents);
    note_outcome("moves=%" PRId64 " edges=%" PRId64 " score=%.1f hidden_score=%.1f", moves,
                 edge_count, score, score_of(records.hidden_parents));
    if (!order_by_descent(parents, records.variables, (int[MAX_VARIABLES]){0}))
        return wrong("the network has a cycle");
    bool sound = true;
    bool complete = true;
    for (int variable = 0; variable < records.variables; variable++) {
        sound = sound && variable_is_sound(variable, parents);
        complete = complete && search_was_complete(variable, parents[variable]);
    }
    const bool adds_up =
        (totals.edges == edge_count &&
         is_close(totals.likelihood - rules.edge_penalty * (double)edge_count, score)) ||
        wrong("the shared totals are not those of the network");
    return sound && complete && adds_up;
}

/* Takes a parent from the last variable whose search saw one, and rescores nothing. Then miscounts
 * the edges, in case there was none. */
static void corrupt(void) {
    int to = (int)records.variables - 1;
    while (to >= 0 && !searches[to].view.parents)
        to--;
    if (to >= 0)
        network->apply(
            learners,
            (struct move){.kind = REMOVAL, .from = lowest_of(searches[to].view.parents), .to = to});
    totals.edges++;
}

const struct workload workload = {
    .name = "bayes",
    .summary = "Bayesian network learning, with long sections that mostly read",
    .revision = 3,
    .options =
        (const struct option_spec[]){
            {INTEGER_OPTION("-v", &records.variables, 2, MAX_VARIABLES, "variables")},
            {INTEGER_OPTION("-r", &records.count, 2, MAX_RECORDS, "records")},
            {INTEGER_OPTION("-n", &parent_chances, 0, 1000, "chances at a hidden parent")},
            {INTEGER_OPTION("-p", &parent_percent, 0, 100, "percent for each chance")},
            {INTEGER_OPTION("-i", &insertion_weight, 1, 1000, "weight of the insertion penalty")},
            {INTEGER_OPTION("-e", &parent_limit, -1, MAX_VARIABLES,
                            "a variable with more parents gains none; -1 for no limit")},
            {REAL_OPTION("-q", &quality, 0.1, 10, "a move must beat the score divided by this")},
            {ALIAS_OPTION("-s", "--seed")},
            {ALIAS_OPTION("-t", "--threads")},
            {0},
        },
    .sizes = {"-v16 -r384 -n4 -p40 -i2 -e2", "-v32 -r2048 -n10 -p40 -i2 -e3",
              "-v32 -r4096 -n2 -p20 -i2 -e2", "-v32 -r4096 -n10 -p40 -i2 -e8"},
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
