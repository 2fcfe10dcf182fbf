#include "solvers/krylov/pairing.h"

chime_status chime_pairing_check(chime_arena *arena, const chime_matrix *a,
                                 const chime_spec *krylov_spec, const chime_spec *method)
{
    const chime_krylov *krylov = chime_krylov_of(krylov_spec);
    const unsigned traits = chime_method_of(method)->traits;
    const char *name = krylov->about.name;
    if (krylov->needs_definite && !a->survey.nearly_symmetric) {
        return CHIME_FAIL(arena, CHIME_NOT_APPLICABLE, "%s needs a symmetric matrix", name);
    }
    if (krylov->needs_definite && (traits & CHIME_IS_UNSYMMETRIC)) {
        return CHIME_FAIL(arena, CHIME_NOT_APPLICABLE, "%s needs a symmetric preconditioner", name);
    }
    if (!krylov->flexible && (traits & CHIME_IS_VARIABLE)) {
        return CHIME_FAIL(arena, CHIME_NOT_APPLICABLE,
                          "%s needs a preconditioner that does not vary; use fgmres", name);
    }
    if ((traits & CHIME_NEEDS_GMRES) && krylov != &chime_gmres && krylov != &chime_fgmres) {
        return CHIME_FAIL(arena, CHIME_NOT_APPLICABLE, "%s needs gmres or fgmres, not %s",
                          method->descriptor->name, name);
    }
    return CHIME_OK;
}
