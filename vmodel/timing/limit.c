/* A loss that takes a third of the time is the limit. Otherwise it is whatever paces the streaming
 * work, which is found by taking one obstacle at a time out of the profile. */
#include "vmodel/timing/limit.h"

#include "vmodel/timing/predict.h"
#include "vmodel/timing/simd_array.h"
#include "vmodel/timing/strip.h"

#include <math.h>

#define BECAUSE(limit, what, ...) \
    ((limit)->name = (what), (void)snprintf((limit)->reason, sizeof(limit)->reason, __VA_ARGS__))

typedef enum loss { NO_LOSS, STARTUP, CONFLICTS, SCALAR, COMMUNICATION, LOSSES } loss;

static const char *const loss_names[LOSSES] = {"streaming", "start-up", "bank conflicts",
                                               "scalar code", "communication"};

static loss main_loss(chime_cost parts)
{
    const double cycles[LOSSES] = {parts.cycles / 3, parts.startup, parts.conflicts, parts.scalar,
                                   parts.communication};
    loss largest = NO_LOSS;
    for (loss kind = STARTUP; kind < LOSSES; kind++) {
        largest = cycles[kind] > cycles[largest] ? kind : largest;
    }
    return largest;
}

chime_cost chime_launch_parts(const chime_profile *profile, const chime_trace_entry *entry)
{
    if (profile->model != CHIME_REGISTER_VECTOR) {
        return chime_launch_cost(profile, entry);
    }
    chime_graph graph;
    entry->kernel->record(&graph);
    return chime_register_vector_parts(profile, &graph, entry->shape);
}

/* The resource that a full strip keeps busy longest. */
typedef struct resource {
    const char *name;
    double instructions, count, cycles;
    int equals; /* other kinds that are as busy */
} resource;

static resource busiest_resource(const chime_strip *strip, const chime_pipeline *idle)
{
    enum { GATHER_PORT = CHIME_UNITS };
    const chime_profile *profile = strip->profile;
    resource all[CHIME_UNITS + 1] = {[GATHER_PORT] = {"gather port", .count = idle->gathers.count}};
    for (chime_unit unit = 0; unit < CHIME_UNITS; unit++) {
        all[unit] = (resource){chime_unit_name(profile, unit), .count = idle->units[unit].count};
    }
    for (int at = 0; at < strip->program.count; at++) {
        const chime_instruction *instruction = &strip->program.instructions[at];
        const bool indirect = instruction->access >= CHIME_BY_LIST;
        const double times = instruction->part == CHIME_IN_ROW ? strip->width : 1;
        const double word_cycles = indirect ? fmax(profile->gather_cycles, 1) : 1;
        const double cycles =
            ceil(profile->vector_length * word_cycles / profile->pipes) + profile->recovery_cycles;
        resource *used[] = {&all[chime_pipeline_unit(idle, instruction->unit)], &all[GATHER_PORT]};
        for (int k = 0; k <= indirect; k++) {
            used[k]->instructions += times;
            used[k]->cycles += times * cycles / used[k]->count;
        }
    }
    int busiest = GATHER_PORT; /* of equals, memory is named first */
    for (int k = GATHER_PORT; k >= 0; k--) {
        busiest = all[k].cycles > all[busiest].cycles ? k : busiest;
    }
    for (int k = 0; k < CHIME_UNITS; k++) {
        all[busiest].equals += k != busiest && all[k].cycles == all[busiest].cycles;
    }
    return all[busiest];
}

typedef enum obstacle {
    NO_OBSTACLE,
    UNCHAINED,
    FENCED,
    FEW_REGISTERS,
    SLOW_ISSUE,
    OBSTACLES
} obstacle;

static double pace_without(const chime_strip *strip, obstacle removed)
{
    chime_profile profile = *strip->profile;
    chime_program program = strip->program;
    profile.chaining = removed == UNCHAINED ? 1 : profile.chaining;
    profile.fenced_strips = removed == FENCED ? 0 : profile.fenced_strips;
    program.registers = removed == FEW_REGISTERS ? CHIME_MAX_REGISTERS : program.registers;
    if (removed == SLOW_ISSUE) {
        profile.issue_cycles = profile.strip_cycles = 0;
    }
    chime_pipeline idle;
    chime_pipeline_start(&idle, &profile, &program, strip->conflict_free_rates);
    return chime_steady_pace(&idle, strip->width);
}

static void blame_schedule(const chime_strip *strip, chime_limit *limit)
{
    static const char *const obstacles[OBSTACLES][2] = {
        [UNCHAINED] = {"no chaining", "with chaining"},
        [FENCED] = {"fenced strips", "if it did not wait for the stores of the one before"},
        [FEW_REGISTERS] = {"registers", "if none waited for a free register"},
        [SLOW_ISSUE] = {"instruction issue", "if issuing took no time"},
    };
    chime_pipeline idle;
    chime_pipeline_start(&idle, strip->profile, &strip->program, strip->conflict_free_rates);
    const resource busiest = busiest_resource(strip, &idle);
    double pace[OBSTACLES];
    obstacle worst = NO_OBSTACLE;
    for (obstacle kind = NO_OBSTACLE; kind < OBSTACLES; kind++) {
        pace[kind] = pace_without(strip, kind);
        worst = pace[kind] < pace[worst] ? kind : worst;
    }
    const double cycles = pace[NO_OBSTACLE];
    if (pace[worst] < 0.8 * cycles) {
        BECAUSE(limit, obstacles[worst][0],
                "a full strip takes %.0f cycles, and would take %.0f %s", cycles, pace[worst],
                obstacles[worst][1]);
        return;
    }
    BECAUSE(limit, busiest.cycles >= 2 * cycles / 3 ? busiest.name : "dependences",
            "%.0f instruction%s %.0f %s%s busy for %.0f of a full strip's %.0f cycles%s",
            busiest.instructions, busiest.instructions == 1 ? " keeps" : "s keep", busiest.count,
            busiest.name, busiest.count == 1 ? "" : "s", fmin(busiest.cycles, cycles), cycles,
            busiest.equals ? ", a tie with other units" : "");
}

static void blame_banks(const chime_strip *strip, chime_limit *limit)
{
    double waits[CHIME_ACCESSES] = {0};
    chime_access worst = CHIME_STRIDED;
    for (int at = 0; at < strip->program.count; at++) {
        const chime_access access = strip->program.instructions[at].access;
        if (strip->program.instructions[at].unit >= CHIME_LOAD_PORT) {
            waits[access] += strip->rates[access].port - strip->conflict_free_rates[access].port;
            worst = waits[access] > waits[worst] ? access : worst;
        }
    }
    char how[32] = "through its indices";
    if (worst <= CHIME_STRIDED) {
        snprintf(how, sizeof how, "at stride %d",
                 worst == CHIME_STRIDED ? strip->segment.stride : 1);
    }
    BECAUSE(limit, loss_names[CONFLICTS],
            "%s a word takes %.3g cycles of its port, not %.3g, and %.3g of the memory that all "
            "ports share",
            how, strip->rates[worst].port, strip->conflict_free_rates[worst].port,
            strip->rates[worst].shared);
}

static void blame_scalar_unit(const chime_shape *shape, chime_cost parts, chime_limit *limit)
{
    BECAUSE(limit, "recurrence",
            "each %s waits for an earlier one, so it takes %.1f cycles on the scalar unit",
            shape->slices ? "row" : "point", parts.scalar / (double)shape->points);
}

static void blame_register_vector(const chime_profile *profile, const chime_trace_entry *entry,
                                  chime_cost parts, chime_limit *limit)
{
    chime_strip strip;
    chime_strip_compile(profile, entry, &strip);
    limit->chimes = chime_strip_chimes(&strip);
    const loss kind = main_loss(parts);
    if (kind == SCALAR) {
        blame_scalar_unit(entry->shape, parts, limit);
    } else if (kind == CONFLICTS) {
        blame_banks(&strip, limit);
    } else if (kind == STARTUP || strip.program.count == 0) {
        double passes = 0;
        for (int32_t s = 0; s < entry->shape->segment_count; s++) {
            passes += entry->shape->segments[s].repeat;
        }
        BECAUSE(limit, loss_names[STARTUP],
                "%.0f of %.0f cycles go to starting and ending %.0f pass%s of %.0f points",
                parts.startup, parts.cycles, passes, passes == 1 ? "" : "es",
                (double)entry->shape->points / fmax(passes, 1));
    } else {
        blame_schedule(&strip, limit);
    }
}

static void blame_network(const chime_profile *profile, const chime_trace_entry *entry,
                          chime_cost parts, chime_limit *limit)
{
    chime_profile without;
    const struct {
        const char *name, *deed;
        double *prices[3];
    } causes[] = {
        {"shifts",
         "moving values between neighbours",
         {&without.shift_latency_cycles, &without.shift_copy_cycles, &without.link_cycles}},
        {"router",
         "gathers and scatters",
         {&without.router_latency_cycles, &without.router_cycles}},
        {"reduction", "combining the nodes' sums", {&without.combine_cycles}},
        {"recurrence", "its cyclic reduction across the nodes", {&without.reduced_step_cycles}},
        {"front end", "moving vectors to the front end and back", {&without.front_end_word_cycles}},
    };
    double most = 0;
    for (int k = 0; k < CHIME_COUNT(causes); k++) {
        without = *profile;
        for (int price = 0; price < 3 && causes[k].prices[price]; price++) {
            *causes[k].prices[price] = 0;
        }
        const double saved = parts.cycles - chime_launch_cost(&without, entry).cycles;
        if (saved > most) {
            most = saved;
            BECAUSE(limit, causes[k].name, "%.0f of %.0f cycles go to %s", saved, parts.cycles,
                    causes[k].deed);
        }
    }
}

static void blame_simd_array(const chime_profile *profile, const chime_trace_entry *entry,
                             chime_cost parts, chime_limit *limit)
{
    const chime_layout array = chime_lay_out(profile, entry->shape->grid);
    const double operations = parts.vector_instructions;
    const double active = operations > 0 ? parts.vector_elements / operations / array.points : 1;
    const loss kind = main_loss(parts);
    if (active < 0.25) {
        BECAUSE(limit, "masks",
                "%.0f operation%s as long as on the whole grid, though only %.2g%% of the points "
                "take part",
                operations, operations == 1 ? " takes" : "s each take", 100 * active);
    } else if (kind == SCALAR) {
        blame_scalar_unit(entry->shape, parts, limit);
    } else if (kind == COMMUNICATION) {
        blame_network(profile, entry, parts, limit);
    } else if (kind == STARTUP) {
        BECAUSE(limit, loss_names[STARTUP],
                "the front end takes %.0f of %.0f cycles to dispatch the work", parts.startup,
                parts.cycles);
    } else {
        chime_profile memory = *profile;
        chime_profile arithmetic = *profile;
        memory.node_flop_cycles = memory.node_divide_cycles = 0;
        arithmetic.node_load_cycles = arithmetic.node_store_cycles = 0;
        const double moving = chime_cost_streaming(chime_launch_cost(&memory, entry));
        const double computing = chime_cost_streaming(chime_launch_cost(&arithmetic, entry));
        BECAUSE(limit, moving >= computing ? "node memory" : "node arithmetic",
                "a node loads and stores for %.0f cycles, and computes for %.0f", moving,
                computing);
    }
}

chime_limit chime_launch_limit(const chime_profile *profile, const chime_trace_entry *entry,
                               chime_cost parts)
{
    chime_limit limit = {loss_names[main_loss(parts)], .chimes = NAN};
    if (profile->model == CHIME_REGISTER_VECTOR) {
        blame_register_vector(profile, entry, parts, &limit);
    } else if (profile->model == CHIME_SIMD_ARRAY) {
        blame_simd_array(profile, entry, parts, &limit);
    }
    return limit;
}
