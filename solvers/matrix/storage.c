#include "solvers/matrix/storage.h"

enum { CHUNK, SIGMA };
enum { DEFAULT_SIGMA = 4096 };

static const chime_descriptor formats[] = {
    [CHIME_STORAGE_AUTO] = {.name = "auto",
                            .summary = "diagonal for a grid operator; otherwise sell, or jad with "
                                       "--unfused"},
    [CHIME_STORAGE_DIAGONAL] = {.name = "diagonal",
                                .summary = "one array for each coupling of a 5- or 7-point grid"},
    [CHIME_STORAGE_CSR] = {.name = "csr", .summary = "compressed rows, taken one at a time"},
    [CHIME_STORAGE_ELLPACK] = {.name = "ell",
                               .summary = "ELLPACK: rows padded to one length, a loop per column"},
    [CHIME_STORAGE_JAGGED] = {.name = "jad",
                              .summary = "jagged diagonals: rows sorted by length, a loop per "
                                         "diagonal"},
    [CHIME_STORAGE_SELL] = {"sell",
                            "SELL-C-sigma: chunks of rows, each summed in vector registers",
                            {
                                {"chunk", "rows in a chunk; auto is each machine's vector length",
                                 "auto", CHIME_INTEGER, 1, 65536, .words = "auto"},
                                {"sigma", "rows in a window that is sorted by length", "4096",
                                 CHIME_INTEGER, .minimum = 1, .maximum = 1e9},
                            }},
    [CHIME_STORAGE_GENERAL] = {.name = "general",
                               .summary = "ignore any grid: sell, or jad with --unfused"},
};

static const chime_descriptor *const entries[] = {
    &formats[0], &formats[1], &formats[2], &formats[3], &formats[4], &formats[5], &formats[6],
};

const chime_catalog chime_storages = {"storage", entries, CHIME_COUNT(entries), NULL};

chime_storage chime_storage_of(const chime_spec *spec)
{
    return (chime_storage){(chime_storage_format)(spec->descriptor - formats),
                           (int32_t)spec->values[CHUNK].number,
                           .sigma = (int32_t)spec->values[SIGMA].number};
}

chime_storage chime_storage_general(chime_storage storage, bool unfused)
{
    if (storage.format != CHIME_STORAGE_AUTO && storage.format != CHIME_STORAGE_DIAGONAL &&
        storage.format != CHIME_STORAGE_GENERAL) {
        return storage;
    }
    return (chime_storage){unfused ? CHIME_STORAGE_JAGGED : CHIME_STORAGE_SELL,
                           .sigma = DEFAULT_SIGMA};
}

chime_storage chime_storage_as_published(chime_storage storage, bool unfused,
                                         chime_storage_format published)
{
    const chime_storage general = chime_storage_general(storage, unfused);
    return unfused && general.format != storage.format ? (chime_storage){.format = published}
                                                       : general;
}
