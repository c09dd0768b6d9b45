#include "sync/config.h"

#include <strings.h>

#include "support/choice.h"
#include "support/fail.h"

const char *const timing_names[] = {"eager", "lazy", NULL};
const char *const ssu_names[] = {"base", "adaptive", "off", "control", NULL};
const char *const fallback_wait_names[] = {"always", "retry", "never", NULL};
const char *const flag_wait_names[] = {"barrier", "spin", "sleep", NULL};

static bool is_added(const struct run_config *config, const char *mechanism) {
    for (size_t i = 0; i < config->added_mechanisms.count; i++)
        if (strcasecmp(config->added_mechanisms.items[i], mechanism) == 0)
            return true;
    return false;
}

/* A chain of needs that is longer than the list of added mechanisms goes round in a circle. */
bool config_turns_on(const struct run_config *config, const char *mechanism) {
    for (size_t links = 0; links <= config->added_mechanisms.count; links++) {
        if (!mechanism || choice_index(config->variant_mechanisms, mechanism) >= 0)
            return true;
        const struct component *component = component_find(COMPONENT_MECHANISM, mechanism);
        if (!component || !is_added(config, mechanism))
            return false;
        mechanism = component->needs;
    }
    return true;
}

const void *config_choose(const struct run_config *config, enum role role, const char *name,
                          const char *otherwise) {
    const struct component *chosen = component_choose(role, name ? name : otherwise);
    if (chosen->needs && !config_turns_on(config, chosen->needs))
        fail(EXIT_USAGE, "the %s %s needs the mechanism %s, which is off",
             component_kind_names[kind_for_role(role)], chosen->name, chosen->needs);
    return chosen;
}

void config_choose_mechanisms(const struct run_config *config) {
    for (const char *const *name = component_names(COMPONENT_MECHANISM); *name; name++)
        if (config_turns_on(config, *name))
            component_choose(ROLE_MECHANISM, *name);
}
