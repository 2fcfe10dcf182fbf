#include "vmodel/executor.h"

#include "vmodel/lanes.h"

static chime_kernel_code *native_code(const chime_executor *executor, const chime_kernel *kernel)
{
#ifdef __x86_64__
    if (executor->back_end == CHIME_FASTEST && __builtin_cpu_supports("avx2")) {
        return kernel->avx2;
    }
#else
    (void)executor;
#endif
    return kernel->portable;
}

/* Each task leaves its own sums, and they are added in task order whichever thread ran them. */
static void run_stage(int threads, chime_kernel_code *code, const chime_loop *loop,
                      const chime_operands *operands, chime_span stage, chime_sums *total)
{
    const chime_span *tasks = &loop->plan.tasks[stage.first];
    chime_sums partial[CHIME_MAX_TASKS];
    if (threads > 1 && stage.count > 1) {
#pragma omp parallel for schedule(static) num_threads(threads)
        for (int32_t t = 0; t < stage.count; t++) {
            code(loop, operands, tasks[t], &partial[t]);
        }
    } else {
        for (int32_t t = 0; t < stage.count; t++) {
            code(loop, operands, tasks[t], &partial[t]);
        }
    }
    for (int32_t t = 0; t < stage.count; t++) {
        total->largest |= partial[t].largest;
        for (int slot = 0; slot < CHIME_MAX_SUMS; slot++) {
            total->value[slot] =
                chime_isa_combine(total->largest, total->value[slot], partial[t].value[slot]);
        }
    }
}

chime_sums chime_launch(chime_executor *executor, const chime_kernel *kernel,
                        const chime_loop *loop, const chime_operands *operands)
{
    if (executor->trace) {
        chime_trace_launch(executor->trace, executor->phase, kernel, loop);
    }
    if (executor->back_end == CHIME_INTERPRETED) {
        chime_graph graph;
        kernel->record(&graph);
        return chime_interpret(&graph, loop, operands);
    }
    chime_kernel_code *code = native_code(executor, kernel);
    chime_sums total = {0};
    for (int32_t s = 0; s < loop->plan.stage_count; s++) {
        run_stage(executor->threads, code, loop, operands, loop->plan.stages[s], &total);
    }
    return total;
}

void chime_count_scalar(chime_executor *executor, chime_scalar_work work)
{
    if (executor->trace) {
        chime_scalar_work *total = &executor->trace->scalar[executor->phase];
        total->flops += work.flops;
        total->accesses += work.accesses;
        total->branches += work.branches;
    }
}
