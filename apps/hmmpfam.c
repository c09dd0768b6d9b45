/* Searches a library of profile hidden Markov models with each query sequence, as HMMER 2's
 * hmmpfam.
 *
 * A thread takes and parses a whole model in the input section, which is therefore long. It turns
 * the model into scores and aligns it in private. The output section splits a significant
 * alignment into domains for the two lists of hits. Each query reads the library anew. */
#include "apps/common/hmm/queue.h"
#include "apps/common/hmm/search.h"

static int64_t model_count, mean_nodes, query_count = 1, query_length;

static struct hmm_inputs inputs;
static struct query {
    struct hmm_queue queue;
    const struct hmm_sequence *sequence;
} * queries;
static struct hmm_search *searches;
static struct tally { alignas(SYNC_LINE) int64_t alignments; } * tallies; /* for each thread */
static bool expects_nucleic;

static SYNC_SAFE void *fetch_model(const void *source, int64_t item) {
    const struct hmm_record *records = source;
    return hmm_model_parse(&records[item]);
}

static void setup(const struct setup *setup) {
    if (!hmm_inputs_read(&inputs, setup->input)) {
        inputs.library = hmm_library_generate(model_count, mean_nodes, setup->seed);
        inputs.database =
            hmm_database_generate(&inputs.library, query_count, query_length, 1, setup->seed);
    }
    hmm_inputs_check(&inputs);
    const struct hmm_library *library = &inputs.library;
    if (expects_nucleic && library->records->alphabet != hmm_alphabet(HMM_NUCLEIC))
        warn("-n has no effect: the models are of amino acids, so the queries are read as such");
    queries = sync_alloc((size_t)inputs.database.count, sizeof *queries);
    searches = sync_alloc((size_t)inputs.database.count, sizeof *searches);
    tallies = sync_alloc((size_t)sync_thread_count(), sizeof *tallies);
    for (int64_t i = 0; i < inputs.database.count; i++) {
        const struct hmm_entry *entry = &inputs.database.entries[i];
        queries[i] = (struct query){
            {.count = library->count, .fetch = fetch_model, .source = library->records},
            hmm_sequence_parse(entry, library->records->alphabet),
        };
        searches[i] = (struct hmm_search){.records = library->records,
                                          .entries = entry,
                                          .over_models = true,
                                          .count = library->count};
    }
}

static void work(int thread, int threads) {
    (void)threads;
    struct hmm_matrix matrix = {0};
    for (int64_t i = 0; i < inputs.database.count; i++) {
        /* HMMER joins its workers here. A model and its matrix are too large to speculate on. */
        if (i > 0)
            sync_barrier();
        for (struct hmm_claim claim; (claim = hmm_queue_take(&queries[i].queue)).fetched;) {
            struct hmm_profile *profile = hmm_profile_create(claim.fetched);
            hmm_search_item(&searches[i], claim.item, &matrix, profile, queries[i].sequence);
            hmm_profile_destroy(profile);
            tallies[thread].alignments++;
        }
    }
    hmm_matrix_release(&matrix);
}

/* A model that is no hit leaves no trace in the lists, so the alignments are counted too. */
static bool verify(void) {
    int64_t alignments = 0;
    for (int thread = 0; thread < sync_thread_count(); thread++)
        alignments += tallies[thread].alignments;
    if (alignments != inputs.library.count * inputs.database.count)
        return wrong("a model was taken twice, or not at all");
    for (int64_t i = 0; i < inputs.database.count; i++)
        if (!hmm_search_verify(&searches[i]))
            return false;
    hmm_search_report(searches, inputs.database.count);
    return true;
}

static void corrupt(void) {
    hmm_search_corrupt(&searches[inputs.database.count - 1]);
}

const struct workload workload = {
    .name = "hmmpfam",
    .summary = "sequences against a library of profile hidden Markov models",
    .options =
        (const struct option_spec[]){
            HMM_SEARCH_OPTIONS,
            {SWITCH_OPTION("--acc", &hmm_options.lists_accessions, "list models by accession")},
            {SWITCH_OPTION("-n", &expects_nucleic, "warn unless the models are nucleic")},
            {INTEGER_OPTION("-N", &model_count, 1, 100000, "models"), .for_generator = true},
            {INTEGER_OPTION("-M", &mean_nodes, 1, HMM_MAX_NODES / 2, "their mean nodes"),
             .for_generator = true},
            {INTEGER_OPTION("-Q", &query_count, 1, 100000, "queries"), .for_generator = true},
            {INTEGER_OPTION("-L", &query_length, 1, HMM_MAX_LENGTH / 2, "their mean length"),
             .for_generator = true},
            {0},
        },
    .sizes = {"-N24 -M6 -L100", "-N48 -M12 -L1000", "-N150 -M80 -L1000", "-N300 -M200 -L2500"},
    .input_help = "models in HMMER 2's text format; a FASTA file follows as an argument",
    .setup = setup,
    .work = work,
    .verify = verify,
    .corrupt = corrupt,
};
