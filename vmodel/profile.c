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

void chime_profile_change(chime_profile *profile, int key, double value)
{
    double *number = chime_profile_number(profile, key);
    if (*number != value) {
        *number = value;
        profile->origin[key] = CHIME_ESTIMATED;
        profile->modified = true;
    }
}
