#include "vmodel/timing/listing.h"

#include "support/names.h"
#include "vmodel/timing/strip.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

typedef struct operand {
    char text[32];
} operand;

CHIME_PRINTF(1) static operand spelled(const char *format, ...)
{
    operand name;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name.text, sizeof name.text, format, arguments);
    va_end(arguments);
    return name;
}

/* "i", "i-1", "i,j+1": as many axes as it takes. */
static operand subscript(const int *offset)
{
    operand axes[3];
    for (int axis = 0; axis < 3; axis++) {
        axes[axis] =
            offset[axis] ? spelled("%c%+d", 'i' + axis, offset[axis]) : spelled("%c", 'i' + axis);
    }
    return offset[2]   ? spelled("%s,%s,%s", axes[0].text, axes[1].text, axes[2].text)
           : offset[1] ? spelled("%s,%s", axes[0].text, axes[1].text)
                       : axes[0];
}

/* A scalar, a constant, or a word of memory. `index` holds the address if that is indirect. */
static operand named(const chime_kernel *kernel, const chime_node *node, const char *index)
{
    operand name = {"?"};
    if (node->operation == CHIME_OP_CONSTANT) {
        return spelled("%g", node->constant);
    }
    if (node->operation == CHIME_OP_SCALAR) {
        chime_word_at(kernel->scalars, node->slot, name.text, sizeof name.text);
        return name;
    }
    chime_word_at(kernel->arrays, node->slot, name.text, sizeof name.text);
    const char *bracket = strchr(name.text, '/') ? "(" : "";
    name = spelled("%s%s%s", bracket, name.text, *bracket ? ")" : "");
    if (node->operation == CHIME_OP_GATHER || node->operation == CHIME_OP_SCATTER) {
        return spelled("%s[%s]", name.text, index);
    }
    const bool by_entry = node->operation == CHIME_OP_LOAD_PACKED && node->per_entry;
    return spelled("%s[%s]", name.text, by_entry ? "entry" : subscript(node->offset).text);
}

static bool has_name(const chime_node *node)
{
    return node->operation <= CHIME_OP_GATHER;
}

/* Arithmetic, a reduction, or else a copy of the first operand. */
static void write_operation(chime_listed *line, const chime_node *node, operand result,
                            const operand *in)
{
    static const char *const signs[] = {[CHIME_OP_ADD] = "+",
                                        [CHIME_OP_SUBTRACT] = "-",
                                        [CHIME_OP_MULTIPLY] = "*",
                                        [CHIME_OP_DIVIDE] = "/",
                                        [CHIME_OP_LESS] = "<"};
    const chime_operation operation = node->operation;
    char *text = line->text;
    const size_t size = sizeof line->text;
    if ((int)operation < CHIME_COUNT(signs) && signs[operation]) {
        snprintf(text, size, "%s = %s %s %s", result.text, in[0].text, signs[operation],
                 in[1].text);
    } else if (operation == CHIME_OP_SQUARE_ROOT || operation == CHIME_OP_MAGNITUDE) {
        snprintf(text, size, "%s = %s(%s)", result.text,
                 operation == CHIME_OP_MAGNITUDE ? "abs" : "sqrt", in[0].text);
    } else if (operation == CHIME_OP_SELECT) {
        snprintf(text, size, "%s = %s ? %s : %s", result.text, in[0].text, in[1].text, in[2].text);
    } else if (operation == CHIME_OP_SUM) {
        snprintf(text, size, "sum%d += %s", node->slot, in[0].text);
    } else if (operation == CHIME_OP_LARGEST) {
        snprintf(text, size, "max%d = max(max%d, %s)", node->slot, node->slot, in[0].text);
    } else {
        snprintf(text, size, "%s = %s", result.text, in[0].text);
    }
}

static chime_status add_line(chime_arena *arena, chime_listing *listing, chime_listed line)
{
    CHIME_GROW(arena, listing->lines, listing->count + 1);
    listing->lines[listing->count++] = line;
    return CHIME_OK;
}

/* The `chosen` nodes, or all, with loads and scalars written where they are used. */
static chime_status list_graph(chime_arena *arena, const chime_kernel *kernel,
                               const chime_graph *graph, const bool *chosen, chime_listing *listing)
{
    operand names[CHIME_MAX_NODES];
    int temporaries = 0;
    for (int k = 0; k < graph->count; k++) {
        const chime_node *node = &graph->nodes[k];
        if (has_name(node) || chime_node_is_access(node)) {
            names[k] = named(kernel, node, "index");
        } else if (chosen && !chosen[k]) {
            names[k] = spelled("temporary");
        } else if (node->operation == CHIME_OP_ROW_END) {
            names[k] = names[node->input[0]];
        } else {
            names[k] = spelled("t%d", temporaries++);
        }
        if (has_name(node) || (chosen && !chosen[k])) {
            continue;
        }
        const bool ends_row = node->operation == CHIME_OP_ROW_END;
        operand in[3] = {{""}, {""}, {""}};
        for (int i = ends_row; i < 3 && node->input[i] != CHIME_NO_NODE; i++) {
            in[i - ends_row] = names[node->input[i]];
        }
        chime_listed line = {
            .per_entry = node->per_entry || ends_row,
            .timing = {.issued = NAN, .began = NAN, .ended = NAN, .completed = NAN}};
        snprintf(line.unit, sizeof line.unit, "%s", chosen ? "scalar unit" : "");
        write_operation(&line, node, names[k], in);
        CHIME_TRY(add_line(arena, listing, line));
    }
    return CHIME_OK;
}

/* An instruction of a strip, with the registers that it was given. */
typedef struct issued {
    const chime_kernel *kernel;
    const chime_strip *strip;
    const chime_instruction *instruction;
    int earlier; /* instructions before it for the same node */
    operand result, in[3];
} issued;

static bool holds_indices(const chime_program *program, int value)
{
    for (int at = 0; at < program->count; at++) {
        if (program->instructions[at].access >= CHIME_BY_LIST &&
            program->instructions[at].input[1] == value) {
            return true;
        }
    }
    return false;
}

static void write_access(chime_listed *line, const issued *step)
{
    const chime_instruction *instruction = step->instruction;
    const bool store = instruction->unit == CHIME_STORE_PORT;
    operand place = spelled("%s", step->strip->any_scalar ? "temporary" : "spill");
    if (instruction->node != CHIME_NO_NODE) {
        place = named(step->kernel, &step->strip->graph.nodes[instruction->node], step->in[1].text);
    } else if (!store && holds_indices(&step->strip->program, instruction->output)) {
        place = spelled("indices");
    }
    const operand listed = instruction->access == CHIME_BY_LIST
                               ? spelled(", i in %s", step->in[1].text)
                               : (operand){""};
    snprintf(line->text, sizeof line->text, "%s = %s%s%s", store ? place.text : step->result.text,
             store ? step->in[0].text : place.text, listed.text, step->earlier ? " again" : "");
}

/* The estimate of a reciprocal or a root, the multiplications that refine it, and the last one. */
static void write_division(chime_listed *line, const issued *step, const chime_node *node)
{
    const bool root = node->operation == CHIME_OP_SQUARE_ROOT;
    const chime_node *nodes = step->strip->graph.nodes;
    const int multiplies = (int)step->strip->profile->divide_multiplies;
    const bool last = step->earlier == multiplies;
    operand in[2] = {step->in[0], step->in[1]};
    if (step->earlier == 0 && step->instruction->input[0] == CHIME_NO_VALUE) {
        in[0] = named(step->kernel, &nodes[node->input[!root]], "");
    }
    if (last && step->instruction->input[1] == CHIME_NO_VALUE) {
        in[1] = named(step->kernel, &nodes[node->input[0]], "");
    }
    if (multiplies == 0) {
        write_operation(line, node, step->result, (const operand[3]){in[1], in[0]});
    } else if (last) {
        snprintf(line->text, sizeof line->text, "%s = %s * %s", step->result.text, in[1].text,
                 in[0].text);
    } else {
        snprintf(line->text, sizeof line->text, "%s = %s(%s)", step->result.text,
                 step->earlier ? "refine"
                 : root        ? "1/sqrt"
                               : "reciprocal",
                 in[0].text);
    }
}

/* A product that has no instruction of its own is part of a fused multiply-add. */
static bool is_fused(const chime_strip *strip, int node)
{
    bool fused = strip->graph.nodes[node].operation == CHIME_OP_MULTIPLY;
    for (int at = 0; at < strip->program.count; at++) {
        fused &= strip->program.instructions[at].node != node;
    }
    return fused;
}

/* Operand `i` of the instruction, which is `node` of the graph. */
static operand operand_of(const issued *step, int i, int node)
{
    const chime_node *source = &step->strip->graph.nodes[node];
    return step->instruction->input[i] == CHIME_NO_VALUE ? named(step->kernel, source, "")
                                                         : step->in[i];
}

static void write_instruction(chime_listed *line, issued *step)
{
    const chime_instruction *instruction = step->instruction;
    const chime_node *nodes = step->strip->graph.nodes;
    if (instruction->node == CHIME_NO_NODE) {
        write_access(line, step);
        return;
    }
    const chime_node *node = &nodes[instruction->node];
    if (node->operation == CHIME_OP_DIVIDE || node->operation == CHIME_OP_SQUARE_ROOT) {
        write_division(line, step, node);
        return;
    }
    for (int i = 0; i < 3 && node->input[i] != CHIME_NO_NODE; i++) {
        const int *factors = nodes[node->input[i]].input;
        step->in[i] = is_fused(step->strip, node->input[i])
                          ? spelled("%s * %s", operand_of(step, i, factors[0]).text,
                                    operand_of(step, 2, factors[1]).text)
                          : operand_of(step, i, node->input[i]);
    }
    if (chime_node_is_access(node)) {
        write_access(line, step);
    } else {
        write_operation(line, node, step->result, step->in);
    }
}

/* Where all registers are taken, the pipeline lets a value go without one. It is then a "w". */
static operand register_of(const chime_pipeline *pipeline, int value)
{
    if (value == CHIME_NO_VALUE) {
        return spelled("?");
    }
    const int number = pipeline->values[value].in_register;
    return number < 0 ? spelled("w%d", value) : spelled("v%d", number);
}

static chime_status list_strip(chime_arena *arena, const chime_kernel *kernel,
                               const chime_strip *strip, chime_listing *listing)
{
    int seen[CHIME_MAX_NODES] = {0};
    chime_pipeline pipeline;
    chime_pipeline_start(&pipeline, strip->profile, &strip->program, strip->rates);
    for (int at = 0; at < strip->program.count; at++) {
        const chime_instruction *instruction = &strip->program.instructions[at];
        issued step = {kernel, strip, instruction,
                       .earlier =
                           instruction->node == CHIME_NO_NODE ? 0 : seen[instruction->node]++};
        for (int i = 0; i < 3; i++) {
            step.in[i] = register_of(&pipeline, instruction->input[i]);
        }
        chime_listed line = {.per_entry = instruction->part == CHIME_IN_ROW,
                             .timing = chime_pipeline_issue(&pipeline, instruction, strip->length)};
        step.result = register_of(&pipeline, instruction->output);
        const char *unit = chime_unit_name(strip->profile, line.timing.unit);
        if (pipeline.units[line.timing.unit].count > 1) {
            snprintf(line.unit, sizeof line.unit, "%s %d", unit, line.timing.which + 1);
        } else {
            snprintf(line.unit, sizeof line.unit, "%s", unit);
        }
        write_instruction(&line, &step);
        CHIME_TRY(add_line(arena, listing, line));
    }
    listing->length = strip->program.count ? strip->length : 0;
    listing->stride = strip->segment.stride;
    return CHIME_OK;
}

chime_status chime_launch_listing(chime_arena *arena, const chime_profile *profile,
                                  const chime_trace_entry *entry, chime_listing *listing)
{
    *listing = (chime_listing){0};
    if (profile->model != CHIME_REGISTER_VECTOR) {
        chime_graph graph;
        entry->kernel->record(&graph);
        return list_graph(arena, entry->kernel, &graph, NULL, listing);
    }
    chime_strip strip;
    chime_strip_compile(profile, entry, &strip);
    CHIME_TRY(list_strip(arena, entry->kernel, &strip, listing));
    return list_graph(arena, entry->kernel, &strip.graph, strip.scalar, listing);
}
