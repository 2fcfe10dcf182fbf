#include "vmodel/timing/predict.h"

#include "vmodel/timing/cached_cpu.h"
#include "vmodel/timing/cluster.h"
#include "vmodel/timing/scalar_unit.h"

#include <math.h>

chime_cost chime_launch_cost(const chime_profile *profile, const chime_trace_entry *entry)
{
    chime_graph graph;
    entry->kernel->record(&graph);
    if (profile->model == CHIME_CACHED_CPU) {
        return chime_cached_cpu_cost(profile, &graph, entry->shape, entry->reuse);
    }
    return profile->model == CHIME_SIMD_ARRAY
               ? chime_simd_array_cost(profile, &graph, entry->shape)
               : chime_register_vector_cost(profile, &graph, entry->shape, false);
}

chime_cost chime_cost_beside_launches(const chime_profile *profile, const chime_trace *trace,
                                      chime_phase phase)
{
    if (profile->model == CHIME_CACHED_CPU) {
        return chime_cached_cpu_rest(profile, trace, phase);
    }
    const double cycles = chime_scalar_work_cycles(profile, trace->scalar[phase]);
    return (chime_cost){.cycles = cycles, .scalar = cycles};
}

static double turn_seconds(const chime_predictor *predictor, const chime_trace *trace,
                           chime_phase phase)
{
    const chime_profile *profile = predictor->profile;
    chime_trace scalar_only = {0};
    scalar_only.scalar[phase] = trace->scalar_in_turn[phase];
    double cycles = chime_cost_beside_launches(profile, &scalar_only, phase).cycles;
    for (int32_t k = 0; k < trace->entry_count; k++) {
        cycles +=
            (double)trace->entries[k].launches_in_turn[phase] * predictor->launch_costs[k].cycles;
    }
    return cycles * profile->clock_ns * 1e-9 +
           chime_traffic_seconds(profile, trace->traffic_in_turn[phase]);
}

chime_status chime_predict(chime_arena *arena, chime_predictor *predictor, const chime_trace *trace,
                           chime_prediction *prediction)
{
    const chime_profile *profile = predictor->profile;
    CHIME_TRY(trace->status);
    CHIME_GROW(arena, predictor->launch_costs, trace->entry_count);
    if (profile->model == CHIME_CACHED_CPU && predictor->watched != trace->recency.launches) {
        predictor->watched = trace->recency.launches;
        predictor->priced = 0;
    }
    for (; predictor->priced < trace->entry_count; predictor->priced++) {
        predictor->launch_costs[predictor->priced] =
            chime_launch_cost(profile, &trace->entries[predictor->priced]);
    }
    for (int phase = 0; phase < CHIME_PHASES; phase++) {
        chime_cost total = chime_cost_beside_launches(profile, trace, phase);
        for (int32_t k = 0; k < trace->entry_count; k++) {
            chime_cost_add(&total, (double)trace->entries[k].launches[phase],
                           predictor->launch_costs[k]);
        }
        prediction->seconds[phase] = total.cycles * profile->clock_ns * 1e-9 +
                                     chime_traffic_seconds(profile, trace->traffic[phase]);
        prediction->turn_seconds[phase] = turn_seconds(predictor, trace, phase);
        if (phase == CHIME_ITERATE) {
            prediction->vector_length = total.vector_instructions > 0
                                            ? total.vector_elements / total.vector_instructions
                                            : NAN;
        }
    }
    return CHIME_OK;
}
