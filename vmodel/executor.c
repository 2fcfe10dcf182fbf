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

typedef struct stage_job {
    chime_kernel_code *code;
    const chime_loop *loop;
    const chime_operands *operands;
    const chime_span *tasks;
    chime_sums *partial;
} stage_job;

static void run_task(void *context, int32_t number)
{
    const stage_job *job = context;
    job->code(job->loop, job->operands, job->tasks[number], &job->partial[number]);
}

/* Each task leaves its own sums, and they are added in task order whichever thread ran them. */
static void run_stage(chime_team *team, chime_kernel_code *code, const chime_loop *loop,
                      const chime_operands *operands, chime_span stage, chime_sums *total)
{
    chime_sums partial[CHIME_MAX_TASKS];
    stage_job job = {code, loop, operands, &loop->plan.tasks[stage.first], partial};
    chime_team_share(team, stage.count, run_task, &job);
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
        run_stage(executor->team, code, loop, operands, loop->plan.stages[s], &total);
    }
    return total;
}

typedef struct team_job {
    chime_executor *executor;
    chime_status (*work)(void *context);
    void *context;
    chime_status status;
} team_job;

static void lead(chime_team *team, void *context)
{
    team_job *job = context;
    job->executor->team = team;
    job->status = job->work(job->context);
    job->executor->team = NULL;
}

chime_status chime_with_threads(chime_executor *executor, int64_t loop_size,
                                chime_status (*work)(void *context), void *context)
{
    if (executor->team || chime_plan_share(loop_size) == loop_size) {
        return work(context);
    }
    team_job job = {executor, work, context, CHIME_OK};
    chime_team_run(executor->threads, lead, &job);
    return job.status;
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
