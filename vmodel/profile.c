/* Finding a profile, and changing its numbers for one run. */
#include "vmodel/profile.h"

#include "support/input.h"
#include "support/names.h"

#include <string.h>
#include <unistd.h>

chime_status chime_profile_load(chime_arena *arena, const char *name, chime_profile *profile)
{
    chime_name_search search = chime_name_search_for(name);
    for (const chime_embedded_file *file = chime_machine_files; file->name; file++) {
        if (chime_name_offer(&search, file->name)) {
            return chime_profile_parse(arena, file->name, file->text, profile);
        }
    }
    if (access(name, F_OK) != 0 && !strpbrk(name, "/.")) {
        return CHIME_FAIL_UNKNOWN(arena, &search, "machine");
    }
    chime_text text;
    CHIME_TRY(chime_text_read(arena, name, &text));
    return chime_profile_parse(arena, text.name, text.bytes, profile);
}

/* Narrows the profiles to the one that is named. */
static chime_status single_out(chime_arena *arena, const char *name, chime_profile **profiles,
                               int *count)
{
    chime_name_search search = chime_name_search_for(name);
    for (int m = 0; m < *count; m++) {
        if (chime_name_offer(&search, (*profiles)[m].name)) {
            *profiles += m;
            *count = 1;
            return CHIME_OK;
        }
    }
    return CHIME_FAIL_UNKNOWN(arena, &search, "machine of this run");
}

chime_status chime_profiles_set(chime_arena *arena, chime_profile *profiles, int count,
                                const char *setting)
{
    char *text = NULL;
    CHIME_KEEP(text, chime_arena_print(arena, "%s", setting));
    char *name = chime_trim(strsep(&text, "="));
    if (!text || count == 0) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s",
                          text ? "there is no machine to change" : "expected KEY=VALUE");
    }
    char *dot = strrchr(name, '.');
    if (dot) {
        *dot = '\0';
        CHIME_TRY(single_out(arena, name, &profiles, &count));
        name = dot + 1;
    }
    chime_name_search search = chime_name_search_for(name);
    bool found = false;
    for (int key = 0; key < chime_profile_key_count && !found; key++) {
        const chime_parameter *parameter = &chime_profile_keys[key].parameter;
        for (int m = 0; m < count; m++) {
            if (chime_profile_has(&profiles[m], key) && chime_name_offer(&search, parameter->key)) {
                chime_value value;
                CHIME_TRY(chime_value_parse(arena, parameter, chime_trim(text), &value));
                double *number = chime_profile_number(&profiles[m], key);
                if (*number != value.number) {
                    *number = value.number;
                    profiles[m].origin[key] = CHIME_ESTIMATED;
                    profiles[m].modified = true;
                }
                found = true;
            }
        }
    }
    return found ? CHIME_OK : CHIME_FAIL_UNKNOWN(arena, &search, "key");
}
