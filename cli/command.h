/* A subcommand, and its command line once that has been checked against it. */
#ifndef CHIME_CLI_COMMAND_H
#define CHIME_CLI_COMMAND_H

#include "support/spec.h"
#include "vmodel/parts/parts.h"

enum { CLI_DONE = 0, CLI_NOT_CONVERGED = 1, CLI_BAD_INPUT = 2 };
enum { CLI_MAX_OPTIONS = 32 };

typedef struct cli_option {
    const char *name;  /* without the dashes */
    const char *value; /* what it takes, for help; NULL for a switch */
    const char
        *help; /* for a WORD it opens with the choices, which completion reads: "a, b or c" */
    bool repeats;
} cli_option;

typedef struct cli_given {
    const cli_option *option;
    const char *value;
} cli_given;

typedef struct cli_call {
    int argc;
    char **argv;
    const char *operands[2];
    int operand_count;
    cli_given *options; /* in the order of the command line */
    int option_count;
    chime_parts *parts; /* if this is one part's copy of the call */
    int exit_status;    /* a command sets it to say that nothing converged */
} cli_call;

typedef struct cli_command {
    const char *name;
    const char *operands; /* for help */
    int least_operands, most_operands;
    const char *summary;
    const char *example;
    chime_status (*run)(chime_arena *arena, cli_call *call);
    cli_option options[CLI_MAX_OPTIONS]; /* up to the first with no name */
} cli_command;

/* Checks argv[2] onwards against the command. */
chime_status cli_parse(chime_arena *arena, const cli_command *command, int argc, char **argv,
                       cli_call *call);

void cli_print_help(const cli_command *command);

/* The value of the nth use of an option, from zero: "" for a switch, NULL if there is none. */
const char *cli_nth(const cli_call *call, const char *name, int nth);

static inline const char *cli_text(const cli_call *call, const char *name)
{
    return cli_nth(call, name, 0);
}

/* Each of these leaves its result as it is if the option was not given. */
chime_status cli_number(chime_arena *arena, const cli_call *call, const char *name,
                        chime_parameter_type type, double minimum, double maximum, double *number);
chime_status cli_word(chime_arena *arena, const cli_call *call, const char *name, const char *words,
                      int *word);

/* Every use of an option, as specs. `specs` is NULL if there is none. `count` may be NULL. */
chime_status cli_specs(chime_arena *arena, const cli_call *call, const char *name,
                       const chime_catalog *catalog, chime_spec **specs, int *count);

#endif
