/* Register-vector machines: every pass of a loop is cut into strips, which go through the pipeline.
 * A pass starts on an idle processor, and ends when its last result is in memory. */
#include "vmodel/timing/pipeline.h"
#include "vmodel/timing/scalar_unit.h"

/* A long run of like strips settles into a cycle. So only its head is simulated, and the rest go at
 * the mean pace of the last SAMPLED_STRIPS, a multiple of every likely period. */
enum { SETTLING_STRIPS = 12, SAMPLED_STRIPS = 24 };

typedef struct strips {
    int32_t length, width;
    int64_t count;
} strips;

static void run_strips(chime_pipeline *pipeline, strips run, bool every_strip, chime_cost *cost)
{
    const int64_t simulated =
        every_strip ? run.count : CHIME_MIN(run.count, SETTLING_STRIPS + SAMPLED_STRIPS);
    double settled_at = 0;
    double instructions = 0;
    for (int64_t k = 0; k < simulated; k++) {
        settled_at = k == SETTLING_STRIPS ? pipeline->now : settled_at;
        instructions = chime_pipeline_strip(pipeline, run.length, run.width);
    }
    const double pace = (pipeline->now - settled_at) / SAMPLED_STRIPS;
    cost->cycles += (double)(run.count - simulated) * pace;
    cost->vector_instructions += (double)run.count * instructions;
    cost->vector_elements += (double)run.count * instructions * run.length;
}

/* A strip of sparse rows runs for as many entries as its longest row has. */
static int32_t strip_width(const chime_shape *shape, const chime_segment *segment, int32_t first,
                           int32_t length)
{
    int32_t width = 0;
    for (int32_t k = first; k < first + length;) {
        const chime_row row = chime_shape_row(shape, segment, k);
        width = CHIME_MAX(width, row.count);
        k += row.pitch - k % row.pitch; /* the rows of a slice are all alike */
    }
    return width;
}

static chime_cost run_pass(chime_pipeline *pipeline, const chime_shape *shape,
                           const chime_segment *segment, bool every_strip)
{
    const int32_t full = (int32_t)pipeline->profile->vector_length;
    chime_cost cost = {0};
    strips run = {full, 0, shape->slices ? 0 : segment->count / full};
    for (int32_t first = (int32_t)run.count * full; first < segment->count; first += full) {
        const int32_t length = CHIME_MIN(full, segment->count - first);
        const int32_t width = shape->slices ? strip_width(shape, segment, first, length) : 0;
        if (length != run.length || width != run.width) {
            run_strips(pipeline, run, every_strip, &cost);
            run = (strips){length, width, 0};
        }
        run.count++;
    }
    run_strips(pipeline, run, every_strip, &cost);
    cost.cycles += CHIME_MAX(pipeline->finished, pipeline->now);
    return cost;
}

chime_cost chime_register_vector_cost(const chime_profile *profile, const chime_graph *graph,
                                      const chime_shape *shape, bool every_strip)
{
    chime_cost cost = {.cycles = profile->call_cycles};
    if (shape->slices && shape->dependence == CHIME_BY_POINT) {
        cost.cycles += chime_scalar_rows_cycles(profile, graph, shape);
        return cost;
    }
    /* A recurrence is split off into a scalar loop, which follows the vector loop for the rest. */
    bool scalar[CHIME_MAX_NODES];
    const bool recurs = chime_mark_recurrence(graph, shape, scalar);
    const double point_cycles = chime_recurrence_cycles(profile, graph, scalar);
    chime_program program;
    chime_program_compile(profile, graph, shape->listed, scalar, &program);

    chime_memory_rate rates[CHIME_ACCESSES] = {
        [CHIME_CONTIGUOUS] = chime_strided_rate(profile, 1),
        [CHIME_BY_LIST] = chime_indirect_rate(profile, shape->point_sample),
        [CHIME_BY_INDEX] = chime_indirect_rate(profile, shape->index_sample),
    };
    chime_pipeline pipeline;
    for (int32_t s = 0; s < shape->segment_count; s++) {
        const chime_segment *segment = &shape->segments[s];
        rates[CHIME_STRIDED] =
            chime_strided_rate(profile, segment->count > 1 ? segment->stride : 1);
        chime_pipeline_start(&pipeline, profile, &program, rates);
        chime_cost pass =
            program.count ? run_pass(&pipeline, shape, segment, every_strip) : (chime_cost){0};
        pass.cycles += recurs ? profile->recurrence_cycles + segment->count * point_cycles : 0;
        chime_cost_add(&cost, segment->repeat, pass);
        cost.cycles += program.streams * profile->stream_setup_cycles;
    }
    cost.cycles += program.sums * profile->reduction_cycles;
    return cost;
}
