#include "harness/driver/columns.h"

#include <stdlib.h>
#include <string.h>

#include "harness/driver/component_columns.h"
#include "harness/driver/effect.h"
#include "harness/driver/linked.h"
#include "harness/driver/machine_options.h"
#include "harness/driver/phase_options.h"
#include "harness/driver/platform_options.h"
#include "harness/driver/speculation_options.h"
#include "harness/driver/version.h"

enum { ROW_LAYOUT_VERSION = 1, PERCENT = 100 };

/* Whether a section can be rolled back. */
static bool speculates(void) {
    return has_transactions() || has_ssu();
}

static void add_identity(struct row *row, const struct request *request,
                         const struct run_result *result) {
    struct string name = {0};
    string_append(&name, "", "%s", workload.name);
    if (request->preset)
        string_append(&name, "-", "%s", request->preset);
    row_add_count(row, "format", true, ROW_LAYOUT_VERSION);
    row_add_path(row, "workload", name.text); /* a classic program goes by its file's name */
    row_add_text(row, "sync", variant.name);
    row_add_text(row, "backend", backend_name);
    row_add_path(row, "machine", result->machine);
    row_add_count(row, "threads", true, (uint64_t)request->run.threads);
    row_add_text(row, "size", request->size);
    row_add_count(row, "seed", true, request->run.seed);
    free(name.text);
}

static void add_headline(struct row *row, const struct run_result *result) {
    const struct run_counters *counters = &result->counters;
    const uint64_t *modes = counters->commits_by_mode;
    const uint64_t committed = modes[COMMIT_SPECULATIVE] + modes[COMMIT_NS_CL] + modes[COMMIT_S_CL];

    row_add_count(row, "roi_ns", true, result->roi_ns);
    row_add_count(row, "cycles", result->simulated, result->model.cycles);
    row_add_count(row, "instructions", result->simulated, result->model.instructions);
    row_add_count(row, "commits", true, counters->sections);
    row_add_count(row, "aborts", speculates(), counters->aborts);
    row_add_ratio(row, "aborts_per_commit", speculates(), counters->aborts, counters->sections, 1);
    row_add_ratio(row, "tcr", speculates(), committed, committed + counters->aborts, PERCENT);
    row_add_ratio(row, "scr", variant.speculation, counters->speculation_commits,
                  counters->speculations, PERCENT);
    row_add_ratio(row, "fallback_pct", has_transactions(), modes[COMMIT_FALLBACK],
                  counters->sections, PERCENT);
    /* A run with no sections took no mutex. */
    row_add_ratio(row, "locked_pct", variant.sections->protection != PROTECTION_NONE,
                  counters->locked, counters->sections ? counters->sections : 1, PERCENT);
    row_add_count(row, "barriers", true, counters->barriers);
}

static void add_transactions(struct row *row, const struct run_result *result) {
    static const char *const abort_columns[ABORT_CAUSES] = {
        "aborts_conflict", "aborts_capacity",    "aborts_fallback", "aborts_nack",
        "aborts_fault",    "aborts_irrevocable", "aborts_explicit",
    };
    static const char *const retry_columns[RETRY_CLASSES] = {
        "commits_first_try", "commits_first_retry", "commits_later_retry"};
    const struct run_counters *counters = &result->counters;
    const uint64_t *modes = counters->commits_by_mode;

    row_add_count(row, "commits_speculative", speculates(), modes[COMMIT_SPECULATIVE]);
    row_add_count(row, "commits_ns_cl", has_mechanism("clear"), modes[COMMIT_NS_CL]);
    row_add_count(row, "commits_s_cl", has_mechanism("clear"), modes[COMMIT_S_CL]);
    row_add_count(row, "commits_fallback", has_transactions(), modes[COMMIT_FALLBACK]);
    row_add_count(row, "commits_elided", speculates() && variant.speculation, modes[COMMIT_ELIDED]);
    for (int retry = 0; retry < RETRY_CLASSES; retry++)
        row_add_count(row, retry_columns[retry], has_transactions(),
                      counters->commits_by_retry[retry]);
    row_add_count(row, "immutable_retried_twice", has_transactions(), counters->immutable_late);
    for (int cause = 0; cause < ABORT_CAUSES; cause++)
        row_add_count(row, abort_columns[cause],
                      speculates() && !result->stm_method &&
                          (cause != ABORT_NACK || has_mechanism("clear")),
                      counters->aborts_by_cause[cause]);
    row_add_count(row, "speculations", variant.speculation, counters->speculations);
    row_add_count(row, "speculation_aborts", variant.speculation,
                  counters->speculations - counters->speculation_commits);
    row_add_count(row, "locked_sections",
                  variant.sections->protection == PROTECTION_MUTEX || has_ssu(), counters->locked);
    row_add_count(row, "cas_failures", sync_form() != SYNC_FORM_REGION, counters->cas_failures);
}

static void add_model(struct row *row, const struct run_result *result) {
    static const char *const squash_columns[SHARING_KINDS] = {"squashes_true", "squashes_false",
                                                              "squashes_second_lock"};
    static const char *const time_columns[ACTIVITIES] = {
        "time_safe",     "time_speculative", "time_squashed", "time_barrier", "time_lock",
        "time_fallback", "time_backoff",     "time_phase",    "time_idle"};
    const bool can_squash = speculates() || variant.speculation;
    const struct model_counters *model = &result->model;
    const bool known = result->simulated;
    row_add_count(row, "spin_instructions", known, model->spin_instructions);
    row_add_count(row, "atomic_instructions", known, model->atomic_instructions);
    row_add_count(row, "l1_misses", known, model->l1_misses);
    row_add_count(row, "l2_misses", result->has_l2, model->l2_misses);
    row_add_count(row, "llc_misses", known, model->llc_misses);
    row_add_count(row, "invalidations", known, model->invalidations);
    row_add_count(row, "sleeps", known, model->sleeps);
    row_add_count(row, "library_calls", known, model->library_calls);
    row_add_count(row, "nacks", known && can_squash, model->nacks);
    for (int sharing = 0; sharing < SHARING_KINDS; sharing++)
        row_add_count(row, squash_columns[sharing],
                      known && (sharing == SHARING_SECOND_LOCK ? has_ssu() : can_squash),
                      model->squashes[sharing]);
    for (int activity = 0; activity < ACTIVITIES; activity++)
        row_add_count(row, time_columns[activity],
                      known && (activity != TIME_PHASE || variant.phases), model->time[activity]);
}

static void add_phases(struct row *row, const struct run_result *result) {
    const struct model_counters *model = &result->model;
    row_add_count(row, "misses_in_transactions", result->simulated && has_transactions(),
                  model->misses_in_transactions);
    row_add_count(row, "misses_in_phases", variant.phases, model->misses_in_phases);
    row_add_count(row, "phases_run", variant.phases, model->phases);
    row_add_count(row, "phases_cut_short", variant.phases, model->phases_cut_short);
    row_add_count(row, "aborts_by_phases", variant.phases, model->aborts_by_phases);
}

/* A parameter file sets the generator's options; a file of data replaces the generator. */
static bool generator_ran(const struct request *request) {
    for (const struct option_spec *spec = workload.options; spec->name; spec++)
        if (spec->replaces_generator && *spec->text)
            return false;
    return !request->input || workload.read_parameters;
}

static void add_sync_settings(struct row *row, const struct run_result *result) {
    add_role_column(row, "barrier", ROLE_BARRIER);
    add_option_column(row, "retries", speculation_options, "--retries");
    add_option_column(row, "max_speculation", speculation_options, "--max-speculation");
    add_option_column(row, "stall_threshold", speculation_options, "--stall-threshold");
    add_role_column(row, "manager", ROLE_MANAGER);
    add_manager_parameters(row);
    add_option_column(row, "backoff", speculation_options, "--backoff");
    add_option_column(row, "capacity_serialization", speculation_options,
                      "--capacity-serialization");
    machine_options_add_columns(row, result);
    add_option_column(row, "ssu", speculation_options, "--ssu");
    phase_options_add_columns(row);
}

static void add_settings(struct row *row, const struct request *request,
                         const struct run_result *result) {
    const struct string parameters = options_describe(workload.options, generator_ran(request));
    const char *input = request->input ? request->input : "generated";
    row_add_path(row, "input", strcmp(input, "-") == 0 ? "stdin" : input);
    row_add_text(row, "parameters", parameters.text);
    add_sync_settings(row, result);
    row_add_text(row, "machine_settings", result->machine_settings);
    row_add_text(row, "stm", result->stm_method);
    add_component_settings(row);
    add_option_column(row, "fallback_wait", speculation_options, "--fallback-wait");
    add_option_column(row, "fallback_aborts", speculation_options, "--fallback-aborts");
    add_option_column(row, "flag_wait", speculation_options, "--flag-wait");
    row_add_text(row, "compiler", variant.phases ? variant.phases->compiler : SYNCSUITE_COMPILER);
    row_add_text(row, "version", SYNCSUITE_VERSION);
    row_add_count(row, "revision", true, workload_revision());
    free(parameters.text);
}

struct row result_row(const struct request *request, const struct run_result *result,
                      struct verdict verdict) {
    struct row row = {0};
    add_identity(&row, request, result);
    row_add_text(&row, "verified", verdict.verified ? "yes" : "no");
    add_headline(&row, result);
    add_transactions(&row, result);
    add_model(&row, result);
    add_phases(&row, result);
    add_component_counters(&row);
    row_add_text(&row, "outcome", verdict.outcome);
    add_settings(&row, request, result);
    platform_add_columns(&row, result, request->run.threads);
    require_distinct_columns(&row);
    return row;
}
